#include "core/quadrature/skeleton_levels.h"

#include "core/kernel/lanes.h"

#include <algorithm>

namespace selvage {
namespace {

std::vector<Vec3> positionsOf(const std::vector<ElementPoint>& samples) {
    std::vector<Vec3> positions(samples.size());
    std::ranges::transform(samples, positions.begin(), &ElementPoint::position);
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

SkeletonLevels::SkeletonLevels(std::vector<ElementPoint> samples, bool hasParts,
                               QuadratureTolerance tolerance, int elements, double dearer)
    : skeleton_(positionsOf(samples)) {
    // In radii of the chunk.
    constexpr std::array distances{30.0, 10.0, 5.0, 3.0, 2.0, 1.5};
    constexpr int trials = 6;
    // A level with more than this share of the samples saves less than it costs.
    constexpr double mostShare = 0.45;
    // The levels of its parts do better than a larger share than this.
    constexpr double mostShareOfWhole = 0.05;
    // The error jumps from chunk to chunk, which reads as a strain. It may be that of the integrals on a
    // chunk of this radius, and is in proportion on others.
    constexpr double typicalRadius = 0.03;
    // Only points in the domain make larger chunks that anything is distant from.
    constexpr double largestRadius = 0.3;
    // Collocation averages no jump away, so its chunks count as no larger than this.
    constexpr double largestCollocated = 0.006;
    // A larger skeleton takes longer to pick than it saves.
    constexpr int mostTargets = 192;
    // Each level needs at least this many times the targets of the one before.
    constexpr double leastGrowth = 1.4;
    // Fewer elements than this are integrated for every sample in less time than it takes to pick targets.
    constexpr int leastElements = 60;
    const std::vector<Vec3> points = positionsOf(samples);
    center_ = skeleton_.bounds().center();
    for (const Vec3& point : points) {
        radius_ = std::max(radius_, (point - center_).norm());
    }

    const int most =
        std::min(mostTargets, static_cast<int>((hasParts ? mostShareOfWhole : mostShare / dearer) *
                                               static_cast<double>(points.size())));
    const double allowed = std::min(radius_, samples.front().collocated ? largestCollocated : largestRadius) /
                           typicalRadius * std::exp(-tolerance.efolds);
    const int step = laneCount();
    const bool worthTrying = elements >= leastElements && most >= 2 * step && skeleton_.grow(step);
    for (int count = 0, k = 0; worthTrying && k < std::ssize(distances) && count * leastGrowth <= most; ++k) {
        const std::vector<int> outermost(skeleton_.picks().begin(), skeleton_.picks().begin() + trials);
        const Eigen::MatrixXd fields = trialFields(points, outermost, center_, distances[k] * radius_);
        const auto isClose = [&](int picks) {
            const Eigen::MatrixXd rest =
                fields - interpolated(fields(std::span(skeleton_.picks()).first(picks), Eigen::all));
            return rest.colwise().norm().maxCoeff() < allowed;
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
            levels_.emplace_back();
            for (int pick = 0; pick < count; ++pick) {
                levels_.back().targets.push_back(samples[skeleton_.picks()[pick]]);
            }
        }
        levels_.back().distance = distances[k] * radius_;
    }
    levels_.push_back({0, std::move(samples)});
    std::ranges::reverse(levels_);
}

int SkeletonLevels::levelOf(const Element& element) const {
    const double distance =
        ((element.axes * (center_ - element.origin)).cwiseAbs() - element.halfSides).cwiseMax(0).norm();
    int level = 0;
    while (level + 1 < std::ssize(levels_) && distance >= levels_[level + 1].distance) {
        ++level;
    }
    return level;
}

} // namespace selvage
