#pragma once

#include "core/basis/spline_hierarchy.h"

#include <Eigen/SparseCore>

#include <optional>
#include <span>

namespace selvage {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// The integrals of the products of a face's shapes, in the parameter plane.
[[nodiscard]] SparseMatrix gramMatrix(const FaceBasis& basis, const SplineHierarchy& hierarchy);

/// The values of a face's shapes (columns) at points (rows).
[[nodiscard]] SparseMatrix shapeValues(const FaceBasis& basis, std::span<const CollocationPoint> points);

/// The least pivot of a symmetric matrix's Cholesky factorisation; zero if it has none.
[[nodiscard]] double leastPivot(const SparseMatrix& symmetric);

/// Solves with a positive definite matrix.
[[nodiscard]] Eigen::MatrixXd solveSymmetric(const SparseMatrix& matrix, const Eigen::MatrixXd& rightSides);

/// Solves with any square matrix; nothing if it is singular.
[[nodiscard]] std::optional<Eigen::MatrixXd> solveSquare(const SparseMatrix& matrix,
                                                         const Eigen::MatrixXd& rightSides);

} // namespace selvage
