#include "io/cad/reprojection.h"

#include "io/cad/kernel_splines.h"
#include "io/cad/smooth_path.h"

#include <algorithm>

namespace selvage {
namespace {

/// A curve may stray from its edge by this share of the model's size.
constexpr double allowedStray = 1e-5;

/// The step in the parameter plane to the foot of a point, by Gauss-Newton. The damping holds the idle
/// parameter still at a pole.
Vec2 stepToward(const SurfacePoint& point, const Vec3& target, const ParameterScale& scale) {
    constexpr double damping = 1e-6;
    const Vec3 miss = target - point.position;
    const double uu = point.du.squaredNorm() + damping * scale.speed.x() * scale.speed.x();
    const double vv = point.dv.squaredNorm() + damping * scale.speed.y() * scale.speed.y();
    const double uv = point.du.dot(point.dv);
    const Vec2 slope(point.du.dot(miss), point.dv.dot(miss));
    return Vec2(vv * slope.x() - uv * slope.y(), uu * slope.y() - uv * slope.x()) / (uu * vv - uv * uv);
}

/// How far a curve lies to the side of its edge, within the surface. Slip along the edge and the edge's
/// height above the surface are left out, since no other curve would mend them.
double sidewaysStray(const NurbsCurve& curve, const BRepAdaptor_Curve& edge, const NurbsSurface& surface) {
    constexpr int samples = 11;
    double stray = 0;
    for (int i = 0; i < samples; ++i) {
        const double t = curve.knots.domain().at((i + 0.4) / samples);
        const SurfacePoint point = surface.evaluate(curve.evaluate(t).position);
        gp_Pnt position;
        gp_Vec tangent;
        edge.D1(t, position, tangent);
        const Vec3 side = point.areaVector().cross(toVec(tangent.XYZ())).normalized();
        stray = std::max(stray, std::abs(side.dot(toVec(position.XYZ()) - point.position)));
    }
    return stray;
}

} // namespace

std::optional<NurbsCurve> reprojected(const NurbsCurve& curve, const BRepAdaptor_Curve& edge,
                                      const NurbsSurface& surface, double modelSize) {
    constexpr int samples = 256;
    constexpr int newtonSteps = 4;
    // The surface is known only over the face's box, and is trusted this far beyond it.
    constexpr double margin = 0.02;
    const double stray = sidewaysStray(curve, edge, surface);
    if (!(stray > allowedStray * modelSize)) {
        return std::nullopt;
    }
    const ParameterScale scale = parameterScale(surface, modelSize);
    const Box2 box = surface.domain();
    const Box2 trusted(box.min() - margin * box.sizes(), box.max() + margin * box.sizes());
    std::vector<Vec2> feet;
    for (const double t : sampleParameters(curve.knots, samples)) {
        const Vec3 target = toVec(edge.Value(t).XYZ());
        Vec2 uv = curve.evaluate(t).position;
        Vec2 step;
        for (int i = 0; i < newtonSteps; ++i) {
            step = stepToward(surface.evaluate(uv), target, scale);
            uv += step;
        }
        if (!trusted.contains(uv) || scale.length(step) > 0.1 * stray) {
            return std::nullopt;
        }
        feet.push_back(uv);
    }
    return smoothPath(feet, scale.tolerance);
}

} // namespace selvage
