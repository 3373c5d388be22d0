#include "ui/panels/result_forms.h"

#include "core/results/design_peaks.h"
#include "io/tables/peak_history.h"
#include "io/tables/result_tables.h"
#include "ui/plot/line_plot.h"
#include "ui/scene/wording.h"

namespace selvage {
namespace {

void addFigure(Form& form, const QString& label, const QString& text) {
    form.addReading(label, [text] { return text; });
}

/// This is the window's one explanation of a singular peak.
QString singularNote(const Solution& solution) {
    const ResultField field = intensityField(solution.study);
    const std::optional<Peak> largest = largestPeak(solution);
    const std::optional<Peak> regular = regularPeak(solution);
    QString note = "The exact " + QString::fromStdString(intensityNoun(solution.study)) +
                   " is infinite on a sharp or clamped edge";
    if (largest) {
        note +=
            QString(" of face %1, where this solve has %2")
                .arg(largest->face + 1)
                .arg(quantityText(largest->value, dimensionOf(field), solution.study.units, singularDigits));
    }
    return note + (!regular ? ". Round the edge, or read values away from it."
                   : regular->onRim
                       ? ". The peak above is only the rim of the zone left out around such edges."
                       : ". The peak above is clear of such edges.");
}

void addPeaks(Form& form, const LoadedResult& result) {
    const Solution& solution = *result.solution;
    const Study& study = solution.study;
    const auto add = [&](const QString& label, ResultField field, const char* failure = "") {
        if (const std::optional<PeakMark> mark = result.shape.marks.of(field)) {
            addFigure(form, label,
                      peakText(mark->peak, dimensionOf(field), study.units) +
                          (mark->peak.value < 1 ? failure : ""));
        }
    };
    form.addHeading("Largest values");
    add("Displacement", ResultField::Displacement);
    add(study.physics == Physics::Elasticity ? "Von Mises" : "Heat flux", intensityField(study));
    add("Safety factor", ResultField::SafetyFactor, ": it yields");
    add("Strength factor", ResultField::StrengthFactor, ": it fails");
    if (study.physics == Physics::Elasticity) {
        addFigure(form, "Strain energy",
                  quantityText(solution.summary.strainEnergy, Dimension::Energy, study.units,
                               energyDigits(solution.summary)));
    }
    if (const std::optional<PeakMark>& weakest = result.shape.marks.strength;
        weakest && !weakest->peak.uncertainty) {
        form.addNote("The strength factor's uncertainty is not known, since it is least at no hot spot.");
    }
    if (solution.summary.peakIsSingular) {
        form.addNote(singularNote(solution));
    }
}

void addPlot(Form& form, const char* name, Chart chart, int height) {
    auto* plot = new LinePlot;
    plot->setObjectName(name);
    plot->setChart(std::move(chart));
    plot->setMinimumWidth(1);
    plot->setFixedHeight(height);
    form.addRow({}, plot);
}

void addPeakHistory(Form& form, const Solution& solution) {
    const PeakHistory history = peakHistoryOf(solution.summary);
    if (history.peaks.empty()) {
        return;
    }
    const ShownUnit unit = shownUnit(history.peaks.back().value, dimensionOf(intensityField(solution.study)),
                                     solution.study.units);
    ChartSeries bars{.color = mutedColor};
    ChartSeries peaks{.marker = SeriesMarker::Circle, .color = 0};
    for (const PassPeak& peak : history.peaks) {
        const double pass = peak.pass;
        peaks.points.emplace_back(pass, peak.value / unit.size);
        bars.points.insert(
            bars.points.end(),
            {{pass, peak.bar.from / unit.size}, {pass, peak.bar.to / unit.size}, {pass, qQNaN()}});
    }
    form.addHeading("The peak, pass by pass");
    addPlot(form, "peakHistory",
            {.x = {"Pass", false, 0.5, history.peaks.back().pass + 0.5, true},
             .y = {unit.label, false, history.range.from / unit.size, history.range.to / unit.size},
             .series = {bars, peaks}},
            150);
}

void addConvergence(Form& form, const Solution& solution) {
    const Summary& summary = solution.summary;
    ChartSeries passes{.marker = SeriesMarker::Circle};
    for (const RefinementPass& pass : summary.history) {
        passes.points.emplace_back(pass.unknowns, 100 * pass.estimatedError);
    }
    form.addHeading("Convergence");
    addPlot(form, "convergence",
            {.x = {"Unknowns", true},
             .y = {"Estimated error (%)", true},
             .series = {passes},
             .guides = {{Qt::Horizontal, 100 * solution.study.discretization.accuracy, "Target"}}},
            180);
    addFigure(form, "Unknowns", countText(summary.unknowns));
    addFigure(form, "Splines", capitalized(QString::fromStdString(formatDegrees(gridsOf(solution)))));
    if (summary.outcome != Outcome::Refining && summary.outcome != Outcome::Stopped) {
        addFigure(form, "Time", numberText(summary.seconds.total, 3) + " s");
    }
}

} // namespace

void fillSummaryForm(Form& form, Workspace& workspace, const HotSpotViewer& view) {
    const LoadedResult& result = *workspace.results().result();
    const Solution& solution = *result.solution;
    if (result.shape.marks.displacement || result.shape.marks.decisive || solution.summary.peakIsSingular) {
        addPeaks(form, result);
    }
    for (const QString& warning : otherWarnings(solution.summary)) {
        form.addNote([warning] { return warning; }, Tone::Warning);
    }
    addHotSpots(form, workspace, view);
    addPeakHistory(form, solution);
    addReactions(form, result);
    addConvergence(form, solution);
}

} // namespace selvage
