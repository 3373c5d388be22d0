#include "ui/plot/plot_legend.h"

#include <QFontMetricsF>
#include <QPainter>

namespace selvage {
namespace {

constexpr double legendRowHeight = 17;
constexpr int legendFontSize = 11;
constexpr double sampleGap = 5;

double sampleWidth(const LegendEntry& entry) {
    return entry.line == SeriesLine::None || entry.fill.isValid() ? 11 : 20;
}

} // namespace

PlotLegend::PlotLegend(std::vector<LegendEntry> entries, double width) : entries_(std::move(entries)) {
    constexpr double entryGap = 12;
    const QFontMetricsF metrics(plotFont(legendFontSize));
    QPointF place;
    for (const LegendEntry& entry : entries_) {
        const double length = sampleWidth(entry) + sampleGap + metrics.horizontalAdvance(entry.name);
        if (place.x() > 0 && place.x() + length > width) {
            place = {0, place.y() + legendRowHeight};
        }
        places_.push_back(place);
        place.rx() += length + entryGap;
    }
}

double PlotLegend::height() const {
    return places_.empty() ? 0 : places_.back().y() + legendRowHeight;
}

void PlotLegend::draw(QPainter& painter, const QPointF& topLeft, const PlotColors& colors) const {
    painter.setFont(plotFont(legendFontSize));
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const LegendEntry& entry = entries_[i];
        const QPointF left = topLeft + places_[i] + QPointF(0, legendRowHeight / 2);
        const QPointF across(sampleWidth(entry), 0);
        if (entry.fill.isValid()) {
            painter.setPen(
                seriesPen(entry.color, entry.line == SeriesLine::Dashed ? entry.line : SeriesLine::Solid, 1));
            painter.setBrush(entry.fill);
            painter.drawRect(QRectF(left - QPointF(0, across.x() / 2), QSizeF(across.x(), across.x())));
        } else {
            painter.setPen(seriesPen(entry.color, entry.line, 1.8));
            painter.drawLine(left, left + across);
        }
        drawMarker(painter, entry.marker, left + across / 2, 3.6, entry.color, colors.background);
        painter.setPen(colors.text);
        painter.drawText(left + across + QPointF(sampleGap, 4), entry.name);
    }
}

QPen seriesPen(const QColor& color, SeriesLine line, double width) {
    QPen pen(color, width, line == SeriesLine::None ? Qt::NoPen : Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (line == SeriesLine::Dashed) {
        pen.setDashPattern({3, 2});
    }
    return pen;
}

} // namespace selvage
