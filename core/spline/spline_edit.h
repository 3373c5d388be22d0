#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// The same spline in the same parameters, with open knots on another domain. Beyond the old domain its end
/// pieces carry on.
[[nodiscard]] NurbsCurve restricted(const NurbsCurve& curve, Interval domain);
[[nodiscard]] NurbsSurface restricted(const NurbsSurface& surface, const Box2& domain);

/// The curve run backwards.
[[nodiscard]] NurbsCurve reversed(NurbsCurve curve);

/// The surface with -u in place of u, which turns its normal round.
[[nodiscard]] NurbsSurface mirrored(NurbsSurface surface);

[[nodiscard]] NurbsCurve mapped(NurbsCurve curve, const Eigen::Affine2d& map);

} // namespace selvage
