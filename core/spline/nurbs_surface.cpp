#include "core/spline/nurbs_surface.h"

namespace selvage {

SurfaceLine::SurfaceLine(const NurbsSurface& surface, double u)
    : surface_(&surface), spanU_(surface.knots[0].findSpan(u)),
      alongU_(surface.knots[0].evaluate(spanU_, u)) {}

SurfacePoint SurfaceLine::at(double v) {
    const std::array<KnotVector, 2>& knots = surface_->knots;
    const int spanV = knots[1].findSpan(v);
    for (int j = 0; j <= knots[1].degree() && spanV != spanV_; ++j) {
        const int first =
            (spanV - knots[1].degree() + j) * knots[0].functionCount() + spanU_ - knots[0].degree();
        Eigen::Vector4d row = Eigen::Vector4d::Zero();
        Eigen::Vector4d rowSlope = row;
        for (int i = 0; i <= knots[0].degree(); ++i) {
            row += alongU_.value[i] * surface_->controlPoints[first + i];
            rowSlope += alongU_.derivative[i] * surface_->controlPoints[first + i];
        }
        points_[j] = row;
        slopes_[j] = rowSlope;
    }
    spanV_ = spanV;
    const BasisValues alongV = knots[1].evaluate(spanV, v);
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    Eigen::Vector4d du = sum;
    Eigen::Vector4d dv = sum;
    for (int j = 0; j <= knots[1].degree(); ++j) {
        sum += alongV.value[j] * points_[j];
        du += alongV.value[j] * slopes_[j];
        dv += alongV.derivative[j] * points_[j];
    }
    const double inverse = 1 / sum.w();
    const Vec3 position = inverse * sum.head<3>();
    return {position, inverse * (du.head<3>() - du.w() * position),
            inverse * (dv.head<3>() - dv.w() * position)};
}

SurfacePoint NurbsSurface::evaluate(const Vec2& uv) const {
    return SurfaceLine(*this, uv.x()).at(uv.y());
}

Box2 NurbsSurface::domain() const {
    return {Vec2(knots[0].domain().from, knots[1].domain().from),
            Vec2(knots[0].domain().to, knots[1].domain().to)};
}

Vec3 NurbsSurface::normal(const Vec2& uv) const {
    // Tangents this unequal, over the whole domain, mark a pole: their cross product is rounding noise.
    constexpr double poleRatio = 1e-6;
    constexpr double stepInside = 1e-4;
    const Box2 box = domain();
    const SurfacePoint point = evaluate(uv);
    const double reach = point.du.norm() * box.sizes().x() + point.dv.norm() * box.sizes().y();
    if (point.areaVector().norm() * box.volume() > poleRatio * reach * reach) {
        return point.areaVector().normalized();
    }
    return evaluate(uv + stepInside * (box.center() - uv)).areaVector().normalized();
}

} // namespace selvage
