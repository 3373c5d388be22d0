#include "ui/panels/result_forms.h"

#include "ui/plot/line_plot.h"
#include "ui/scene/wording.h"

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
}

void addReactions(Form& form, const Solution& solution) {
    const bool elastic = solution.study.physics == Physics::Elasticity;
    const UnitSystem units = solution.study.units;
    form.addHeading(elastic ? "Reactions and loads" : "Flows into the material");
    for (int index = 0; index < std::ssize(solution.summary.conditions); ++index) {
        const ConditionResult& result = solution.summary.conditions[index];
        const QString name =
            form.fontMetrics().elidedText(conditionTitle(solution.study, index), Qt::ElideRight, 100);
        addFigure(form, name,
                  elastic ? vectorText(result.force, Dimension::Force, units) + "\n" +
                                vectorText(result.moment, Dimension::Moment, units)
                          : quantityText(result.flow, Dimension::Flow, units));
    }
    if (elastic) {
        form.addNote("What acts on the body. Moments are about the origin.");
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
    addFigure(form, "Time", numberText(summary.seconds.total, 3) + " s");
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
