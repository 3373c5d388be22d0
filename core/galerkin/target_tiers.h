#pragma once

#include "core/galerkin/tile.h"
#include "core/galerkin/tile_point.h"
#include "core/geometry/point_skeleton.h"

namespace selvage {

/// Where a chunk's integrals are computed. What a distant tile adds is smooth across the chunk, so it is
/// computed at a few of the samples and interpolated to the rest: the farther the tile, the fewer.
class TargetTiers {
public:
    struct Tier {
        /// It serves tiles that are at least this far from the centre.
        double distance = 0;
        std::vector<TilePoint> targets;
    };

    /// A chunk that has parts leaves the nearer tiles to them. For only a few `tiles` there is one tier.
    TargetTiers(std::vector<TilePoint> samples, bool hasParts, Exactness exactness, int tiles);

    /// The first has every sample. The targets of each of the others are the first of the one before.
    [[nodiscard]] const std::vector<Tier>& tiers() const { return tiers_; }
    [[nodiscard]] const Vec3& center() const { return center_; }
    /// The cheapest that serves.
    [[nodiscard]] int tierOf(const Tile& tile) const;

    /// As PointSkeleton's, for the tiers after the first.
    [[nodiscard]] auto newtonBasis() const {
        return skeleton_.newtonBasis(tiers_.size() > 1 ? static_cast<int>(tiers_[1].targets.size()) : 0);
    }
    [[nodiscard]] Eigen::MatrixXd weightsFrom(Eigen::MatrixXd moments) const {
        return skeleton_.weightsFrom(std::move(moments));
    }
    [[nodiscard]] Eigen::MatrixXd interpolated(const Eigen::MatrixXd& values) const {
        return skeleton_.interpolated(values);
    }

private:
    PointSkeleton skeleton_;
    std::vector<Tier> tiers_;
    Vec3 center_;
    double radius_ = 0;
};

} // namespace selvage
