#pragma once

#include "core/linalg/team.h"

namespace selvage {

/// All the ranks of the job. PETSc must be running.
class MpiTeam final : public Team {
public:
    MpiTeam();

    [[nodiscard]] int size() const override { return size_; }
    [[nodiscard]] int rank() const override { return rank_; }
    /// Throws std::runtime_error if the ranks give different numbers of values.
    void sum(std::span<double> values) const override;
    [[nodiscard]] Iteration iteration(LinearMap matrix, LinearMap preconditioner) const override;
    [[nodiscard]] Factors factor(int unknowns, const EquationSource& equations,
                                 const Progress& progress) const override;

    /// Those that share this one's machine, itself included.
    [[nodiscard]] int ranksHere() const { return ranksHere_; }

private:
    int size_ = 1;
    int rank_ = 0;
    int ranksHere_ = 1;
};

} // namespace selvage
