#pragma once

#include "core/basis/extrapolation.h"

#include <array>

namespace selvage {

struct ComparedBasis {
    Stabilization stabilization;
    /// The heading of its column.
    const char* title;
};

/// Each differs from the one before in one thing. The second adds the paper's extension, and the third spares
/// the functions that lie well inside the face. The knots and the rule for collocation points are the same.
inline constexpr std::array<ComparedBasis, 3> comparedBases{{{Stabilization::None, "Conventional"},
                                                             {Stabilization::Paper, "Paper"},
                                                             {Stabilization::Extended, "Default"}}};

} // namespace selvage
