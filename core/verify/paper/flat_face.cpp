#include "core/verify/paper/flat_face.h"

namespace selvage {

TrimLoop polygonLoop(const std::vector<Vec2>& corners) {
    TrimLoop loop;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        loop.push_back({NurbsCurve::line(corners[i], corners[(i + 1) % corners.size()])});
    }
    return loop;
}

Face flatFace(const PlaneFrame& plane, const Box2& patch, TrimLoop loop) {
    Face face{{}, {std::move(loop)}, SurfaceKind::Plane};
    for (int d = 0; d < 2; ++d) {
        face.surface.knots[d] = KnotVector::uniform(1, {patch.min()[d], patch.max()[d]}, 1);
    }
    for (const Vec2& corner : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)}) {
        const Vec2 uv = pointIn(patch, corner);
        const Vec3 position = plane.origin + uv.x() * plane.du + uv.y() * plane.dv;
        face.surface.controlPoints.emplace_back(position.homogeneous());
    }
    return face;
}

} // namespace selvage
