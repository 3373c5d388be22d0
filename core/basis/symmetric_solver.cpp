#include "core/basis/symmetric_solver.h"

#include <Eigen/SparseCholesky>
#include <memory>

namespace selvage {

SymmetricSolver factorSymmetric(const SparseMatrix& matrix) {
    // Keeps the factorisation alive on a basis that has been left unstable on purpose.
    constexpr double damping = 1e-12;
    const auto factors = std::make_shared<Eigen::SimplicialLDLT<SparseMatrix>>();
    factors->setShift(0, 1 + damping);
    factors->compute(matrix);
    return [factors](const Eigen::MatrixXd& rightSides) -> Eigen::MatrixXd {
        return factors->solve(rightSides);
    };
}

} // namespace selvage
