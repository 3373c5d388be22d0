#pragma once

#include "ui/plot/chart.h"

#include <QColor>
#include <QFont>
#include <QPalette>
#include <QRectF>

class QPainter;

namespace selvage {

/// The colours of every 2D picture, for a light or a dark palette.
struct PlotColors {
    explicit PlotColors(const QPalette& palette);

    /// Blue, vermilion, green, purple, amber and sky blue, in turn: Okabe and Ito's, which stay distinct
    /// under colour blindness.
    [[nodiscard]] QColor series(int index) const;
    /// A colour faded toward the background, for an area.
    [[nodiscard]] QColor tint(const QColor& color, double strength) const;

    QColor background;
    QColor text;
    QColor muted;
    QColor frame;
    QColor grid;
    bool dark;
};

/// In pixels, so that a picture has the same layout on every device.
[[nodiscard]] QFont plotFont(int pixels = 12, bool bold = false);

/// Short, with a true minus sign: "−1.5", "3.2e10", "∞". Whole numbers below ten million are never rounded.
[[nodiscard]] QString plotNumber(double value, int digits = 4);

void drawMarker(QPainter& painter, SeriesMarker marker, const QPointF& at, double radius, const QColor& color,
                const QColor& rim);

/// Lines of text in a box beside a point, kept inside `bounds`. The first line is bold.
void drawCallout(QPainter& painter, const QString& text, const QPointF& at, const QRectF& bounds,
                 const PlotColors& colors);

} // namespace selvage
