#include "ui/plot/line_plot.h"

#include "ui/plot/chart_layout.h"

#include <QMouseEvent>
#include <QPainter>

namespace selvage {
namespace {

QRectF chartArea(const QRectF& whole, int chart, std::size_t count) {
    const int columns = count > 1 ? 2 : 1;
    const int rows = (static_cast<int>(count) + 1) / 2;
    const int row = chart / columns;
    const QSizeF size(whole.width() / columns, whole.height() / rows);
    return {whole.topLeft() + QPointF(chart % columns * size.width(), row * size.height()), size};
}

ChartLayout layoutAmong(const std::vector<Chart>& charts, int chart, const QRectF& area,
                        const QPalette& palette) {
    const auto alone = [&](int c) {
        return ChartLayout(charts.at(c), chartArea(area, c, charts.size()), PlotColors(palette));
    };
    ChartLayout layout = alone(chart);
    if (const int beside = chart % 2 == 0 ? chart + 1 : chart - 1; beside < static_cast<int>(charts.size())) {
        layout.alignWith(alone(beside));
    }
    return layout;
}

void drawCharts(QPainter& painter, const std::vector<Chart>& charts, const QRectF& area,
                const QPalette& palette) {
    for (int c = 0; c < static_cast<int>(charts.size()); ++c) {
        layoutAmong(charts, c, area, palette).draw(painter);
    }
}

ChartLayout layoutIn(const LinePlot& plot, int chart) {
    return layoutAmong(plot.charts(), chart, plot.rect(), plot.palette());
}

std::optional<int> chartAt(const LinePlot& plot, const QPointF& position) {
    for (int c = 0; c < static_cast<int>(plot.charts().size()); ++c) {
        if (chartArea(plot.rect(), c, plot.charts().size()).contains(position)) {
            return c;
        }
    }
    return std::nullopt;
}

} // namespace

LinePlot::LinePlot(QWidget* parent) : Figure(parent) {
    setObjectName("plot");
}

void LinePlot::setChart(Chart chart) {
    setCharts({std::move(chart)});
}

void LinePlot::setCharts(std::vector<Chart> charts) {
    charts_ = std::move(charts);
    hovered_.reset();
    redraw();
}

QPointF LinePlot::positionOf(const QPointF& point, int chart) const {
    return layoutIn(*this, chart).positionOf(point);
}

QString LinePlot::readout() const {
    if (!hovered_) {
        return {};
    }
    const Chart& chart = charts_[hovered_->chart];
    const auto line = [](const ChartAxis& axis, const char* fallback, double value, int digits) {
        return (axis.label.isEmpty() ? fallback : axis.label) + ": " + plotNumber(value, digits);
    };
    return QString(chart.series[hovered_->series].name + "\n" + line(chart.y, "y", hovered_->point.y(), 5) +
                   "\n" + line(chart.x, "x", hovered_->point.x(), 7))
        .trimmed();
}

void LinePlot::draw(QPainter& painter, const QRectF& area, const QPalette& palette) const {
    drawCharts(painter, charts_, area, palette);
}

QSize LinePlot::sizeHint() const {
    return {520, 320};
}

QSize LinePlot::minimumSizeHint() const {
    return {200, 150};
}

void LinePlot::drawHover(QPainter& painter) const {
    if (!hovered_) {
        return;
    }
    const PlotColors colors(palette());
    const ChartLayout layout = layoutIn(*this, hovered_->chart);
    const QPointF at = layout.positionOf(hovered_->point);
    drawMarker(painter, SeriesMarker::Circle, at, 5, layout.colorOf(hovered_->series), colors.text);
    drawCallout(painter, readout(), at, rect(), colors);
}

std::optional<LinePlot::Hit> LinePlot::nearestTo(const QPointF& position) const {
    const std::optional<int> chart = chartAt(*this, position);
    if (!chart) {
        return std::nullopt;
    }
    const ChartLayout layout = layoutIn(*this, *chart);
    std::optional<Hit> nearest;
    double reach = 40;
    for (int s = 0; s < static_cast<int>(charts_[*chart].series.size()); ++s) {
        for (const QPointF& point : charts_[*chart].series[s].points) {
            const QPointF at = layout.positionOf(point);
            if (const double distance = QLineF(at, position).length();
                layout.shows(at) && distance <= reach) {
                reach = distance;
                nearest = {*chart, s, point};
            }
        }
    }
    return nearest;
}

void LinePlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        draggedChart_ = chartAt(*this, event->position());
        mouseMoveEvent(event);
    }
}

void LinePlot::mouseMoveEvent(QMouseEvent* event) {
    hovered_ = nearestTo(event->position());
    update();
    if (event->buttons().testFlag(Qt::LeftButton) && draggedChart_ &&
        *draggedChart_ < static_cast<int>(charts_.size())) {
        emit dragged(layoutIn(*this, *draggedChart_).xAt(event->position().x()));
    }
}

void LinePlot::leaveEvent(QEvent* /*event*/) {
    hovered_.reset();
    update();
}

Drawing chartDrawing(std::vector<Chart> charts) {
    return [charts = std::move(charts)](QPainter& painter, const QRectF& area, const QPalette& palette) {
        drawCharts(painter, charts, area, palette);
    };
}

} // namespace selvage
