#include "ui/plot/plot_marks.h"

#include "core/study/units.h"
#include "ui/style/theme.h"

#include <QFontMetricsF>
#include <QGuiApplication>
#include <QPainter>

#include <array>
#include <cmath>

namespace selvage {

PlotColors::PlotColors(const QPalette& palette)
    : background(palette.color(QPalette::Active, QPalette::Base)),
      text(palette.color(QPalette::Active, QPalette::Text)), muted(mixed(background, text, 0.65)),
      frame(mixed(background, text, 0.32)), grid(mixed(background, text, 0.1)),
      dark(background.lightness() < text.lightness()) {}

QColor PlotColors::series(int index) const {
    constexpr std::array<QRgb, 6> onLight{0x0072b2, 0xd55e00, 0x009e73, 0xb5559a, 0xc99000, 0x3fa7dc};
    constexpr std::array<QRgb, 6> onDark{0x56a9ec, 0xff8a3d, 0x2fcc9b, 0xe08fc6, 0xf0c84a, 0xa5dcf7};
    return index < 0 ? mixed(background, text, 0.5)
                     : QColor((dark ? onDark : onLight)[index % onLight.size()]);
}

QColor PlotColors::tint(const QColor& color, double strength) const {
    return mixed(background, color, strength);
}

QFont plotFont(int pixels, bool bold) {
    QFont font = QGuiApplication::font();
    font.setFamilies({"Inter", font.family(), "sans-serif"});
    font.setPixelSize(pixels);
    font.setWeight(bold ? QFont::DemiBold : QFont::Normal);
    // Hinted widths would differ between the screen and a scaled export.
    font.setHintingPreference(QFont::PreferVerticalHinting);
    return font;
}

QString plotNumber(double value, int digits) {
    constexpr int wholeDigits = 7;
    if (!std::isfinite(value)) {
        return std::isnan(value) ? "–" : value > 0 ? "∞" : "−∞";
    }
    const bool whole = value == std::round(value) && std::abs(value) < std::pow(10, wholeDigits);
    QString text = QString::fromStdString(formatNumber(value, whole ? wholeDigits : digits));
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-").replace('-', "−");
}

void drawMarker(QPainter& painter, SeriesMarker marker, const QPointF& at, double radius, const QColor& color,
                const QColor& rim) {
    const QPointF right(radius, 0);
    const QPointF up(0, -radius);
    painter.setPen(QPen(rim, 0.8));
    painter.setBrush(color);
    switch (marker) {
    case SeriesMarker::None:
        break;
    case SeriesMarker::Circle:
        painter.drawEllipse(at, radius, radius);
        break;
    case SeriesMarker::Square:
        painter.drawRect(QRectF(at - 0.9 * (right - up), at + 0.9 * (right - up)));
        break;
    case SeriesMarker::Triangle:
        painter.drawPolygon(
            QPolygonF({at + 1.3 * up, at + 1.2 * right - 0.8 * up, at - 1.2 * right - 0.8 * up}));
        break;
    case SeriesMarker::OpenDiamond:
        painter.setPen(QPen(color, 1.3));
        painter.setBrush(rim);
        [[fallthrough]];
    case SeriesMarker::Diamond:
        painter.drawPolygon(QPolygonF({at + 1.4 * up, at + 1.4 * right, at - 1.4 * up, at - 1.4 * right}));
        break;
    case SeriesMarker::Cross:
        painter.setPen(QPen(color, 1.3));
        painter.drawLine(at - 0.8 * (right + up), at + 0.8 * (right + up));
        painter.drawLine(at - 0.8 * (right - up), at + 0.8 * (right - up));
        break;
    }
}

void drawCallout(QPainter& painter, const QString& text, const QPointF& at, const QRectF& bounds,
                 const PlotColors& colors) {
    constexpr double padding = 7;
    constexpr double gap = 14;
    constexpr double lineHeight = 16;
    const QStringList lines = text.split('\n');
    double width = 0;
    for (int line = 0; line < lines.size(); ++line) {
        width = std::max(width, QFontMetricsF(plotFont(12, line == 0)).horizontalAdvance(lines[line]));
    }
    QRectF box(at + QPointF(gap, gap),
               QSizeF(width + 2 * padding, lines.size() * lineHeight + 2 * padding - 2));
    if (box.right() > bounds.right()) {
        box.moveLeft(std::max(bounds.left(), at.x() - gap - box.width()));
    }
    if (box.bottom() > bounds.bottom()) {
        box.moveTop(std::max(bounds.top(), at.y() - gap - box.height()));
    }
    painter.setPen(colors.frame);
    painter.setBrush(colors.background);
    painter.drawRoundedRect(box, 5, 5);
    painter.setPen(colors.text);
    for (int line = 0; line < lines.size(); ++line) {
        painter.setFont(plotFont(12, line == 0));
        painter.drawText(box.topLeft() + QPointF(padding, padding + 11 + line * lineHeight), lines[line]);
    }
}

} // namespace selvage
