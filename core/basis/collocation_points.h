#pragma once

#include "core/basis/spline_hierarchy.h"

#include <vector>

namespace selvage {

/// A point for each of the kept functions.
///
/// Where the basis is an undisturbed tensor product these are the anchors, moved off the face's edges. Along
/// trimming curves and between levels they start from the anchors and are exchanged for Gauss points of the
/// cells until the determinant of the normalised collocation matrix stops growing. For plain polynomials
/// that criterion yields the Gauss points (Guo, Narayan, Yan and Zhou, 2018).
[[nodiscard]] std::vector<CollocationPoint> placePoints(const FaceBasis& basis,
                                                        const SplineHierarchy& hierarchy,
                                                        const TrimmedRegion& region,
                                                        const std::vector<int>& kept, BasisOptions options);

} // namespace selvage
