#pragma once

#include "core/spline/nurbs_curve.h"

#include <optional>
#include <vector>

namespace selvage {

/// A cubic spline of nearly even speed, with no kink, through the ends of a dense run of points and close to
/// the rest: within `tolerance` in each coordinate if it can be, else within ten times that, else nothing.
[[nodiscard]] std::optional<NurbsCurve> smoothPath(const std::vector<Vec2>& points, const Vec2& tolerance);

/// Parameters that include the ends: `least` equal steps, made finer where knots crowd.
[[nodiscard]] std::vector<double> sampleParameters(const KnotVector& knots, int least);
[[nodiscard]] std::vector<Vec2> samplePoints(const NurbsCurve& curve, int least);

} // namespace selvage
