#pragma once

#include "core/basis/face_basis.h"

#include <vector>

namespace selvage {

/// How hard trimming is on one face's basis.
struct BasisQuality {
    int stable = 0;
    int degenerate = 0;
    int exterior = 0;
    /// The least share of a support that is inside, exterior functions aside.
    double smallestShare = 1;
    /// The largest magnitude of an extrapolation weight; 0 if nothing is absorbed.
    double largestWeight = 0;
    /// The largest extrapolationDistance().
    double largestDistance = 0;
    /// Of interpolation at the collocation points, in the 1-norm; infinite if that is singular.
    double extendedCondition = 1;
    double conventionalCondition = 1;
    /// What extension needed.
    FaceTreatment treatment = FaceTreatment::Untrimmed;
};

/// Measures a face's basis with and without extension. It builds whichever of the two `basis` is not, which
/// for a conventional one is the default.
[[nodiscard]] BasisQuality assessBasis(const Face& face, const FaceBasis& basis);

/// The largest magnitude of an extrapolation weight; 0 if nothing is absorbed.
[[nodiscard]] double largestWeight(const FaceBasis& basis);

/// How far an absorbed function's anchor lies outside its donor span, in lengths of that span. With no donor
/// span, how far it lies from the nearest anchor that absorbs it, in mean span lengths of its own support.
[[nodiscard]] double extrapolationDistance(const FaceBasis& basis, int function);

/// A kept function's column of the extension matrix, without the function itself: each degenerate function
/// that it absorbed, and the weight.
[[nodiscard]] std::vector<ExtensionWeight> absorbedBy(const FaceBasis& basis, int function);

} // namespace selvage
