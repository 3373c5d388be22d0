#include "ui/panels/result_forms.h"

#include "io/tables/result_tables.h"
#include "ui/plot/line_plot.h"
#include "ui/scene/wording.h"

#include <QGridLayout>

namespace selvage {
namespace {

void addFigure(Form& form, const QString& label, const QString& text) {
    form.addReading(label, [text] { return text; });
}

void addPeaks(Form& form, const Solution& solution) {
    const Summary& summary = solution.summary;
    const UnitSystem units = solution.study.units;
    form.addHeading("Largest values");
    addFigure(form, "Displacement", quantityText(summary.maxDisplacement.value, Dimension::Length, units));
    addFigure(form, "Von Mises",
              quantityText(summary.maxVonMises.value, Dimension::Pressure, units) +
                  (summary.peakIsSingular ? ", singular" : ""));
    if (summary.maxRegularVonMises) {
        addFigure(form, "Clear of edges",
                  quantityText(summary.maxRegularVonMises->value, Dimension::Pressure, units));
    }
    if (const std::optional<double> factor = leastSafetyFactor(solution)) {
        addFigure(form, "Safety factor", numberText(*factor, 3) + (*factor < 1 ? ": it yields" : ""));
    }
    addFigure(form, "Strain energy", quantityText(summary.strainEnergy, Dimension::Energy, units));
    if (summary.peakIsSingular) {
        form.addNote(
            [] {
                return "The peak stress lies on a sharp or clamped edge, where it grows without limit as the "
                       "basis is refined. Judge by the stress clear of such edges, or round the edge.";
            },
            Tone::Warning);
    }
}

/// Relative to the study's typical force or moment. A balanced load leaves this much by quadrature.
constexpr double reactionNoise = 1e-5;

void addVectorRow(QGridLayout& grid, const Vec3& vector, double typical, const char* unit) {
    const int row = grid.rowCount();
    const double noise = reactionNoise * std::max(typical, vector.norm());
    for (int axis = 0; axis < 3; ++axis) {
        grid.addWidget(plainLabel(numberText(std::abs(vector[axis]) < noise ? 0 : vector[axis]), "figure"),
                       row, axis, Qt::AlignRight);
    }
    grid.addWidget(plainLabel(unit, "note"), row, 3);
}

QWidget* forceTable(const Solution& solution) {
    const Summary& summary = solution.summary;
    const double typical = typicalForce(summary);
    auto* table = new QWidget;
    auto* grid = new QGridLayout(table);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    for (int axis = 0; axis < 3; ++axis) {
        grid->addWidget(plainLabel(QChar('X' + axis), "note"), 0, axis, Qt::AlignRight);
        grid->setColumnStretch(axis, 1);
    }
    for (int index = 0; index < std::ssize(summary.conditions); ++index) {
        QLabel* name = plainLabel(conditionTitle(solution.study, index), "label");
        name->setMinimumWidth(1);
        grid->addWidget(name, grid->rowCount(), 0, 1, 4);
        addVectorRow(*grid, summary.conditions[index].force, typical,
                     unitLabel(Dimension::Force, solution.study.units));
        addVectorRow(*grid, summary.conditions[index].moment, typical * summary.maxDisplacement.at.norm(),
                     unitLabel(Dimension::Moment, solution.study.units));
    }
    return table;
}

void addReactions(Form& form, const Solution& solution) {
    if (solution.study.physics == Physics::Elasticity) {
        form.addHeading("Reactions and loads");
        form.addRow({}, forceTable(solution));
        form.addNote("As they act on the body. Moments are about the origin.");
        return;
    }
    form.addHeading("Flows into the material");
    for (int index = 0; index < std::ssize(solution.summary.conditions); ++index) {
        addFigure(
            form, form.fontMetrics().elidedText(conditionTitle(solution.study, index), Qt::ElideRight, 150),
            quantityText(solution.summary.conditions[index].flow, Dimension::Flow, solution.study.units));
    }
}

void addConvergence(Form& form, const Solution& solution) {
    const Summary& summary = solution.summary;
    ChartSeries passes{.marker = SeriesMarker::Circle};
    for (const RefinementPass& pass : summary.history) {
        passes.points.emplace_back(pass.unknowns, 100 * pass.estimatedError);
    }
    auto* plot = new LinePlot;
    plot->setObjectName("convergence");
    plot->setChart({.x = {"Unknowns", true},
                    .y = {"Estimated error (%)", true},
                    .series = {passes},
                    .guides = {{Qt::Horizontal, 100 * solution.study.discretization.accuracy, "Target"}}});
    plot->setMinimumWidth(1);
    plot->setFixedHeight(180);
    form.addHeading("Convergence");
    form.addRow({}, plot);
    addFigure(form, "Unknowns", countText(summary.unknowns));
    if (summary.outcome != Outcome::Refining) {
        addFigure(form, "Time", numberText(summary.seconds.total, 3) + " s");
    }
}

} // namespace

void fillSummaryForm(Form& form, const Solution& solution) {
    if (solution.study.physics == Physics::Elasticity) {
        addPeaks(form, solution);
    }
    for (const std::string& warning : solution.summary.warnings) {
        form.addNote([text = QString::fromStdString(warning)] { return text; }, Tone::Warning);
    }
    addReactions(form, solution);
    addConvergence(form, solution);
}

} // namespace selvage
