#include "core/linalg/team.h"

#include "core/linalg/dense_lu.h"

#include <memory>

namespace selvage {

const Team& Team::alone() {
    static const Team team;
    return team;
}

Iteration Team::iteration(LinearMap matrix, LinearMap preconditioner) const {
    const auto whole = [this](LinearMap term) {
        return [this, term = std::move(term)](const Eigen::VectorXd& x) { return summed(term(x)); };
    };
    return std::bind_front(&KrylovSolver::improve,
                           KrylovSolver(whole(std::move(matrix)), whole(std::move(preconditioner))));
}

Factors Team::factor(int unknowns, const EquationSource& equations, const Progress& progress) const {
    const auto lu = std::make_shared<DenseLuIn<double>>(summed(equations(0, unknowns)), progress);
    return [lu](Form form, Eigen::VectorXd x) {
        lu->solve(flipped(form), x);
        return x;
    };
}

} // namespace selvage
