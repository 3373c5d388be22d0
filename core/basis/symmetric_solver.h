#pragma once

#include "core/basis/sparse_forms.h"

#include <functional>

namespace selvage {

/// Solves with a matrix that has been factored.
using SymmetricSolver = std::function<Eigen::MatrixXd(const Eigen::MatrixXd& rightSides)>;

/// The matrix must be positive definite.
[[nodiscard]] SymmetricSolver factorSymmetric(const SparseMatrix& matrix);

} // namespace selvage
