#include "ui/inspector/height_plots.h"

#include "ui/inspector/parameter_style.h"
#include "ui/plot/plot_marks.h"
#include "ui/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace selvage {
namespace {

/// A parallel view of a relief, the same for both its forms.
class ReliefCamera {
public:
    ReliefCamera(const FunctionRelief& relief, const Vec2& stretch, const Vec2& view, const QSizeF& room)
        : center_(relief.region.center()), turn_(view.x()), tilt_(view.y()) {
        constexpr double relativeHeight = 0.62;
        const Interval conventional = relief.rangeOf(FunctionForm::Conventional);
        const Interval extended = relief.rangeOf(FunctionForm::Extended);
        range_ = {extended.from, std::max({conventional.to, extended.to, 1e-300})};
        floorScale_ = stretch / relief.region.sizes().cwiseProduct(stretch).maxCoeff();
        heightScale_ = relativeHeight / range_.length();
        for (const Box2& box : relief.floor) {
            for (int corner = 0; corner < 4; ++corner) {
                bounds_.extend(flatten(inSpace(box.corner(static_cast<Box2::CornerType>(corner)), 0)));
            }
        }
        for (const FunctionRelief::Facet& facet : relief.facets) {
            for (int k = 0; k < 8; ++k) {
                bounds_.extend(flatten(inSpace(facet.uv[k % 4], facet.heights[k / 4][k % 4])));
            }
        }
        zoom_ = Vec2(room.width(), room.height()).cwiseQuotient(bounds_.sizes()).minCoeff();
    }

    /// x runs to the right, y away from the eye, and z up.
    [[nodiscard]] Vec3 inSpace(const Vec2& uv, double height) const {
        const Vec2 turned = turn_ * Vec2((uv - center_).cwiseProduct(floorScale_));
        return {turned.x(), turned.y(), heightScale_ * height};
    }
    /// From the middle of the room.
    [[nodiscard]] QPointF project(const Vec2& uv, double height) const {
        const Vec2 flat = zoom_ * (flatten(inSpace(uv, height)) - bounds_.center());
        return {flat.x(), -flat.y()};
    }
    /// From -1 to 1.
    [[nodiscard]] double shareOf(double height) const { return height / std::max(range_.to, -range_.from); }

private:
    [[nodiscard]] Vec2 flatten(const Vec3& point) const {
        return {point.x(), std::sin(tilt_) * point.y() + std::cos(tilt_) * point.z()};
    }

    Vec2 center_;
    Eigen::Rotation2Dd turn_;
    double tilt_;
    Interval range_;
    Vec2 floorScale_;
    double heightScale_;
    Box2 bounds_;
    double zoom_;
};

void drawFacet(QPainter& painter, const FunctionRelief::Facet& facet, int form, const ReliefCamera& camera,
               const PlotColors& colors) {
    const std::array<double, 4>& heights = facet.heights[form];
    const auto corner = [&](int k) { return camera.inSpace(facet.uv[k], heights[k]); };
    const Vec3 normal = (corner(2) - corner(0)).cross(corner(3) - corner(1)).normalized();
    const double lit = normal.isZero() ? 1 : std::max(0.0, normal.dot(Vec3(-0.35, -0.45, 0.82)));
    const double share = camera.shareOf(std::accumulate(heights.begin(), heights.end(), 0.0) / 4);
    const QColor hue =
        mixed(colors.dark ? QColor(0x66707f) : QColor(0xeef2f7),
              colors.series(share < 0 ? degenerateColor : stableColor), std::sqrt(std::abs(share)));
    const QColor fill = mixed(hue, Qt::black, 0.35 * (1 - lit));
    QPolygonF outline;
    for (int k = 0; k < 4; ++k) {
        outline << camera.project(facet.uv[k], heights[k]);
    }
    painter.setBrush(fill);
    // The rim closes the hairline gaps that smoothing leaves between facets.
    painter.setPen(QPen(fill, 0.6, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin));
    painter.drawPolygon(outline);
    painter.setPen(QPen(mixed(fill, colors.dark ? Qt::white : Qt::black, 0.45), 0.9));
    for (int k = 0; k < 4; ++k) {
        if (facet.onOutline[k]) {
            painter.drawLine(outline[k], outline[(k + 1) % 4]);
        }
    }
}

void drawRelief(QPainter& painter, const FunctionRelief& relief, int form, const ReliefCamera& camera,
                const PlotColors& colors) {
    painter.setPen(QPen(colors.frame, 0.7));
    painter.setBrush(Qt::NoBrush);
    for (const Box2& box : relief.floor) {
        QPolygonF outline;
        for (const auto corner : {Box2::BottomLeft, Box2::BottomRight, Box2::TopRight, Box2::TopLeft}) {
            outline << camera.project(box.corner(corner), 0);
        }
        painter.drawPolygon(outline);
    }
    // A height field hides itself in the order of its footprint, so the far facets are simply drawn first.
    std::vector<std::pair<double, const FunctionRelief::Facet*>> farFirst;
    farFirst.reserve(relief.facets.size());
    for (const FunctionRelief::Facet& facet : relief.facets) {
        farFirst.emplace_back(-camera.inSpace((facet.uv[0] + facet.uv[2]) / 2, 0).y(), &facet);
    }
    std::sort(farFirst.begin(), farFirst.end());
    for (const auto& [nearness, facet] : farFirst) {
        drawFacet(painter, *facet, form, camera, colors);
    }
}

} // namespace

HeightPlots::HeightPlots(QWidget* parent) : Figure(parent) {
    setObjectName("height-plots");
    setCursor(Qt::OpenHandCursor);
    setToolTip("Both on one scale; blue is positive and orange negative. Drag to turn.");
}

void HeightPlots::setFunction(const InspectedFace& face, int function) {
    relief_.emplace(face, function);
    stretch_ = face.stretch;
    redraw();
}

void HeightPlots::clear() {
    relief_.reset();
    redraw();
}

void HeightPlots::draw(QPainter& painter, const QRectF& area, const QPalette& palette) const {
    constexpr double captionHeight = 36;
    constexpr double margin = 6;
    if (!relief_ || relief_->facets.empty()) {
        return;
    }
    const PlotColors colors(palette);
    const QSizeF half(area.width() / 2, area.height());
    const ReliefCamera camera(*relief_, stretch_, view_,
                              half - QSizeF(2 * margin, captionHeight + 2 * margin));
    for (const FunctionForm form : {FunctionForm::Conventional, FunctionForm::Extended}) {
        const int index = static_cast<int>(form);
        const QRectF part(area.topLeft() + QPointF(index * half.width(), 0), half);
        const Interval range = relief_->rangeOf(form);
        painter.setPen(colors.text);
        painter.setFont(plotFont(12, true));
        painter.drawText(part.translated(0, 4), Qt::AlignHCenter, index == 0 ? "Conventional" : "Extended");
        painter.setPen(colors.muted);
        painter.setFont(plotFont(11));
        painter.drawText(part.translated(0, 20), Qt::AlignHCenter,
                         plotNumber(range.from, 2) + " to " + plotNumber(range.to, 2));
        painter.save();
        painter.translate(part.center() + QPointF(0, captionHeight / 2));
        drawRelief(painter, *relief_, index, camera, colors);
        painter.restore();
    }
}

QSize HeightPlots::minimumSizeHint() const {
    return {200, 110};
}

void HeightPlots::mousePressEvent(QMouseEvent* event) {
    grabbed_ = event->position();
}

void HeightPlots::mouseMoveEvent(QMouseEvent* event) {
    constexpr double radiansPerPixel = 0.012;
    if (event->buttons().testFlag(Qt::LeftButton)) {
        const QPointF step = radiansPerPixel * (event->position() - grabbed_);
        view_ = {view_.x() + step.x(), std::clamp(view_.y() + step.y(), 0.05, 1.5)};
        grabbed_ = event->position();
        redraw();
    }
}

} // namespace selvage
