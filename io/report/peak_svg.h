#pragma once

#include "core/results/solution.h"

#include <string>

namespace selvage {

/// The decisive peak after each pass, with a bar for its uncertainty. Nothing if there are not two passes to
/// compare.
[[nodiscard]] std::string peakSvg(const Solution& solution);

} // namespace selvage
