#include "core/galerkin/target_tiers.h"

#include "core/bem/lanes.h"
#include "core/geometry/point_skeleton.h"

#include <algorithm>

namespace selvage {
namespace {

/// The field of a dipole that points at the samples from beyond the outermost ones, a column for each. The
/// columns have unit length.
Eigen::MatrixXd trialFields(const std::vector<Vec3>& points, const std::vector<int>& outermost,
                            const Vec3& center, double distance) {
    Eigen::MatrixXd fields(points.size(), outermost.size());
    for (int k = 0; k < fields.cols(); ++k) {
        const Vec3 toward = (points[outermost[k]] - center).normalized();
        for (int q = 0; q < fields.rows(); ++q) {
            const Vec3 offset = center + distance * toward - points[q];
            fields(q, k) = offset.dot(toward) / (offset.norm() * offset.squaredNorm());
        }
    }
    return fields.colwise().normalized();
}

} // namespace

TargetTiers::TargetTiers(std::vector<TilePoint> samples, bool hasParts, Exactness exactness) {
    // In radii of the chunk.
    constexpr std::array distances{30.0, 10.0, 5.0, 3.0, 2.0, 1.5};
    constexpr int trials = 6;
    // A tier with more than this share of the samples saves less than it costs.
    constexpr double mostShare = 0.45;
    // The tiers of its parts do better than a larger share than this.
    constexpr double mostShareOfWhole = 0.05;
    // The error jumps from chunk to chunk, which reads as a strain. It may be that of the integrals on a
    // chunk of this radius, and is in proportion on others.
    constexpr double typicalRadius = 0.03;
    // Each tier needs at least this many times the targets of the one before.
    constexpr double leastGrowth = 1.4;
    std::vector<Vec3> points;
    Box3 bounds;
    for (const TilePoint& sample : samples) {
        bounds.extend(points.emplace_back(sample.position));
    }
    center_ = bounds.center();
    for (const Vec3& point : points) {
        radius_ = std::max(radius_, (point - center_).norm());
    }

    PointSkeleton skeleton(points);
    const int most =
        static_cast<int>((hasParts ? mostShareOfWhole : mostShare) * static_cast<double>(points.size()));
    const bool worthTrying = most >= 2 * laneCount() && skeleton.grow(trials);
    for (int count = 0, k = 0; worthTrying && k < std::ssize(distances) && count * leastGrowth <= most; ++k) {
        const std::vector<int> outermost(skeleton.picks().begin(), skeleton.picks().begin() + trials);
        Eigen::MatrixXd rest = trialFields(points, outermost, center_, distances[k] * radius_);
        const auto isClose = [&] {
            return rest.colwise().norm().maxCoeff() < radius_ / typicalRadius * std::exp(-exactness.efolds);
        };
        int used = 0;
        for (; (used % laneCount() != 0 || !isClose()) && used < most && skeleton.grow(used + 1); ++used) {
            skeleton.eliminate(used, rest);
        }
        if (!isClose()) {
            break;
        }
        if (used > count) {
            count = used;
            tiers_.push_back({.interpolation = skeleton.allWeights(count)});
            for (int pick = 0; pick < count; ++pick) {
                tiers_.back().targets.push_back(samples[skeleton.picks()[pick]]);
            }
        }
        tiers_.back().distance = distances[k] * radius_;
    }
    tiers_.push_back({0, std::move(samples)});
    std::ranges::reverse(tiers_);
}

int TargetTiers::tierOf(const Tile& tile) const {
    const double distance =
        ((tile.axes * (center_ - tile.origin)).cwiseAbs() - tile.halfSides).cwiseMax(0).norm();
    int tier = 0;
    while (tier + 1 < std::ssize(tiers_) && distance >= tiers_[tier + 1].distance) {
        ++tier;
    }
    return tier;
}

} // namespace selvage
