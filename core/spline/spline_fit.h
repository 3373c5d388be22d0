#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace selvage {

/// The ends of a parameter's range and, in increasing order between them, where a function is not smooth.
using Breaks = std::vector<double>;

/// The ends of a range, and the knots that lie clear of them inside it.
[[nodiscard]] Breaks breaksIn(Interval range, const std::vector<double>& knots);

/// Polynomial pieces that follow a function in its own parameter, to a tolerance in each coordinate.
/// The degree is the lowest, up to 8, that needs only a few pieces.
[[nodiscard]] NurbsCurve fitCurve(const std::function<Vec2(double)>& function, const Breaks& breaks,
                                  const Vec2& tolerance);

struct SurfaceFit {
    NurbsSurface surface;
    /// The largest distance found between the surface and the function. It passes the tolerance only if the
    /// function is not smooth between its breaks.
    double error = 0;
};

/// The same for a surface, with a degree for each direction.
[[nodiscard]] SurfaceFit fitSurface(const std::function<Vec3(const Vec2&)>& function,
                                    const std::array<Breaks, 2>& breaks, double tolerance);

} // namespace selvage
