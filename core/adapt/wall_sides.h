#pragma once

#include "core/basis/discretization.h"

#include <array>
#include <optional>
#include <vector>

namespace selvage {

/// The faces of a thin wall are at least this many thicknesses across.
inline constexpr double extentPerWall = 5;

/// The face on the other side of a thin wall, whose knot lines lie straight behind a face's own.
struct OtherSide {
    int face = 0;
    /// Whether its u runs along the face's v.
    bool swapped = false;
    /// For the face's u and v, whether the other side's parameter runs the opposite way.
    std::array<bool, 2> reversed{};

    [[nodiscard]] int directionAlong(int direction) const { return swapped ? 1 - direction : direction; }
};

/// One for each face. Where the two sides of a wall follow its deflection on different knots, the difference
/// reads as a strain through the wall, which stiffens it.
[[nodiscard]] std::vector<std::optional<OtherSide>> otherSides(const Model& model,
                                                               const Discretization& discretization);

} // namespace selvage
