#pragma once

#include "core/results/overstressed_rock.h"
#include "io/tables/table.h"

namespace selvage {

/// overstressedRock(), which takes about a second, but only if the strength factor falls below 1 on a wall.
[[nodiscard]] std::optional<OverstressedRock> overstressedRockToList(const Solution& solution);

/// No rows if there is no such rock.
[[nodiscard]] Table overstressedRockTable(const Solution& solution,
                                          const std::optional<OverstressedRock>& rock);

/// What an elastic analysis of the ground leaves out. Empty for a study of anything else.
[[nodiscard]] std::string elasticGroundRemark(const Study& study);

} // namespace selvage
