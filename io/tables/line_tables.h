#pragma once

#include "core/results/solution.h"
#include "io/tables/table.h"

namespace selvage {

/// Each line's ends and length, and for a potential its values at the ends.
[[nodiscard]] Table lineTable(const Solution& solution);
/// Four rows for each line: its membrane stress, its bending stress, and their sum at either end.
[[nodiscard]] Table lineStressTable(const Solution& solution);

} // namespace selvage
