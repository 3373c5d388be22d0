#pragma once

#include "core/results/solution.h"

#include <optional>

namespace selvage {

/// The least Mohr-Coulomb strength factor on the boundary, clear of singular edges; nothing if the material
/// has no such strength. It has an uncertainty only if a peak or a hot spot is as weak, since the error of
/// the stress is known nowhere else.
[[nodiscard]] std::optional<Peak> leastStrengthFactor(const Solution& solution);

} // namespace selvage
