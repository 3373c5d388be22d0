#include "ui/plot/chart_layout.h"

#include <QFontMetricsF>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

constexpr double chartMargin = 10;
constexpr double chartLine = 18;
constexpr int tickFontSize = 11;

/// Everything that one axis has to fit: x for Qt::Vertical, whose guides stand at values of x.
std::vector<double> valuesAlong(const Chart& chart, Qt::Orientation guides) {
    std::vector<double> values;
    for (const ChartSeries& series : chart.series) {
        for (const QPointF& point : series.points) {
            values.push_back(guides == Qt::Vertical ? point.x() : point.y());
        }
    }
    for (const ChartGuide& guide : chart.guides) {
        if (guide.orientation == guides) {
            values.push_back(guide.at);
        }
    }
    return values;
}

bool hasMarkers(const Chart& chart) {
    return std::any_of(chart.series.begin(), chart.series.end(),
                       [](const ChartSeries& series) { return series.marker != SeriesMarker::None; });
}

/// Lines are clipped here, by Liang and Barsky's method, since Qt's SVG writer ignores clipping.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& box) {
    double enter = 0;
    double leave = 1;
    const auto cut = [&](double start, double step, double low, double high) {
        if (step == 0) {
            leave = start < low || start > high ? -1 : leave;
            return;
        }
        enter = std::max(enter, std::min((low - start) / step, (high - start) / step));
        leave = std::min(leave, std::max((low - start) / step, (high - start) / step));
    };
    cut(line.x1(), line.dx(), box.left(), box.right());
    cut(line.y1(), line.dy(), box.top(), box.bottom());
    if (!std::isfinite(line.dx() + line.dy()) || enter > leave) {
        return std::nullopt;
    }
    return QLineF(line.pointAt(enter), line.pointAt(leave));
}

} // namespace

ChartLayout::ChartLayout(const Chart& chart, const QRectF& area, const PlotColors& colors)
    : chart_(chart), area_(area.adjusted(chartMargin, chartMargin, -chartMargin, -chartMargin / 2)),
      colors_(colors), x_(chart.x, valuesAlong(chart, Qt::Vertical), hasMarkers(chart) ? 0.04 : 0),
      y_(chart.y, valuesAlong(chart, Qt::Horizontal), 0.06), legend_(legendEntries(), area_.width()) {
    const auto lineFor = [](const QString& text) { return text.isEmpty() ? 0 : chartLine; };
    plot_ = area_.adjusted(lineFor(chart.y.label), lineFor(chart.title) + legend_.height() + 6, -chartMargin,
                           -chartLine - lineFor(chart.x.label));
    plot_.setHeight(std::max(plot_.height(), 1.0));
    double labelWidth = 22;
    for (const AxisTick& tick : yTicks()) {
        labelWidth =
            std::max(labelWidth, QFontMetricsF(plotFont(tickFontSize)).horizontalAdvance(tick.label));
    }
    plot_.setLeft(std::min(plot_.left() + labelWidth + 6, plot_.right() - 1));
}

void ChartLayout::alignWith(const ChartLayout& beside) {
    plot_.setTop(std::clamp(beside.plot_.top(), plot_.top(), plot_.bottom() - 1));
}

QPointF ChartLayout::positionOf(const QPointF& point) const {
    return {plot_.left() + x_.shareOf(point.x()) * plot_.width(),
            plot_.bottom() - y_.shareOf(point.y()) * plot_.height()};
}

double ChartLayout::xAt(double position) const {
    return x_.valueAt(std::clamp((position - plot_.left()) / plot_.width(), 0.0, 1.0));
}

bool ChartLayout::shows(const QPointF& position) const {
    const QPointF offset = position - plot_.center();
    return std::abs(offset.x()) <= plot_.width() / 2 + 1 && std::abs(offset.y()) <= plot_.height() / 2 + 1;
}

QColor ChartLayout::colorOf(int series) const {
    return colors_.series(chart_.series[series].color.value_or(series));
}

std::vector<LegendEntry> ChartLayout::legendEntries() const {
    std::vector<LegendEntry> entries;
    const auto add = [&](const LegendEntry& entry) {
        if (!entry.name.isEmpty() &&
            std::none_of(entries.begin(), entries.end(),
                         [&](const LegendEntry& other) { return other.name == entry.name; })) {
            entries.push_back(entry);
        }
    };
    for (int s = 0; s < static_cast<int>(chart_.series.size()); ++s) {
        if (const ChartSeries& series = chart_.series[s]; series.inLegend) {
            add({series.name, colorOf(s), series.marker, series.line});
        }
    }
    for (const ChartBand& band : chart_.bands) {
        add({.name = band.name,
             .color = colors_.frame,
             .fill = colors_.tint(colors_.series(band.color), 0.18)});
    }
    return entries;
}

std::vector<AxisTick> ChartLayout::yTicks() const {
    return y_.ticks(static_cast<int>(plot_.height() / 26));
}

void ChartLayout::drawAxes(QPainter& painter) const {
    painter.setFont(plotFont(tickFontSize));
    const auto drawTick = [&](const QLineF& line, const QRectF& box, Qt::Alignment side,
                              const QString& label) {
        painter.setPen(colors_.grid);
        painter.drawLine(line);
        painter.setPen(colors_.muted);
        painter.drawText(box, side | Qt::AlignVCenter | Qt::TextDontClip, label);
    };
    for (const AxisTick& tick : x_.ticks(static_cast<int>(plot_.width() / 56))) {
        const double x = positionOf({tick.value, 1}).x();
        drawTick({x, plot_.top(), x, plot_.bottom()}, {x - 1, plot_.bottom() + 1, 2, chartLine},
                 Qt::AlignHCenter, tick.label);
    }
    for (const AxisTick& tick : yTicks()) {
        const double y = positionOf({1, tick.value}).y();
        drawTick({plot_.left(), y, plot_.right(), y}, {plot_.left() - 7, y - 1, 2, 2}, Qt::AlignRight,
                 tick.label);
    }
    painter.setPen(colors_.frame);
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(plot_);

    painter.setPen(colors_.text);
    painter.setFont(plotFont());
    const int centered = Qt::AlignCenter | Qt::TextDontClip;
    painter.drawText(QRectF(plot_.left(), plot_.bottom() + chartLine, plot_.width(), chartLine), centered,
                     chart_.x.label);
    painter.save();
    painter.translate(area_.left(), plot_.bottom());
    painter.rotate(-90);
    painter.drawText(QRectF(0, -3, plot_.height(), chartLine), centered, chart_.y.label);
    painter.restore();
}

void ChartLayout::drawGuide(QPainter& painter, const ChartGuide& guide) const {
    const QPointF at = positionOf({guide.at, guide.at});
    const bool level = guide.orientation == Qt::Horizontal;
    const QLineF line = level ? QLineF(plot_.left(), at.y(), plot_.right(), at.y())
                              : QLineF(at.x(), plot_.top(), at.x(), plot_.bottom());
    if (!shows(line.p1())) {
        return;
    }
    painter.setPen(seriesPen(colors_.text, SeriesLine::Dashed, 1.2));
    painter.drawLine(line);
    painter.setFont(plotFont(tickFontSize));
    const double width = QFontMetricsF(painter.font()).horizontalAdvance(guide.label) + 5;
    const bool roomAbove = line.y1() - 16 > plot_.top();
    const bool roomRight = line.x1() + width < plot_.right();
    painter.drawText(line.p1() + QPointF(roomRight ? 5 : -width, roomAbove ? -5 : 14), guide.label);
}

void ChartLayout::drawSeries(QPainter& painter, int index) const {
    const ChartSeries& series = chart_.series[index];
    painter.setPen(seriesPen(colorOf(index), series.line, series.width));
    QPolygonF run;
    for (std::size_t i = 0; i + 1 < series.points.size(); ++i) {
        const std::optional<QLineF> line =
            clipped({positionOf(series.points[i]), positionOf(series.points[i + 1])},
                    plot_.adjusted(-0.5, -0.5, 0.5, 0.5));
        if (line && (run.empty() || run.back() != line->p1())) {
            painter.drawPolyline(run);
            run = QPolygonF({line->p1()});
        }
        if (line) {
            run << line->p2();
        }
    }
    painter.drawPolyline(run);
    for (const QPointF& point : series.points) {
        if (series.marker != SeriesMarker::None && shows(positionOf(point))) {
            drawMarker(painter, series.marker, positionOf(point), 3.6, colorOf(index), colors_.background);
        }
    }
}

void ChartLayout::draw(QPainter& painter) const {
    for (const ChartBand& band : chart_.bands) {
        const auto edge = [&](double x) {
            return std::clamp(positionOf({x, 1}).x(), plot_.left(), plot_.right());
        };
        painter.fillRect(
            QRectF(QPointF(edge(band.from), plot_.top()), QPointF(edge(band.to), plot_.bottom())),
            colors_.tint(colors_.series(band.color), 0.18));
    }
    drawAxes(painter);
    for (int index = 0; index < static_cast<int>(chart_.series.size()); ++index) {
        drawSeries(painter, index);
    }
    for (const ChartGuide& guide : chart_.guides) {
        drawGuide(painter, guide);
    }
    painter.setPen(colors_.text);
    painter.setFont(plotFont(13, true));
    painter.drawText(area_.topLeft() + QPointF(0, 12),
                     QFontMetricsF(painter.font()).elidedText(chart_.title, Qt::ElideRight, area_.width()));
    legend_.draw(painter, area_.topLeft() + QPointF(0, chart_.title.isEmpty() ? 0 : chartLine), colors_);
}

} // namespace selvage
