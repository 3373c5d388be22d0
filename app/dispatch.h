#pragma once

#include "app/options.h"

namespace selvage {

/// Runs a command line that draws nothing, and returns the exit status.
[[nodiscard]] int runWithoutDrawing(const Options& options);

} // namespace selvage
