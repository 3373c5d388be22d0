#pragma once

#include "core/results/solution.h"

#include <optional>

namespace selvage {

/// The least strength factor on the boundary, clear of singular edges and each part by its own material;
/// nothing if none has a rock's strength. It has an uncertainty only if a peak or a hot spot is as weak,
/// since the error of the stress is known nowhere else.
[[nodiscard]] std::optional<Peak> leastStrengthFactor(const Solution& solution);

} // namespace selvage
