#pragma once

#include "core/results/solution.h"
#include "io/tables/table.h"

namespace selvage {

/// The forces and moments, or the flows: a row for each condition.
[[nodiscard]] Table reactionTable(const Solution& solution);
/// The same for each face of each support, with moments about that face's centroid.
[[nodiscard]] Table faceReactionTable(const Solution& solution);
/// The same for each of Summary::joints.
[[nodiscard]] Table jointReactionTable(const Solution& solution);

/// Whether the summary's imbalance means anything. Around a void nothing has to balance.
[[nodiscard]] bool hasImbalance(const Solution& solution);

} // namespace selvage
