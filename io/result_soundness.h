#pragma once

#include "core/results/solution.h"

namespace selvage {

/// Throws the InputError of a damaged result file.
void demandSoundResult(bool sound);

/// Throws it unless all fits that evaluating or listing the solution uses as an index or a size. Of its
/// variants and its heat, only how they fit with it is checked.
void checkRestored(const Solution& solution);

} // namespace selvage
