#pragma once

#include "ui/plot/axis_scale.h"
#include "ui/plot/plot_legend.h"

namespace selvage {

/// A chart laid out in an area. The chart must outlive it.
class ChartLayout {
public:
    ChartLayout(const Chart& chart, const QRectF& area, const PlotColors& colors);

    /// The part that the axes enclose.
    [[nodiscard]] const QRectF& plot() const { return plot_; }
    /// Not finite for a point that the axes cannot show.
    [[nodiscard]] QPointF positionOf(const QPointF& point) const;
    [[nodiscard]] double xAt(double position) const;
    [[nodiscard]] bool shows(const QPointF& position) const;
    [[nodiscard]] QColor colorOf(int series) const;

    /// Starts the plot no higher than that of the chart beside it.
    void alignWith(const ChartLayout& beside);
    void draw(QPainter& painter) const;

private:
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const;
    [[nodiscard]] std::vector<AxisTick> yTicks() const;
    void drawAxes(QPainter& painter) const;
    void drawGuide(QPainter& painter, const ChartGuide& guide) const;
    void drawSeries(QPainter& painter, int index) const;

    const Chart& chart_;
    QRectF area_;
    PlotColors colors_;
    AxisScale x_;
    AxisScale y_;
    PlotLegend legend_;
    QRectF plot_;
};

} // namespace selvage
