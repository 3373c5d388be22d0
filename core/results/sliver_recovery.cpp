#include "core/results/sliver_recovery.h"

namespace selvage {

std::vector<int> sliverDirections(const NurbsSurface& surface, const FaceField& field) {
    constexpr double sliverAspect = 40;
    constexpr double flatCosine = 0.98;
    std::vector<int> directions(field.spans.size(), -1);
    for (std::size_t s = 0; s < field.spans.size(); ++s) {
        const Box2& frame = field.spans[s].frame;
        const SurfacePoint middle = surface.evaluate(frame.center());
        const Vec2 speeds(middle.du.norm(), middle.dv.norm());
        int along = 0;
        const double length = speeds.cwiseProduct(frame.sizes()).maxCoeff(&along);
        const int across = 1 - along;
        if (sliverAspect * speeds[across] * frame.sizes()[across] > length) {
            continue;
        }
        Box2 strip = frame;
        for (const SpanField& other : field.spans) {
            if (other.frame.min()[along] <= frame.center()[along] &&
                frame.center()[along] <= other.frame.max()[along]) {
                strip.extend(other.frame);
            }
        }
        Vec2 first = frame.center();
        Vec2 last = first;
        first[across] = strip.min()[across];
        last[across] = strip.max()[across];
        const double width =
            std::max(speeds[across] * strip.sizes()[across],
                     (surface.evaluate(first).position - surface.evaluate(last).position).norm());
        const Vec3 normal = middle.areaVector().normalized();
        if (sliverAspect * width < length &&
            std::min(surface.normal(first).dot(normal), surface.normal(last).dot(normal)) > flatCosine) {
            directions[s] = across;
        }
    }
    return directions;
}

Vec3 slopeAcrossSliver(const Medium& medium, const Mat3& frame, const Vec3& slopeAlong, int across) {
    const double speed = frame.col(1 - across).norm();
    const Vec3 along = frame.col(1 - across) / speed;
    const Vec3 sideways = frame.col(2).cross(along).normalized();
    const Vec3 slope = slopeAlong / speed;
    Vec3 slopeSideways = Vec3::Zero();
    if (medium.physics == Physics::Elasticity) {
        // It turns in its plane with its length, and narrows as that stretches.
        slopeSideways = -slope.dot(sideways) * along - medium.poisson * slope.dot(along) * sideways;
    }
    return frame.col(across).dot(along) * slope + frame.col(across).dot(sideways) * slopeSideways;
}

} // namespace selvage
