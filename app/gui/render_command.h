#pragma once

#include "app/options.h"

namespace selvage {

/// Runs `render`, or `solve` with a picture or a report.
[[nodiscard]] int runRender(const Options& options);

} // namespace selvage
