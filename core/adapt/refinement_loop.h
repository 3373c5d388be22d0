#pragma once

#include "core/adapt/refinement.h"
#include "core/estimate/error_estimate.h"
#include "core/geometry/measures.h"
#include "core/results/solution.h"

#include <functional>
#include <memory>
#include <optional>

namespace selvage {

/// One discretisation, solved.
struct Pass {
    std::shared_ptr<BoundarySystem> system;
    Eigen::VectorXd unknowns;
    ErrorEstimate estimate;
    /// If only some functions have a matrix: the last system that had one for all.
    std::shared_ptr<BoundarySystem> whole;
    /// Those of LoopSettings::otherCases, on the same system.
    std::vector<Pass> otherCases;
    /// The spanCorrections(), which belong to the solution.
    std::vector<std::vector<Eigen::MatrixXd>> corrections;
    /// It is only there to be looked at while the first basis is solved, and confirms nothing.
    bool isSketch = false;

    /// The system that can be solved for other loads.
    [[nodiscard]] const std::shared_ptr<BoundarySystem>& wholeSystem() const {
        return whole ? whole : system;
    }
};

/// The pass itself, or one of its other cases, counted from 1.
[[nodiscard]] auto& caseOf(std::convertible_to<const Pass&> auto& pass, int index) {
    return index == 0 ? pass : pass.otherCases[index - 1];
}

/// How a pass measures up to what is wanted.
struct Verdict {
    /// The worst of the errors that count, each over its tolerance. One or less is good enough.
    double excess = 0;
    Needs needs;
    /// For the history.
    double energy = 0;
    double peak = 0;
    /// Asks for another pass even if the errors that count are small enough.
    bool wantsMore = false;
    /// For the history, too.
    double regularPeak = 0;
    std::optional<double> peakUncertainty;
    /// The error with the greatest excess, as a clause that gives its figure and its limit.
    std::string shortfall;
    /// What is reported in place of the field's error, if anything.
    std::optional<double> estimatedError;
};

/// Other loads on the same supports.
struct OtherCase {
    /// It must outlive the loop.
    const Problem* problem = nullptr;
    /// If the loads are a sum of those of the cases before it, the factor of each. Otherwise it is empty.
    Eigen::VectorXd mix;
};

/// Loads that depend on the solution, as a mode's do, with the unknowns that they give.
struct FoundCase {
    /// It must last until the next are found.
    const Problem* problem = nullptr;
    Eigen::VectorXd unknowns;
};

struct LoopSettings {
    DiscretizationSettings discretization;
    /// If not empty, these are solved on, once.
    std::vector<FaceGrid> grids;
    /// If set, the loop starts from this factored system.
    std::shared_ptr<BoundarySystem> start;
    std::optional<double> memoryLimit;
    /// If set, it receives the condition number of the last system.
    double* conditionNumber = nullptr;
    std::function<Verdict(const Pass&)> judge;
    /// Called after `judge` if another pass will follow.
    std::function<void()> onRefine;
    /// The problem's classifyEdges(), if they are at hand.
    std::shared_ptr<const ModelEdges> edges;
    std::vector<OtherCase> otherCases;
    /// Every pass is collocated.
    bool atPoints = false;
    /// `memoryLimit` is then that of each rank.
    const Team* team = &Team::alone();
    const RefinementPolicy* policy = &usualPolicy();
    /// Those of the problem's model, if they are at hand.
    std::shared_ptr<const ModelMeasures> measures;
    /// If set, the cases of each pass are those that this finds on its factored system. Its second argument
    /// is the tolerance of a linear solve. The loop's own problem then gives only the supports.
    std::function<std::vector<FoundCase>(const BoundarySystem&, double)> findCases;
};

/// Solves, estimates and refines until the verdict is good or no more can be done, and returns the last pass,
/// or nothing if it had been released for a finer one that failed. Fills in the summary's unknowns,
/// estimate, outcome, history, times and memory, and warns if the accuracy was not met. Throws InputError if
/// even the first pass would not fit in memory.
std::optional<Pass> solveAdaptively(const Problem& problem, LoopSettings settings, Summary& summary,
                                    const Progress& progress);

/// Judges a pass by its field and its energy.
[[nodiscard]] Verdict verdictOn(const ErrorEstimate& estimate, double fieldTolerance, double energyTolerance);

/// What meets the needs of all the verdicts. Its other figures are those of the one that is furthest from
/// good.
[[nodiscard]] Verdict together(const std::vector<Verdict>& verdicts);

/// Needs in proportion to each span's part in the field's and the energy's error, over their tolerances.
[[nodiscard]] Needs needsOf(const ErrorEstimate& estimate, double fieldTolerance, double energyTolerance);

} // namespace selvage
