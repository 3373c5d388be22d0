#pragma once

#include "app/options.h"
#include "core/results/solution.h"

namespace selvage {

/// The file named on the command line, with the flags applied over its settings.
struct CommandInput {
    /// For a bare model, one with no material and no conditions.
    Study study;
    bool isStudy = false;
    std::filesystem::path modelFile;
    bool changedByFlags = false;
};

struct TimedModel {
    /// In millimetres.
    Model model;
    double seconds = 0;

    void addImportTime(Summary& summary) const;
};

/// Also checks the files that the command is to write, so that no work is wasted. Throws InputError.
[[nodiscard]] CommandInput readInput(const Options& options);

[[nodiscard]] TimedModel importInput(const CommandInput& input);

} // namespace selvage
