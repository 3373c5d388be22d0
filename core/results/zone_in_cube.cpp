#include "core/results/zone_in_cube.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

using LevelTetrahedron = std::array<LevelPoint, 4>;
using Level = double RockLevels::*;

/// Kuhn's: one for each way along the edges from the first corner to the last.
constexpr std::array<std::array<int, 4>, 6> tetrahedraOfCube{
    {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}};

LevelPoint zeroBetween(const LevelPoint& positive, const LevelPoint& other, Level level) {
    const double share = positive.levels.*level / (positive.levels.*level - other.levels.*level);
    return {positive.at + share * (other.at - positive.at),
            {std::lerp(positive.levels.distance, other.levels.distance, share),
             std::lerp(positive.levels.excess, other.levels.excess, share)}};
}

struct ClippedTetrahedron {
    std::vector<LevelTetrahedron> pieces;
    /// The polygon on which the level is zero, anticlockwise from where it is negative.
    std::vector<LevelPoint> cut;
};

/// The part in which a level is positive.
ClippedTetrahedron clipTetrahedron(LevelTetrahedron corners, Level level) {
    const auto others =
        std::ranges::partition(corners, [&](const LevelPoint& corner) { return corner.levels.*level > 0; });
    const auto zero = [&](int from, int to) { return zeroBetween(corners[from], corners[to], level); };
    const auto prism = [](const std::array<LevelPoint, 3>& a, const std::array<LevelPoint, 3>& b) {
        return std::vector<LevelTetrahedron>{
            {a[0], a[1], a[2], b[0]}, {a[1], a[2], b[0], b[1]}, {a[2], b[0], b[1], b[2]}};
    };
    ClippedTetrahedron clipped;
    std::vector<LevelPoint>& cut = clipped.cut;
    switch (others.size()) {
    case 0:
        return {{corners}, {}};
    case 1:
        cut = {zero(0, 3), zero(1, 3), zero(2, 3)};
        clipped.pieces = prism({corners[0], corners[1], corners[2]}, {cut[0], cut[1], cut[2]});
        break;
    case 2:
        cut = {zero(0, 2), zero(0, 3), zero(1, 3), zero(1, 2)};
        clipped.pieces = prism({corners[0], cut[0], cut[1]}, {corners[1], cut[3], cut[2]});
        break;
    case 3:
        cut = {zero(0, 1), zero(0, 2), zero(0, 3)};
        clipped.pieces = {{corners[0], cut[0], cut[1], cut[2]}};
        break;
    default:
        return {};
    }
    if ((cut[2].at - cut[0].at).cross(cut.back().at - cut[1].at).dot(corners[3].at - corners[0].at) < 0) {
        std::ranges::reverse(cut);
    }
    return clipped;
}

std::vector<LevelPoint> polygonInRock(const std::vector<LevelPoint>& polygon) {
    std::vector<LevelPoint> kept;
    for (std::size_t k = 0; k < polygon.size(); ++k) {
        const LevelPoint& here = polygon[k];
        const LevelPoint& next = polygon[(k + 1) % polygon.size()];
        const bool inRock = here.levels.distance > 0;
        if (inRock) {
            kept.push_back(here);
        }
        if (inRock != (next.levels.distance > 0)) {
            kept.push_back(zeroBetween(inRock ? here : next, inRock ? next : here, &RockLevels::distance));
        }
    }
    return kept;
}

double volumeOfTetrahedron(const LevelTetrahedron& corners) {
    const Vec3& apex = corners[0].at;
    return std::abs((corners[1].at - apex).cross(corners[2].at - apex).dot(corners[3].at - apex)) / 6;
}

} // namespace

ZoneInCube zoneInCube(const std::array<LevelPoint, 8>& corners) {
    ZoneInCube zone;
    for (const auto& [a, b, c, d] : tetrahedraOfCube) {
        const ClippedTetrahedron overstressed =
            clipTetrahedron({corners[a], corners[b], corners[c], corners[d]}, &RockLevels::excess);
        for (const LevelTetrahedron& piece : overstressed.pieces) {
            for (const LevelTetrahedron& rock : clipTetrahedron(piece, &RockLevels::distance).pieces) {
                zone.volume += volumeOfTetrahedron(rock);
            }
        }
        const std::vector<LevelPoint> front = polygonInRock(overstressed.cut);
        for (std::size_t k = 2; k < front.size(); ++k) {
            zone.front.push_back({front[0], front[k - 1], front[k]});
        }
    }
    return zone;
}

} // namespace selvage
