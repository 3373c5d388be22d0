#pragma once

#include "core/basis/spline_hierarchy.h"

#include <vector>

namespace selvage {

/// Deals with the degenerate functions that found no donor span, as on thin rings, ribs and cusps.
///
/// From the largest to the smallest, each joins nearby kept functions with the least weights that preserve
/// polynomials of the full degree. One for which no moderate weights exist is kept. Functions that the face
/// is too narrow to tell apart are then merged, which preserves constants.
void extendAlgebraically(FaceBasis& basis, const SplineHierarchy& hierarchy, std::vector<int> orphans);

/// Scales the shapes of kept degenerate functions, which may be tiny on the face, to the size of the rest.
void normalizeShapes(FaceBasis& basis, const SplineHierarchy& hierarchy);

} // namespace selvage
