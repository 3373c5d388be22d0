#pragma once

#include "app/options.h"

namespace selvage {

/// Prints one of the paper's studies as CSV or JSON. It needs no display, even for a plot.
[[nodiscard]] int runReproduce(const Options& options);

} // namespace selvage
