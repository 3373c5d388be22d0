#pragma once

#include "core/basis/extrapolation.h"
#include "core/progress.h"

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace selvage {

struct ReproduceOptions {
    std::string name;
    /// Each of these narrows or changes a study; one that a study has no use for is refused.
    std::vector<double> trims;
    std::optional<int> degree;
    std::optional<double> size;
    std::optional<double> accuracy;
    std::optional<Stabilization> stabilization;
    /// A PNG, JPEG, SVG or PDF file; none if empty. It needs no display.
    std::filesystem::path plot;
    bool json = false;
};

/// The studies' names and what each shows, one to a line, for the help.
[[nodiscard]] std::string describeReproducibleStudies();

/// Runs one of the paper's studies and writes its table to `out`, as CSV or as one JSON object.
/// Warnings go to `log`. Throws InputError, SolveError or Cancelled.
void reproduce(const ReproduceOptions& options, std::ostream& out, std::ostream& log,
               const Progress& progress = {});

} // namespace selvage
