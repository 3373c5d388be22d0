#include "ui/plot/history_charts.h"

#include "core/results/design_peaks.h"
#include "io/tables/peak_history.h"
#include "ui/plot/line_plot.h"
#include "ui/scene/wording.h"

namespace selvage {

Chart convergenceChart(const Solution& solution) {
    ChartSeries passes{.marker = SeriesMarker::Circle};
    for (const RefinementPass& pass : solution.summary.history) {
        passes.points.emplace_back(pass.unknowns, 100 * pass.estimatedError);
    }
    return {.x = {"Unknowns", true},
            .y = {"Estimated error (%)", true},
            .series = {passes},
            .guides = {{Qt::Horizontal, 100 * solution.study.discretization.accuracy, "Target"}}};
}

std::optional<Chart> peakHistoryChart(const Solution& solution) {
    const PeakHistory history = peakHistoryOf(solution.summary);
    if (history.peaks.empty()) {
        return std::nullopt;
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
    return Chart{.x = {"Pass", false, 0.5, history.peaks.back().pass + 0.5, true},
                 .y = {unit.label, false, history.range.from / unit.size, history.range.to / unit.size},
                 .series = {bars, peaks}};
}

std::vector<ReportPicture> reportCharts(const Solution& solution) {
    constexpr QSize size(680, 280);
    std::vector<ReportPicture> pictures;
    const auto add = [&](const Chart& chart, const char* caption) {
        const QString label = chart.y.label + " against " + chart.x.label;
        pictures.push_back(
            {.caption = caption,
             .svg = svgElement(chartDrawing({chart}), size, paperPalette(), label).toStdString()});
    };
    if (solution.summary.history.size() > 1) {
        add(convergenceChart(solution), "The estimated error after each pass of refinement.");
    }
    if (std::optional<Chart> peaks = peakHistoryChart(solution)) {
        peaks->y.label =
            QString::fromStdString("Peak " + intensityNoun(solution.study)) + " (" + peaks->y.label + ")";
        add(*peaks, "The peak after each pass, clear of singular edges. A bar is its uncertainty.");
    }
    return pictures;
}

} // namespace selvage
