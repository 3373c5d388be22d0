#pragma once

#include "app/command_input.h"

#include <functional>

namespace selvage {

class Team;

/// Writes the outputs that need Qt and VTK.
using SolutionDrawer = std::function<void(const Solution&)>;

/// The ranks that run a command together.
struct Job {
    const Team* team = nullptr;
    /// The bytes that each may take.
    double memory = 0;
};

/// Of several ranks, only the first prints and writes.
[[nodiscard]] int runSolve(const Options& options, const CommandInput& input, const SolutionDrawer& draw = {},
                           const std::optional<Job>& job = {});

/// Prints the warnings and how far to trust a result, with any further remark, and returns the exit status.
[[nodiscard]] int conclude(const Options& options, const Summary& summary, double accuracy,
                           const std::string& remark = {});

} // namespace selvage
