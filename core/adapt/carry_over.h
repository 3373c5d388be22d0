#pragma once

#include "core/formulation/boundary_system.h"

namespace selvage {

/// A solution of one system as unknowns of another, which is Galerkin's and has the same reaction scales. A
/// face whose grid has changed gets the nearest field that its new basis holds.
[[nodiscard]] Eigen::VectorXd carryOver(const Problem& problem, const BoundarySystem& from,
                                        const Eigen::VectorXd& unknowns, const BoundarySystem& to);

/// For each span of a finer basis on the same face, the one that its middle lies in.
[[nodiscard]] std::vector<int> parentSpans(const FaceBasis& coarser, const FaceBasis& finer);

/// Polynomials of one frame (a column each) in the terms of another, whose degree is no lower.
[[nodiscard]] Eigen::MatrixXd restrictedPolynomials(const Eigen::MatrixXd& polynomials, int degree,
                                                    const Box2& frame, int newDegree, const Box2& newFrame);

} // namespace selvage
