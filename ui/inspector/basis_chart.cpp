#include "ui/inspector/basis_chart.h"

#include "ui/inspector/parameter_style.h"

#include <algorithm>

namespace selvage {
namespace {

/// Samples each span of a range afresh, so that a kink at a knot is drawn as one.
std::vector<QPointF> graphOf(const KnotVector& knots, Interval range,
                             const std::function<double(int span, double t)>& value) {
    constexpr int steps = 16;
    std::vector<QPointF> points;
    for (const int span : knots.spans()) {
        const Interval part{std::max(range.from, knots.knot(span)), std::min(range.to, knots.knot(span + 1))};
        for (int step = 0; step <= steps && part.length() > 0; ++step) {
            const double t = part.at(static_cast<double>(step) / steps);
            points.emplace_back(t, value(span, t));
        }
    }
    return points;
}

std::vector<QPointF> splineGraph(const KnotVector& knots, int function) {
    return graphOf(knots, knots.support(function), [&](int span, double t) {
        return knots.evaluate(span, t).value[function - span + knots.degree()];
    });
}

ChartSeries keptSeries(const UnivariateBasis& basis, int column) {
    const TrimmedKnots& trimmed = basis.trimmed();
    Interval reach = trimmed.knots.support(basis.kept()[column]);
    bool extended = false;
    for (int function = 0; function < basis.extension().rows(); ++function) {
        if (basis.extension()(function, column) != 0 && function != basis.kept()[column]) {
            const Interval support = trimmed.knots.support(function);
            reach = {std::min(reach.from, support.from), std::max(reach.to, support.to)};
            extended = true;
        }
    }
    const ClassStyle style = styleOf(classify(trimmed, basis.kept()[column]));
    return {.name = extended ? "Extended" : style.name,
            .points = graphOf(trimmed.knots, trimmed.clip(reach),
                              [&](int, double t) { return basis.values(t)[column]; }),
            .color = extended ? donorColor : style.color,
            .width = extended || style.color == degenerateColor ? 2.4 : 1.4};
}

} // namespace

Chart basisChart(const UnivariateBasis& basis, const QString& title) {
    const TrimmedKnots& trimmed = basis.trimmed();
    const KnotVector& knots = trimmed.knots;
    const Interval domain = knots.domain();
    // A fixed range of values keeps the picture still while a trim is dragged.
    Chart chart{title, {"Parameter", false, domain.from, domain.to}, {"Value", false, -1.1, 1.7}};
    ChartSeries outside{"Anchor outside", {}, SeriesMarker::Diamond, SeriesLine::None, degenerateColor};
    for (int function = 0; function < knots.functionCount(); ++function) {
        const FunctionClass kind = classify(trimmed, function);
        const bool degenerate = kind == FunctionClass::Degenerate;
        const bool absorbed =
            degenerate && !std::binary_search(basis.kept().begin(), basis.kept().end(), function);
        // Underneath lies every B-spline as it was before trimming.
        chart.series.push_back({absorbed ? "Absorbed" : "", splineGraph(knots, function), SeriesMarker::None,
                                SeriesLine::Dashed, degenerate ? degenerateColor : mutedColor,
                                degenerate ? 1.4 : 0.8});
        if (degenerate) {
            outside.points.emplace_back(knots.anchor(function), 0);
        }
        if (absorbed) {
            const Interval donor = knots.span(findDonorSpan(trimmed, function).value());
            chart.bands.push_back({donor.from, donor.to, "Donor span", donorColor});
        }
    }
    ChartSeries points{"Point", {}, SeriesMarker::Circle, SeriesLine::None, pointColor};
    for (int column = 0; column < static_cast<int>(basis.kept().size()); ++column) {
        chart.series.push_back(keptSeries(basis, column));
        points.points.emplace_back(basis.points()[column], 0);
    }
    chart.series.insert(chart.series.end(), {points, outside});
    for (const auto& [end, trim] :
         {std::pair(domain.from, trimmed.valid.from), std::pair(domain.to, trimmed.valid.to)}) {
        if (end != trim) {
            chart.bands.push_back({std::min(end, trim), std::max(end, trim)});
            chart.guides.push_back({Qt::Vertical, trim, "Trim"});
        }
    }
    return chart;
}

} // namespace selvage
