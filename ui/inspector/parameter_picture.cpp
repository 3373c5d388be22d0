#include "ui/inspector/parameter_picture.h"

#include "core/basis/degenerate_counts.h"
#include "ui/inspector/parameter_style.h"
#include "ui/style/theme.h"

#include <QPainter>

#include <algorithm>
#include <array>

namespace selvage {
namespace {

constexpr double legendInset = 8;
/// Spans with more edges than this share one colour.
constexpr int mostEdgesTold = 5;

void drawArrowHead(QPainter& painter, const QLineF& along, double size) {
    const QLineF unit = along.unitVector();
    const QPointF forward = size * (unit.p2() - unit.p1());
    const QPointF side(-0.62 * forward.y(), 0.62 * forward.x());
    const QPointF at = along.p1();
    painter.drawPolygon(QPolygonF({at + forward, at - 0.7 * forward + side, at - 0.7 * forward - side}));
}

} // namespace

ParameterPicture::ParameterPicture(const InspectedFace& face, const ParameterLayers& layers,
                                   std::optional<int> selected, const Box2& window, const QRectF& area,
                                   const PlotColors& colors)
    : face_(face), basis_(*face.basis), layers_(layers), selected_(selected), area_(area), colors_(colors),
      legend_(legendEntries(), area.width() - 2 * legendInset),
      stage_(area.adjusted(0, 0, 0, layers.legend ? -legend_.height() - legendInset : 0)),
      center_(window.center()) {
    constexpr double margin = 16;
    const Vec2 room = Vec2(stage_.width() - 2 * margin, stage_.height() - 2 * margin).cwiseMax(1);
    scale_ = face.stretch * room.cwiseQuotient(window.sizes().cwiseProduct(face.stretch)).minCoeff();
}

QPointF ParameterPicture::positionOf(const Vec2& uv) const {
    const Vec2 offset = (uv - center_).cwiseProduct(scale_);
    return stage_.center() + QPointF(offset.x(), -offset.y());
}

Vec2 ParameterPicture::uvAt(const QPointF& position) const {
    const QPointF offset = position - stage_.center();
    return center_ + Vec2(offset.x(), -offset.y()).cwiseQuotient(scale_);
}

QRectF ParameterPicture::rectOf(const Box2& box) const {
    // Cut down to the stage, since a dashed outline of a million pixels is slow to draw.
    return QRectF(positionOf(box.min()), positionOf(box.max())).normalized() & stage_.adjusted(-9, -9, 9, 9);
}

bool ParameterPicture::shows(const Box2& box) const {
    return box.intersects(Box2(uvAt(stage_.bottomLeft()), uvAt(stage_.topRight())));
}

QColor ParameterPicture::spanColor(int edges) const {
    constexpr std::array<QRgb, 4> cut{0xe0569b, 0xf0b429, 0x27b3c9, 0x8b6be8};
    if (edges == 0 || !layers_.spanTypes) {
        return colors_.tint(0x7d93b2, 0.22);
    }
    return colors_.tint(cut[std::clamp(edges, 3, mostEdgesTold + 1) - 3], colors_.dark ? 0.42 : 0.4);
}

std::vector<LegendEntry> ParameterPicture::legendEntries() const {
    std::vector<LegendEntry> entries;
    const auto addBox = [&](const QString& name, const QColor& fill) {
        entries.push_back({.name = name, .color = colors_.frame, .fill = fill});
    };
    const auto addClass = [&](FunctionClass kind) {
        const ClassStyle style = styleOf(kind);
        entries.push_back(
            {style.name + QString(" %1").arg(basis_.count(kind)), colors_.series(style.color), style.marker});
    };
    const auto addFate = [&](const QString& name, int count, Treatment treatment) {
        entries.push_back({name.arg(count), colors_.series(degenerateColor), markerOf(treatment)});
    };
    if (layers_.anchors) {
        const DegenerateCounts counts = countDegenerate(basis_);
        addClass(FunctionClass::Stable);
        addFate("Degenerate: %1 extended", counts.extended, Treatment::DonorSpan);
        if (counts.kept > 0) {
            addFate("%1 kept", counts.kept, Treatment::Kept);
        }
        if (counts.joined > 0) {
            addFate("%1 joined", counts.joined, Treatment::LeastSquares);
        }
        addClass(FunctionClass::Exterior);
    }
    entries.push_back({"Trim", colors_.text, SeriesMarker::None, SeriesLine::Solid});
    if (layers_.spanTypes) {
        addBox("Outside", colors_.background);
        addBox("Regular", spanColor(0));
        addBox("Cut: 3 edges", spanColor(3));
        addBox("4", spanColor(4));
        addBox("5", spanColor(mostEdgesTold));
        addBox("more", spanColor(mostEdgesTold + 1));
    }
    // Listed even with nothing selected, so that a click does not move the picture.
    const QColor support =
        colors_.series(selected_ ? styleOf(basis_.functions[*selected_].kind).color : degenerateColor);
    const QColor donor = colors_.series(donorColor);
    entries.push_back(
        {"Support", support, SeriesMarker::None, SeriesLine::Dashed, colors_.tint(support, markedTint)});
    if (basis_.treatment != FaceTreatment::Unstabilized) {
        entries.push_back({.name = "Donor span", .color = donor, .fill = colors_.tint(donor, markedTint)});
    }
    if (layers_.collocation) {
        entries.push_back({"Collocation", colors_.series(pointColor), SeriesMarker::Square});
    }
    if (layers_.quadrature) {
        entries.push_back({"Gauss point", colors_.muted, SeriesMarker::Circle});
    }
    return entries;
}

void ParameterPicture::trace(QPolygonF& points, const std::function<Vec2(double)>& curve, int pieces) const {
    constexpr double flatPixels = 0.2;
    constexpr double leastStep = 1e-4;
    points << positionOf(curve(0));
    for (int piece = 0; piece < pieces; ++piece) {
        double done = static_cast<double>(piece) / pieces;
        std::vector<double> ends{static_cast<double>(piece + 1) / pieces};
        while (!ends.empty()) {
            const double middle = (done + ends.back()) / 2;
            const QPointF end = positionOf(curve(ends.back()));
            const QPointF chord = end - points.back();
            const QPointF bulge = positionOf(curve(middle)) - points.back();
            const double area = std::abs(chord.x() * bulge.y() - chord.y() * bulge.x());
            if (area > flatPixels * std::hypot(chord.x(), chord.y()) && middle - done > leastStep) {
                ends.push_back(middle);
                continue;
            }
            points << end;
            done = ends.back();
            ends.pop_back();
        }
    }
}

QPolygonF ParameterPicture::outlineOf(const Cell& cell) const {
    const int pieces = cell.lower.curve || cell.upper.curve ? 3 : 1;
    QPolygonF points;
    trace(
        points,
        [&](double s) {
            return cell.at({s, 0});
        },
        pieces);
    trace(
        points,
        [&](double s) {
            return cell.at({1 - s, 1});
        },
        pieces);
    return points;
}

void ParameterPicture::drawSpans(QPainter& painter) const {
    for (std::size_t s = 0; s < basis_.spans.size(); ++s) {
        const Span& span = basis_.spans[s];
        if (!shows(span.box)) {
            continue;
        }
        const QColor fill = fillOf(static_cast<int>(s));
        painter.setBrush(fill);
        painter.setPen(QPen(layers_.cells ? mixed(fill, colors_.text, 0.35) : fill, 0.6));
        for (const Cell& cell : span.cells) {
            painter.drawPolygon(outlineOf(cell));
        }
    }
}

void ParameterPicture::drawGrid(QPainter& painter) const {
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colors_.tint(colors_.text, 0.3), 0.9));
    for (const Span& span : basis_.spans) {
        if (shows(span.box)) {
            painter.drawRect(rectOf(span.box));
        }
    }
}

void ParameterPicture::drawLoop(QPainter& painter, const TrimLoop& loop) const {
    constexpr double arrowSpacing = 130;
    QPolygonF points;
    for (const TrimCurve& trim : loop) {
        const KnotVector& knots = trim.curve.knots;
        for (const int span : knots.spans()) {
            trace(
                points, [&](double t) { return trim.curve.evaluate(knots.span(span).at(t)).position; },
                knots.degree());
        }
    }
    painter.setPen(seriesPen(colors_.text, SeriesLine::Solid, 1.7));
    painter.drawPolyline(points);

    double length = 0;
    for (int i = 0; i + 1 < points.size(); ++i) {
        length += QLineF(points[i], points[i + 1]).length();
    }
    // A loop too small for an arrow has none.
    const double step = std::max(length / std::max(1.0, std::round(length / arrowSpacing)), arrowSpacing / 2);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colors_.text);
    double ahead = 0.37 * step;
    for (int i = 0; i + 1 < points.size(); ++i) {
        const QLineF line(points[i], points[i + 1]);
        while (ahead < line.length()) {
            const QPointF at = line.pointAt(ahead / line.length());
            if (stage_.contains(at)) {
                drawArrowHead(painter, line.translated(at - line.p1()), 6);
            }
            ahead += step;
        }
        ahead -= line.length();
    }
}

void ParameterPicture::drawAxes(QPainter& painter) const {
    constexpr double arm = 20;
    const QPointF origin = stage_.bottomLeft() + QPointF(10, -10);
    painter.setFont(plotFont(11));
    painter.setBrush(colors_.muted);
    for (const auto& [name, direction] : {std::pair("u", QPointF(1, 0)), std::pair("v", QPointF(0, -1))}) {
        const QPointF tip = origin + arm * direction;
        painter.setPen(colors_.muted);
        painter.drawLine(origin, tip);
        painter.drawText(tip + 10 * direction + QPointF(-3, 3), name);
        drawArrowHead(painter, {tip, tip + direction}, 2.5);
    }
}

void ParameterPicture::draw(QPainter& painter) const {
    drawSpans(painter);
    drawGrid(painter);
    if (selected_) {
        drawSupport(painter, *selected_);
    }
    for (const TrimLoop& loop : face_.face->loops) {
        drawLoop(painter, loop);
    }
    drawPoints(painter);
    if (layers_.anchors) {
        drawAnchors(painter);
    }
    if (selected_) {
        drawWeights(painter, *selected_);
    }
    if (layers_.legend) {
        if (rectOf(face_.domain).left() > stage_.left() + 48 ||
            rectOf(face_.domain).bottom() < stage_.bottom() - 48) {
            drawAxes(painter);
        }
        painter.fillRect(QRectF(stage_.bottomLeft(), area_.bottomRight() + QPointF(1, 1)),
                         colors_.background);
        legend_.draw(painter, stage_.bottomLeft() + QPointF(legendInset, legendInset / 2), colors_);
    }
}

} // namespace selvage
