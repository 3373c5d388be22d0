#include "core/geometry/ground_faces.h"

#include "core/spline/spline_edit.h"
#include "core/spline/spline_fit.h"

#include <cmath>
#include <numbers>

namespace selvage {
namespace {

/// In radii of the disc. What the works move falls off at least as the inverse of the distance.
constexpr double groundReach = 1000;
/// Of a radius. The pieces of a fit this close join as smoothly as one curve.
constexpr double circleFit = 1e-9;

/// From the angle zero on, with the angle as its parameter.
NurbsCurve unitArc(double angle) {
    return fitCurve([](double t) { return Vec2(std::cos(t), std::sin(t)); }, {0, angle},
                    Vec2::Constant(circleFit));
}

NurbsCurve unitCircle() {
    NurbsCurve circle = unitArc(2 * std::numbers::pi);
    circle.controlPoints.back() = circle.controlPoints.front();
    return circle;
}

/// Turns a curve of (radius, height), in radii of the disc, about the disc's axis.
Face turnedAbout(const GroundDisc& disc, const NurbsCurve& profile, SurfaceKind kind, int self) {
    const NurbsCurve turn = unitCircle();
    Face face{{{turn.knots, profile.knots}, {}}};
    for (const Vec3& p : profile.controlPoints) {
        for (const Vec3& t : turn.controlPoints) {
            const Vec3 point = disc.center + disc.radius * Vec3(t.x() * p.x(), t.y() * p.x(), p.y());
            face.surface.controlPoints.emplace_back(point.homogeneous());
        }
    }
    const Box2 box = face.surface.domain();
    const auto side = [&](const Vec2& from, const Vec2& to) {
        return NurbsCurve::line(pointIn(box, from), pointIn(box, to));
    };
    face.loops = {{{side({0, 0}, {1, 0}), EdgeKind::Open},
                   {side({1, 0}, {1, 1}), EdgeKind::Seam, self},
                   {side({1, 1}, {0, 1}), EdgeKind::Pole},
                   {side({0, 1}, {0, 0}), EdgeKind::Seam, self}}};
    face.kind = kind;
    face.role = FaceRole::Distant;
    return face;
}

} // namespace

NurbsCurve rimOf(const GroundDisc& disc) {
    return mapped(unitCircle(), Eigen::Affine2d(Eigen::Scaling(disc.radius)));
}

Face levelFace(const GroundDisc& disc, bool facesUp) {
    const KnotVector across = KnotVector::uniform(1, {-disc.radius, disc.radius}, 1);
    Face face{{{across, across}, {}}};
    for (const double v : {-disc.radius, disc.radius}) {
        for (const double u : {-disc.radius, disc.radius}) {
            face.surface.controlPoints.emplace_back(
                (disc.center + Vec3(u, facesUp ? v : -v, 0)).homogeneous());
        }
    }
    face.kind = SurfaceKind::Plane;
    face.role = FaceRole::Ground;
    return face;
}

std::vector<Face> distantFaces(const GroundDisc& disc) {
    constexpr int ring = 0;
    constexpr int dome = 1;
    const NurbsCurve outwards = fitCurve([](double t) { return Vec2(std::exp(t), 0); },
                                         {0, std::log(groundReach)}, Vec2::Constant(circleFit));
    NurbsCurve upwards = mapped(unitArc(std::numbers::pi / 2), Eigen::Affine2d(Eigen::Scaling(groundReach)));
    upwards.controlPoints.back().x() = 0;
    std::vector faces{turnedAbout(disc, outwards, SurfaceKind::Plane, ring),
                      turnedAbout(disc, upwards, SurfaceKind::Sphere, dome)};
    TrimCurve& horizon = faces[ring].loops[0][2];
    TrimCurve& foot = faces[dome].loops[0][0];
    horizon.kind = foot.kind = EdgeKind::Shared;
    horizon.neighbor = dome;
    foot.neighbor = ring;
    return faces;
}

} // namespace selvage
