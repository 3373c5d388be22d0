#include "core/galerkin/target_tiers.h"

#include "core/bem/lanes.h"

#include <algorithm>

namespace selvage {
namespace {

std::vector<Vec3> positionsOf(const std::vector<TilePoint>& samples) {
    std::vector<Vec3> positions(samples.size());
    std::ranges::transform(samples, positions.begin(), &TilePoint::position);
    return positions;
}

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

TargetTiers::TargetTiers(std::vector<TilePoint> samples, bool hasParts, Exactness exactness, int tiles)
    : skeleton_(positionsOf(samples)) {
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
    // Fewer tiles than this are integrated for every sample in less time than it takes to pick targets.
    constexpr int leastTiles = 60;
    const std::vector<Vec3> points = positionsOf(samples);
    center_ = skeleton_.bounds().center();
    for (const Vec3& point : points) {
        radius_ = std::max(radius_, (point - center_).norm());
    }

    const int most =
        static_cast<int>((hasParts ? mostShareOfWhole : mostShare) * static_cast<double>(points.size()));
    const int step = laneCount();
    const bool worthTrying = tiles >= leastTiles && most >= 2 * step && skeleton_.grow(step);
    for (int count = 0, k = 0; worthTrying && k < std::ssize(distances) && count * leastGrowth <= most; ++k) {
        const std::vector<int> outermost(skeleton_.picks().begin(), skeleton_.picks().begin() + trials);
        const Eigen::MatrixXd fields = trialFields(points, outermost, center_, distances[k] * radius_);
        const auto isClose = [&](int picks) {
            const Eigen::MatrixXd rest =
                fields - interpolated(fields(std::span(skeleton_.picks()).first(picks), Eigen::all));
            return rest.colwise().norm().maxCoeff() < radius_ / typicalRadius * std::exp(-exactness.efolds);
        };
        int used = std::max(count, step);
        while (!isClose(used)) {
            used += step;
            if (used > most || !skeleton_.grow(used)) {
                used = 0;
                break;
            }
        }
        if (used == 0) {
            break;
        }
        if (used > count) {
            count = used;
            tiers_.emplace_back();
            for (int pick = 0; pick < count; ++pick) {
                tiers_.back().targets.push_back(samples[skeleton_.picks()[pick]]);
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
