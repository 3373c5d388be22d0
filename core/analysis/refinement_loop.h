#pragma once

#include "core/analysis/error_estimate.h"
#include "core/analysis/refinement.h"

#include <functional>
#include <memory>
#include <optional>

namespace selvage {

/// One discretisation, solved.
struct Pass {
    std::shared_ptr<CollocationSystem> system;
    Eigen::VectorXd unknowns;
    ErrorEstimate estimate;
};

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
};

struct LoopSettings {
    DiscretizationSettings discretization;
    /// If not empty, these are solved on, once.
    std::vector<FaceGrid> grids;
    /// If set, the loop starts from this factored system.
    std::shared_ptr<CollocationSystem> start;
    std::optional<double> memoryLimit;
    /// If set, it receives the condition number of the last system.
    double* conditionNumber = nullptr;
    std::function<Verdict(const Pass&)> judge;
    /// Called after `judge` if another pass will follow.
    std::function<void()> onRefine;
};

/// Solves, estimates and refines until the verdict is good or no more can be done, and returns the last pass,
/// or nothing if it had been released for a finer one that failed. Fills in the summary's unknowns,
/// estimate, outcome, history, times and memory, and warns if the accuracy was not met. Throws InputError if
/// even the first pass would not fit in memory.
std::optional<Pass> solveAdaptively(const Problem& problem, LoopSettings settings, Summary& summary,
                                    const Progress& progress);

/// Needs in proportion to each span's part in the field's and the energy's error, over their tolerances.
[[nodiscard]] Needs needsOf(const ErrorEstimate& estimate, double fieldTolerance, double energyTolerance);

} // namespace selvage
