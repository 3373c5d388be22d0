#pragma once

#include "core/geometry/model.h"

namespace selvage {

/// The knots of one direction at which the parametrisation's first derivative jumps, or, at a multiple knot,
/// its second. The jumps are measured, since a knot's multiplicity only says what could happen.
[[nodiscard]] std::vector<Crease> findCreases(const NurbsSurface& surface, int direction);

/// What the joints of one direction cost the analysis: 2 for a crease in the first derivative, 1 for one in
/// the second, and a fraction for a jump too slight to be listed.
[[nodiscard]] double jointRoughness(const NurbsSurface& surface, int direction);

/// The point at t along a direction, and at a fraction of the domain across it.
[[nodiscard]] SurfacePoint pointOnLine(const NurbsSurface& surface, int direction, double t, double across);

} // namespace selvage
