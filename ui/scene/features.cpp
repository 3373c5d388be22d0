#include "ui/scene/features.h"

#include "core/geometry/cylinder_fit.h"
#include "core/geometry/nearest_point.h"

#include <algorithm>

namespace selvage {
namespace {

/// Relative to an edge's length. Trimming curves are fitted, and follow a line or a circle no better.
constexpr double edgeShapeTolerance = 1e-3;
constexpr int edgeSegments = 16;
/// Relative to the diagonal. A ray starts this deep, clear of the triangles of its own face.
constexpr double ownFaceClearance = 1e-3;

std::optional<Feature> circleThrough(const std::vector<Vec3>& points, const Vec3& onEdge, double slack) {
    const Vec3& origin = points.front();
    const Vec3 a = points[points.size() / 3] - origin;
    const Vec3 b = points[2 * points.size() / 3] - origin;
    const Vec3 normal = a.cross(b);
    const Vec3 spoke = (a.squaredNorm() * b - b.squaredNorm() * a).cross(normal) / (2 * normal.squaredNorm());
    const bool isCircle = std::ranges::all_of(points, [&](const Vec3& point) {
        return std::abs((point - origin - spoke).norm() - spoke.norm()) < slack &&
               std::abs((point - origin).dot(normal.normalized())) < slack;
    });
    return isCircle
               ? std::optional(Feature{origin + spoke, normal.normalized(), onEdge, "Centre of the circle"})
               : std::nullopt;
}

std::optional<Feature> edgeFeature(const std::vector<Vec3>& points, const Vec3& clicked, double reach) {
    Vec3 onEdge = points.front();
    double length = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Vec3 side = points[i] - points[i - 1];
        const double share = std::clamp((clicked - points[i - 1]).dot(side) / side.squaredNorm(), 0.0, 1.0);
        const Vec3 foot = points[i - 1] + share * side;
        onEdge = (foot - clicked).norm() < (onEdge - clicked).norm() ? foot : onEdge;
        length += side.norm();
    }
    if ((onEdge - clicked).norm() > reach || length == 0) {
        return std::nullopt;
    }
    const Vec3 chord = (points.back() - points.front()).normalized();
    const auto isOnChord = [&](const Vec3& point) {
        return (point - points.front()).cross(chord).norm() < edgeShapeTolerance * length;
    };
    if ((points.back() - points.front()).norm() < length / 2 || !std::ranges::all_of(points, isOnChord)) {
        return circleThrough(points, onEdge, edgeShapeTolerance * length);
    }
    for (const Vec3& end : {points.front(), points.back()}) {
        if ((end - clicked).norm() <= reach) {
            return Feature{end, chord, end, "Corner"};
        }
    }
    return Feature{onEdge, chord, onEdge, "Straight edge"};
}

} // namespace

Feature featureAt(const Hit& hit, const Model& model, double reach) {
    if (hit.face < 0) {
        return {hit.position, hit.normal, hit.position, "Point on the ground"};
    }
    const Face& face = model.faces[hit.face];
    const Vec3 clicked = face.surface.evaluate(hit.uv).position;
    std::optional<Feature> nearest;
    for (const TrimLoop& loop : face.loops) {
        for (const TrimCurve& edge : loop) {
            if (edge.kind == EdgeKind::Seam || edge.kind == EdgeKind::Pole) {
                continue;
            }
            std::vector<Vec3> points;
            for (const MeshVertex& vertex : polyline(face, edge.curve, {.segments = edgeSegments})) {
                points.push_back(vertex.position);
            }
            if (const std::optional<Feature> found = edgeFeature(points, clicked, reach)) {
                nearest = found;
                reach = (found->onSurface - clicked).norm();
            }
        }
    }
    if (nearest) {
        return *nearest;
    }
    if (const std::optional<Axis> axis = commonAxis(model, std::array{hit.face})) {
        return {axis->point, axis->direction, clicked, "Axis of the cylinder"};
    }
    return {clicked, face.surface.normal(hit.uv), clicked, "Point and normal of the face"};
}

std::optional<Vec3> acrossTheWall(const Hit& hit, const Model& model, const ModelShape& shape) {
    const Face& start = model.faces[hit.face];
    const Ray ray{start.surface.evaluate(hit.uv).position, -start.surface.normal(hit.uv),
                  ownFaceClearance * shape.bounds.diagonal().norm()};
    Layer walls{.solid = true};
    for (const SharedPatch& surface : shape.surfaces) {
        if (model.faces[surface->face].part == start.part) {
            walls.patches.push_back(surface);
        }
    }
    const std::optional<Hit> exit = pick({.layers = {walls}}, ray);
    if (!exit) {
        return std::nullopt;
    }
    return NearestPointSearch(model).nearestOn(exit->face, exit->position).position;
}

} // namespace selvage
