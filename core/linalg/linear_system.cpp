#include "core/linalg/linear_system.h"

#include "core/linalg/dense_system.h"

#include <limits>

namespace selvage {

std::unique_ptr<LinearSystem> assemble(const BlockMatrix& matrix, const Progress& progress,
                                       std::optional<Storage> /*storage*/) {
    return std::make_unique<DenseSystem>(matrix, progress);
}

double estimateMemory(int points, int components) {
    const double n = static_cast<double>(points) * components;
    return 2 * sizeof(float) * n * n + 2 * sizeof(double) * n * KrylovSolver::directionLimit;
}

double conditionNumber(const BlockMatrix& matrix, const Correction& correction) {
    Eigen::MatrixXd sum = assembleTransposed(matrix, {}).transpose().cast<double>();
    for (const MatrixEntry& entry : correction.entries) {
        sum(entry.row, entry.column) += entry.value;
    }
    for (Eigen::Index k = 0; k < correction.left.cols(); ++k) {
        sum.noalias() += correction.left.col(k) * correction.right.col(k).transpose();
    }
    const auto norm = [&] { return sum.cwiseAbs().colwise().sum().maxCoeff(); };
    const double forward = norm();
    return invert(sum) ? forward * norm() : std::numeric_limits<double>::infinity();
}

} // namespace selvage
