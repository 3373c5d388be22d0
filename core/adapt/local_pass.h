#pragma once

#include "core/adapt/refinement_loop.h"

namespace selvage {

/// What a pass that keeps the last factors must solve for on a finer basis: the spans that its goals name,
/// those that have changed, and those beside these. It is the whole if that is more than the share
/// `mostActive`.
[[nodiscard]] ActiveSet activeFor(const Pass& last, const Discretization& finer, const Needs& needs,
                                  double mostActive);

} // namespace selvage
