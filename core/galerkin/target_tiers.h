#pragma once

#include "core/galerkin/tile.h"
#include "core/galerkin/tile_point.h"

namespace selvage {

/// Where a chunk's integrals are computed. What a distant tile adds is smooth across the chunk, so it is
/// computed at a few of the samples and interpolated to the rest: the farther the tile, the fewer.
class TargetTiers {
public:
    struct Tier {
        /// It serves tiles that are at least this far from the centre.
        double distance = 0;
        std::vector<TilePoint> targets;
        /// A row for each sample, a column for each target. It is empty for the first tier, which has them
        /// all.
        Eigen::MatrixXd interpolation;
    };

    /// A chunk that has parts leaves the nearer tiles to them.
    TargetTiers(std::vector<TilePoint> samples, bool hasParts, Exactness exactness);

    [[nodiscard]] const std::vector<Tier>& tiers() const { return tiers_; }
    [[nodiscard]] const Vec3& center() const { return center_; }
    /// The cheapest that serves.
    [[nodiscard]] int tierOf(const Tile& tile) const;

private:
    std::vector<Tier> tiers_;
    Vec3 center_;
    double radius_ = 0;
};

} // namespace selvage
