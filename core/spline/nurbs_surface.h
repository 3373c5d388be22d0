#pragma once

#include "core/spline/knot_vector.h"

#include <array>
#include <vector>

namespace selvage {

struct SurfacePoint {
    Vec3 position;
    Vec3 du;
    Vec3 dv;

    /// The normal, as long as the area that a unit of parameter area covers.
    [[nodiscard]] Vec3 areaVector() const { return du.cross(dv); }
    [[nodiscard]] const Vec3& tangent(int direction) const { return direction == 0 ? du : dv; }
};

struct NurbsSurface {
    /// Along u, then along v.
    std::array<KnotVector, 2> knots;
    /// Homogeneous, (w x, w y, w z, w), with u running fastest.
    std::vector<Eigen::Vector4d> controlPoints;

    [[nodiscard]] SurfacePoint evaluate(const Vec2& uv) const;
    [[nodiscard]] Box2 domain() const;
    /// The unit normal du x dv. At a pole, the limit from inside the domain.
    [[nodiscard]] Vec3 normal(const Vec2& uv) const;
};

/// A line of constant u. Its points cost little more than those of a curve, while they stay in one span.
class SurfaceLine {
public:
    /// The surface must outlive it.
    SurfaceLine(const NurbsSurface& surface, double u);

    [[nodiscard]] SurfacePoint at(double v);

private:
    const NurbsSurface* surface_;
    int spanU_;
    BasisValues alongU_;
    /// The line's control points in the span that was last met, and their slopes along u.
    int spanV_ = -1;
    std::array<Eigen::Vector4d, maxSplineDegree + 1> points_;
    std::array<Eigen::Vector4d, maxSplineDegree + 1> slopes_;
};

} // namespace selvage
