#pragma once

#include "core/results/solution.h"

#include <span>
#include <string>

namespace selvage {

/// The estimated error against the unknowns on logarithmic axes, with a line at the target. Nothing if
/// there are not two passes to compare.
[[nodiscard]] std::string convergenceSvg(std::span<const RefinementPass> history, double accuracy);

} // namespace selvage
