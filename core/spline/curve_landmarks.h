#pragma once

#include "core/spline/nurbs_curve.h"

#include <vector>

namespace selvage {

/// The knots at which a curve's derivative jumps, in increasing order.
[[nodiscard]] std::vector<double> kinksOf(const NurbsCurve& curve);

/// The parameters at which one coordinate turns back by more than `noise`, in increasing order.
[[nodiscard]] std::vector<double> turningPoints(const NurbsCurve& curve, int coordinate, double noise);

/// The parameter at which a coordinate that is monotone over `range` takes a value; the nearer end if it
/// never does.
[[nodiscard]] double parameterWhere(const NurbsCurve& curve, Interval range, int coordinate, double value);

} // namespace selvage
