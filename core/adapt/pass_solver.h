#pragma once

#include "core/adapt/next_step.h"
#include "core/adapt/refinement_loop.h"

namespace selvage {

/// Builds and solves the passes of one problem, and adds their times to `seconds`.
class PassSolver {
public:
    /// It keeps references to all but the edges.
    PassSolver(const Problem& problem, const LoopSettings& settings, const ModelEdges& edges,
               StageSeconds& seconds, const Progress& progress);

    /// Faces whose grids have not changed keep the bases that they had `before`.
    [[nodiscard]] Discretization discretize(const std::vector<FaceGrid>& grids, const Method& method,
                                            const Discretization* before = nullptr) const;

    /// Not so for modes and zones of contact, which are found with the whole matrix, before any correction.
    [[nodiscard]] bool hasGivenLoads() const { return !settings_->findCases && !problem_->isCoupled(); }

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

    const Problem* problem_;
    const LoopSettings* settings_;
    std::vector<FaceEdges> edges_;
    StageSeconds* seconds_;
    const Progress* progress_;
};

} // namespace selvage
