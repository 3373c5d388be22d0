#pragma once

#include "core/basis/face_basis.h"
#include "core/geometry/trimmed_region.h"

#include <array>
#include <vector>

namespace selvage {

/// A span's place among the B-splines of its own level.
struct SpanSplines {
    /// Its index in each of the level's knot vectors.
    std::array<int, 2> knotSpan{};
    /// The span's functions (columns) in the level's B-splines (rows, u running fastest).
    Eigen::MatrixXd coefficients;
    /// The integrals of the products of spanTerms() over the trimmed span, in the parameter plane.
    Eigen::MatrixXd termProducts;
};

/// What the steps of buildBasis() know beyond the finished basis.
struct SplineHierarchy {
    /// The knots along u and v of each level; each halves the spans of the one before.
    std::vector<std::array<KnotVector, 2>> levels;
    /// One for each of FaceBasis::spans.
    std::vector<SpanSplines> spans;
    /// For each of FaceBasis::functions, the spans with cells on which it does not vanish.
    std::vector<std::vector<int>> spansOfFunction;
    /// So many functions, at the end of the list, are copies of others on a part of the support that lacks
    /// the anchor.
    int copies = 0;
};

/// Fills in a basis's spans, their cells and the conventional functions, which are truncated hierarchical
/// B-splines (Giannelli, Juettler and Speleers, 2012) if the grid has refinements. Classifies nothing.
[[nodiscard]] SplineHierarchy buildSplines(FaceBasis& basis, const Face& face, const TrimmedRegion& region);

/// The same, but no span or function reaches across a slot: each side has a copy of its own.
[[nodiscard]] SplineHierarchy buildSeparateSplines(FaceBasis& basis, const Face& face,
                                                   const TrimmedRegion& region);

} // namespace selvage
