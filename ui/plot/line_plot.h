#pragma once

#include "ui/plot/chart.h"
#include "ui/plot/figure.h"

#include <optional>
#include <vector>

namespace selvage {

/// Shows charts, and reads out the point nearest to the mouse.
class LinePlot : public Figure {
    Q_OBJECT

public:
    explicit LinePlot(QWidget* parent = nullptr);

    void setChart(Chart chart);
    /// Several charts, in rows of two.
    void setCharts(std::vector<Chart> charts);
    [[nodiscard]] const std::vector<Chart>& charts() const { return charts_; }

    /// Where a chart's data point lies in the widget.
    [[nodiscard]] QPointF positionOf(const QPointF& point, int chart = 0) const;
    /// The text shown for the point under the mouse; empty if there is none.
    [[nodiscard]] QString readout() const;

    void draw(QPainter& painter, const QRectF& area, const QPalette& palette) const override;
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

signals:
    /// The mouse was pressed, or dragged, at this x of a chart.
    void dragged(double x);

protected:
    void drawHover(QPainter& painter) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    struct Hit {
        int chart;
        int series;
        QPointF point;
    };
    [[nodiscard]] std::optional<Hit> nearestTo(const QPointF& position) const;

    std::vector<Chart> charts_;
    std::optional<Hit> hovered_;
    std::optional<int> draggedChart_;
};

/// Charts in rows of two, with no widget: for reports and the command line.
[[nodiscard]] Drawing chartDrawing(std::vector<Chart> charts);

} // namespace selvage
