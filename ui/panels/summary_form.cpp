#include "ui/panels/result_forms.h"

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

/// A row for each condition, with the components of one of its vectors.
void addVectorTable(Form& form, const Solution& solution, const QString& title, Dimension dimension,
                    Vec3 ConditionResult::*vector) {
    auto* table = new QWidget;
    auto* grid = new QGridLayout(table);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(4);
    grid->setColumnStretch(0, 1);
    grid->addWidget(plainLabel(title + " (" + unitLabel(dimension, solution.study.units) + ")", "heading"), 0,
                    0);
    for (int axis = 0; axis < 3; ++axis) {
        grid->addWidget(plainLabel(QChar('X' + axis), "heading"), 0, axis + 1, Qt::AlignRight);
        grid->setColumnMinimumWidth(axis + 1, 38);
    }
    for (int index = 0; index < std::ssize(solution.summary.conditions); ++index) {
        QLabel* name = plainLabel(conditionTitle(solution.study, index), "note");
        name->setWordWrap(true);
        name->setMinimumWidth(1);
        grid->addWidget(name, index + 1, 0);
        const QString text =
            QString::fromStdString(formatVector(solution.summary.conditions[index].*vector, 4));
        const QStringList components = text.chopped(1).mid(1).split(", ");
        for (int axis = 0; axis < components.size(); ++axis) {
            grid->addWidget(plainLabel(components[axis], "figure"), index + 1, axis + 1,
                            Qt::AlignRight | Qt::AlignTop);
        }
    }
    form.addRow({}, table);
}

void addReactions(Form& form, const Solution& solution) {
    if (solution.study.physics == Physics::Elasticity) {
        addVectorTable(form, solution, "FORCES", Dimension::Force, &ConditionResult::force);
        addVectorTable(form, solution, "MOMENTS", Dimension::Moment, &ConditionResult::moment);
        form.addNote("Reactions and loads, as they act on the body. Moments are about the origin.");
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
