#pragma once

#include "core/basis/spline_hierarchy.h"

namespace selvage {

/// Replaces each shape that is nearly a combination of others by what sets it apart from them, and gives all
/// shapes one height. The space stays the same. Galerkin equations square a basis's condition number, and
/// would otherwise lose such a difference, or a low shape, to single precision.
void makeShapesDistinct(FaceBasis& basis, const SplineHierarchy& hierarchy);

} // namespace selvage
