#pragma once

#include "ui/inspector/function_relief.h"
#include "ui/plot/figure.h"

namespace selvage {

/// A function as a conventional and as an extended B-spline, side by side on one scale. A drag turns both.
class HeightPlots : public Figure {
    Q_OBJECT

public:
    explicit HeightPlots(QWidget* parent = nullptr);

    void setFunction(const InspectedFace& face, int function);
    void clear();

    void draw(QPainter& painter, const QRectF& area, const QPalette& palette) const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    std::optional<FunctionRelief> relief_;
    Vec2 stretch_;
    /// In radians: the turn about the vertical, and the eye's angle above the floor.
    Vec2 view_{0.6, 0.5};
    QPointF grabbed_;
};

} // namespace selvage
