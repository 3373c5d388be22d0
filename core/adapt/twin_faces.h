#pragma once

#include "core/adapt/refinement.h"

namespace selvage {

// The two sides of a joint share one basis, span for span and function for function. The earlier face leads.

/// The face whose basis this one takes: itself, or its twin.
[[nodiscard]] int leaderOf(const Model& model, int face);

/// Gives each face that follows the basis of its leader.
void copyToTwins(Discretization& discretization, const Model& model);

/// Hands the needs of each face that follows to its leader. Both are then involved wherever either was.
[[nodiscard]] Needs pooledOnLeaders(Needs needs, const Model& model);

} // namespace selvage
