#pragma once

#include "ui/plot/plot_marks.h"

#include <vector>

namespace selvage {

/// A name beside a sample, which is any of a filled box, a line and a marker.
struct LegendEntry {
    QString name;
    QColor color;
    SeriesMarker marker = SeriesMarker::None;
    SeriesLine line = SeriesLine::None;
    /// If valid, the sample is a box of this colour, and `color` is its rim.
    QColor fill;
};

/// Entries that flow in rows of a given width.
class PlotLegend {
public:
    PlotLegend(std::vector<LegendEntry> entries, double width);

    [[nodiscard]] double height() const;
    void draw(QPainter& painter, const QPointF& topLeft, const PlotColors& colors) const;

private:
    std::vector<LegendEntry> entries_;
    std::vector<QPointF> places_;
};

[[nodiscard]] QPen seriesPen(const QColor& color, SeriesLine line, double width);

} // namespace selvage
