#pragma once

#include "core/spline/knot_vector.h"

#include <vector>

namespace selvage {

struct CurvePoint {
    Vec2 position;
    Vec2 tangent;
};

/// A NURBS curve in a surface's parameter plane.
struct NurbsCurve {
    KnotVector knots;
    /// Homogeneous: (w u, w v, w).
    std::vector<Eigen::Vector3d> controlPoints;

    [[nodiscard]] static NurbsCurve line(const Vec2& from, const Vec2& to);

    [[nodiscard]] CurvePoint evaluate(double t) const;
    [[nodiscard]] Vec2 start() const { return evaluate(knots.domain().from).position; }
    [[nodiscard]] Vec2 end() const { return evaluate(knots.domain().to).position; }
};

} // namespace selvage
