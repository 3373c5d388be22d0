#pragma once

#include "core/basis/spline_hierarchy.h"

#include <optional>

namespace selvage {

/// Sets each function's class and inside share. Stable functions are kept, and the rest dropped for now.
void classifyFunctions(FaceBasis& basis, const SplineHierarchy& hierarchy, const TrimmedRegion& region);

/// The nearest span whose functions are all stable, unless it is too far or too small to extrapolate from.
[[nodiscard]] std::optional<int> findDonorSpan(const FaceBasis& basis, const SplineHierarchy& hierarchy,
                                               int function);

/// A degenerate function's row of the extension matrix: the tensor product of its univariate weights.
[[nodiscard]] std::vector<ExtensionWeight>
extrapolationWeights(const FaceBasis& basis, const SplineHierarchy& hierarchy, int function, int donorSpan);

/// Makes a function carry an unknown.
void keep(FaceBasis& basis, int function);

/// Numbers the kept functions and applies the extension matrix to each span's splines, giving its shapes.
/// Returns the kept functions in the order of their unknowns.
std::vector<int> applyExtensionMatrix(FaceBasis& basis);

/// The spans with cells that can be reached from a function's support in `steps` overlapping supports.
[[nodiscard]] std::vector<int> spansAround(const FaceBasis& basis, const SplineHierarchy& hierarchy,
                                           int function, int steps);

} // namespace selvage
