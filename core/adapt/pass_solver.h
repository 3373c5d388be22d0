#pragma once

#include "core/adapt/next_step.h"
#include "core/adapt/refinement_loop.h"

namespace selvage {

/// The stiffest material over the softest. A stiff part on a soft one strains by only the inverse of this of
/// what it moves, so whatever is solved for must be this much more exact.
[[nodiscard]] double contrastOf(const Problem& problem);

/// Builds and solves the passes of one problem, and adds their times to `seconds`.
class PassSolver {
public:
    /// It keeps references to all but the edges.
    PassSolver(const Problem& problem, const LoopSettings& settings, const ModelEdges& edges,
               StageSeconds& seconds, const Progress& progress);

    /// Faces whose grids have not changed keep the bases that they had `before`.
    [[nodiscard]] Discretization discretize(const std::vector<FaceGrid>& grids, const Method& method,
                                            const Discretization* before = nullptr) const;

    [[nodiscard]] Pass solve(Discretization discretization, const Method& method) const;
    /// The system is factored already.
    [[nodiscard]] Pass solve(std::shared_ptr<BoundarySystem> system) const;
    /// Solves only for the active functions. The others keep the fields of the last pass, and the
    /// estimate keeps its totals.
    [[nodiscard]] Pass solveLocally(const Pass& last, Discretization discretization, const Method& method,
                                    ActiveSet active) const;
    /// Integrates a matrix for the active functions alone too, but then corrects the whole field with the
    /// last factors, and estimates its error afresh.
    [[nodiscard]] Pass solveOnTwoLevels(const Pass& last, Discretization discretization, const Method& method,
                                        ActiveSet active) const;

private:
    /// The first step of those two. The pass has its unknowns.
    [[nodiscard]] Pass solveActive(const Pass& last, Discretization discretization, const Method& method,
                                   ActiveSet active) const;
    void prepare(BoundarySystem& system) const;
    /// The loop's own problem, and then its other cases.
    [[nodiscard]] std::vector<OtherCase> givenCases() const;
    [[nodiscard]] std::vector<std::vector<FaceResidual>>
    residualsOf(const std::vector<LoadedField>& solutions, const BoundarySystem& system,
                const Samples& samples) const;
    /// Corrects a solution for the errors of its matrix, and estimates its error. Its residuals follow it.
    void settle(const Problem& problem, Pass& pass, const Samples& samples,
                std::vector<FaceResidual>& residuals) const;
    /// The first way to do so for Galerkin equations, which costs no more integrals. False if it does not
    /// converge.
    [[nodiscard]] bool settleByResiduals(const Problem& problem, Pass& pass, const Samples& samples,
                                         std::vector<FaceResidual>& residuals) const;
    /// Recovers the stresses, and then estimates the error. `left` is what defect correction may have left.
    void recoverAndEstimate(const Problem& problem, Pass& pass, const Samples& samples,
                            std::vector<FaceResidual>& residuals, double left) const;
    /// Settles each case of a pass. Those that are no sum of others have their unknowns.
    void settleCases(Pass& pass, const std::vector<OtherCase>& cases) const;

    const Problem* problem_;
    const LoopSettings* settings_;
    std::vector<FaceEdges> edges_;
    StageSeconds* seconds_;
    const Progress* progress_;
};

} // namespace selvage
