// The parts of a ParameterPicture that show functions: their anchors, points, supports and weights.

#include "ui/inspector/parameter_picture.h"
#include "ui/inspector/parameter_style.h"

#include <QFontMetricsF>
#include <QPainter>

#include <algorithm>

namespace selvage {

void ParameterPicture::drawPoints(QPainter& painter) const {
    // Points closer than this would only grey the picture.
    constexpr double leastSpacing = 2;
    const int order = basis_.grid.degree() + 1;
    painter.setPen(Qt::NoPen);
    painter.setBrush(colors_.muted);
    for (const Span& span : basis_.spans) {
        const double spacing = span.box.sizes().cwiseProduct(scale_).minCoeff() / order;
        if (!layers_.quadrature || !shows(span.box) || spacing < leastSpacing) {
            continue;
        }
        const double radius = std::clamp(spacing / 8, 0.6, 1.8);
        for (const Cell& cell : span.cells) {
            for (const QuadraturePoint& point : quadrature(face_.face->surface, cell, order)) {
                painter.drawEllipse(positionOf(point.uv), radius, radius);
            }
        }
    }
    for (const BasisFunction& function : basis_.functions) {
        if (!layers_.collocation || function.unknown < 0 || !shows(function.support)) {
            continue;
        }
        const QPointF point = positionOf(basis_.points[function.unknown].uv);
        drawMarker(painter, SeriesMarker::Square, point, 3, colors_.series(pointColor), colors_.background);
    }
}

void ParameterPicture::drawAnchors(QPainter& painter) const {
    for (const auto kind : {FunctionClass::Exterior, FunctionClass::Stable, FunctionClass::Degenerate}) {
        const ClassStyle style = styleOf(kind);
        for (const BasisFunction& function : basis_.functions) {
            if (function.kind != kind || !shows(Box2(function.anchor))) {
                continue;
            }
            const Vec2 spanSize = face_.domain.sizes().cwiseQuotient(
                Vec2(basis_.grid.knots[0].functionCount(), basis_.grid.knots[1].functionCount()));
            const double spacing = spanSize.cwiseProduct(scale_).minCoeff() / (1 << function.level);
            const SeriesMarker marker =
                kind == FunctionClass::Degenerate ? markerOf(function.treatment) : style.marker;
            const bool open = marker == SeriesMarker::OpenDiamond;
            drawMarker(painter, marker, positionOf(function.anchor), std::clamp(spacing / 5.5, 1.4, 4.0),
                       colors_.series(style.color),
                       spacing > 10 || open ? colors_.background : colors_.series(style.color));
        }
    }
}

QColor ParameterPicture::fillOf(int spanIndex) const {
    const Span& span = basis_.spans[spanIndex];
    if (!selected_) {
        return spanColor(face_.edges[spanIndex]);
    }
    const auto has = [](const SpanFunctions& functions, int index) {
        return std::find(functions.indices.begin(), functions.indices.end(), index) !=
               functions.indices.end();
    };
    const BasisFunction& chosen = basis_.functions[*selected_];
    const QColor color = colors_.series(styleOf(chosen.kind).color);
    if (spanIndex == chosen.donorSpan) {
        return colors_.tint(colors_.series(donorColor), markedTint);
    }
    if (has(span.splines, *selected_)) {
        return colors_.tint(color, markedTint);
    }
    // The lighter shade is where only the extension reaches. The rest of the face recedes.
    return has(span.shapes, chosen.unknown) ? colors_.tint(color, 0.6 * markedTint)
                                            : colors_.tint(spanColor(face_.edges[spanIndex]), 0.45);
}

void ParameterPicture::drawSupport(QPainter& painter, int function) const {
    const BasisFunction& chosen = basis_.functions[function];
    painter.setBrush(Qt::NoBrush);
    painter.setPen(seriesPen(colors_.series(styleOf(chosen.kind).color), SeriesLine::Dashed, 1.8));
    painter.drawRect(rectOf(chosen.support));
    if (chosen.donorSpan >= 0) {
        painter.setPen(seriesPen(colors_.series(donorColor), SeriesLine::Solid, 2.2));
        painter.drawRect(rectOf(basis_.spans[chosen.donorSpan].box));
    }
}

void ParameterPicture::drawWeights(QPainter& painter, int function) const {
    const BasisFunction& chosen = basis_.functions[function];
    const QPointF center = positionOf(chosen.anchor);
    std::vector<ExtensionWeight> partners = face_.partnersOf(function);
    std::stable_sort(partners.begin(), partners.end(),
                     [](const ExtensionWeight& a, const ExtensionWeight& b) {
                         return std::abs(a.weight) > std::abs(b.weight);
                     });
    if (chosen.kind == FunctionClass::Degenerate && chosen.unknown >= 0) {
        const QPointF shifted = positionOf(basis_.points[chosen.unknown].uv);
        painter.setPen(QPen(colors_.series(pointColor), 1.6));
        painter.drawLine(center, shifted);
        drawMarker(painter, SeriesMarker::Square, shifted, 4, colors_.series(pointColor), colors_.background);
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colors_.text, 2));
    painter.drawEllipse(center, 8.5, 8.5);

    // Each weight is written on its anchor, the largest first. An anchor with no room for one is only ringed.
    painter.setFont(plotFont(10, true));
    const QFontMetricsF metrics(painter.font());
    std::vector<QRectF> taken{QRectF(center - QPointF(4, 4), QSizeF(8, 8))};
    for (const ExtensionWeight& partner : partners) {
        const BasisFunction& other = basis_.functions[partner.function];
        const QString text = plotNumber(partner.weight, 3);
        QRectF label(0, 0, std::max(13.0, metrics.horizontalAdvance(text) + 5), 13);
        label.moveCenter(positionOf(other.anchor));
        painter.setPen(QPen(colors_.series(styleOf(other.kind).color), 1.2));
        if (std::any_of(taken.begin(), taken.end(),
                        [&](const QRectF& box) { return box.intersects(label); })) {
            painter.setBrush(Qt::NoBrush);
            painter.drawEllipse(label.center(), 5.5, 5.5);
            continue;
        }
        taken.push_back(label);
        painter.setBrush(colors_.background);
        painter.drawRoundedRect(label, 4, 4);
        painter.setPen(colors_.text);
        painter.drawText(label, Qt::AlignCenter | Qt::TextDontClip, text);
    }
}

} // namespace selvage
