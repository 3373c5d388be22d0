#include "ui/render/legend_painter.h"

#include "ui/render/annotations.h"
#include "ui/scene/wording.h"

#include <QPainter>

namespace selvage {
namespace {

constexpr double colorBarWidth = 16;
constexpr double leastTickGap = 20;
/// Relative to the range. A tick smaller than this is the rounding noise of a zero.
constexpr double zeroTickTolerance = 1e-9;

QStringList tickTexts(const Legend& legend, double height) {
    const ColorScale& scale = legend.scale;
    int steps = scale.isConstant() ? 0 : scale.bands > 1 ? scale.bands : 8;
    // Ticks stay on the borders of bands.
    for (const int all = steps; steps > 1 && (height / steps < leastTickGap || all % steps != 0);) {
        --steps;
    }
    const double range = scale.high - scale.low;
    const double largest = std::max(std::abs(scale.low), std::abs(scale.high));
    const int digits =
        steps == 0 ? 4 : std::clamp(3 + static_cast<int>(std::log10(largest / range) + 1), 4, 8);
    QStringList texts;
    for (int step = 0; step <= steps; ++step) {
        double value = scale.low + range * step / std::max(steps, 1);
        value = std::abs(value) < zeroTickTolerance * range ? 0 : value;
        texts.append(legend.logarithmic ? numberText(std::pow(10, value), 3)
                                        : numberText(value / legend.unitSize, digits));
    }
    return texts;
}

void paintColorBar(QPainter& painter, const Legend& legend, const QRectF& bar) {
    const ColorScale& scale = legend.scale;
    const int count = scale.bands > 1 ? scale.bands : 128;
    painter.setRenderHint(QPainter::Antialiasing, false);
    for (int i = 0; i < count; ++i) {
        painter.fillRect(bar.adjusted(0, 0, 0, -bar.height() * i / count), scale.at((i + 0.5) / count));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    // A pointed end says that values go on beyond the scale.
    const auto point = [&](double y, double direction, double fraction) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(scale.at(fraction));
        painter.drawPolygon(QPolygonF({{bar.left(), y + direction},
                                       {bar.right(), y + direction},
                                       {bar.center().x(), y + 10 * direction}}));
    };
    if (legend.most > scale.high) {
        point(bar.top(), -1, 1);
    }
    if (legend.least < scale.low) {
        point(bar.bottom(), 1, 0);
    }
}

} // namespace

QRectF paintLegend(QPainter& painter, const Legend& legend, QSizeF size, const Theme& theme) {
    const double height =
        legend.scale.isConstant() ? colorBarWidth : std::clamp(size.height() - 220, 60.0, 320.0);
    const QStringList ticks = tickTexts(legend, height);
    const QString& heading = legend.unit;
    const QFont headingFont = pictureFont(12, QFont::DemiBold);
    const QFont tickFont = pictureFont(11);
    double width = QFontMetricsF(headingFont).horizontalAdvance(heading);
    for (const QString& tick : ticks) {
        width = std::max(width, colorBarWidth + 7 + QFontMetricsF(tickFont).horizontalAdvance(tick));
    }
    const QRectF bar(size.width() - 18 - width, (size.height() - height) / 2 + 10, colorBarWidth, height);
    const QRectF room(bar.left() - 8, bar.top() - 38, width + 16, height + 54);
    painter.setPen(Qt::NoPen);
    painter.setBrush(veiled(mixed(theme.skyTop, theme.skyBottom, 0.5)));
    painter.drawRoundedRect(room, 6, 6);
    paintColorBar(painter, legend, bar);

    painter.setPen(theme.text);
    painter.setFont(headingFont);
    painter.drawText(QPointF(bar.left(), bar.top() - 18), heading);
    painter.setFont(tickFont);
    for (int i = 0; i < ticks.size(); ++i) {
        const double y = bar.bottom() - height * (ticks.size() == 1 ? 0.5 : i / (ticks.size() - 1.0));
        painter.drawText(QRectF(bar.right() + 7, y - 10, width, 20), Qt::AlignVCenter, ticks[i]);
    }
    return room;
}

QColor veiled(QColor color) {
    color.setAlpha(190);
    return color;
}

} // namespace selvage
