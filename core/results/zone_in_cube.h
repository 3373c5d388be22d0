#pragma once

#include "core/results/rock_excess.h"

#include <array>
#include <vector>

namespace selvage {

struct LevelPoint {
    Vec3 at;
    RockLevels levels;
};

/// The piece of a cube in which both levels are positive.
struct ZoneInCube {
    double volume = 0;
    /// Where the excess is zero; counter-clockwise from where it is negative.
    std::vector<std::array<LevelPoint, 3>> front;
};

/// The levels are taken as linear on each of six tetrahedra, which match between neighbouring cubes. Bits 0,
/// 1 and 2 of a corner's index are its x, y and z.
[[nodiscard]] ZoneInCube zoneInCube(const std::array<LevelPoint, 8>& corners);

} // namespace selvage
