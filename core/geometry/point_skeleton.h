#pragma once

#include "core/spline/coordinates.h"

#include <span>
#include <vector>

namespace selvage {

/// Picks from a cloud the points that best determine a smooth field on all of it, and interpolates from them.
///
/// It is a pivoted Cholesky decomposition of an inverse multiquadric kernel (the P-greedy method), so it
/// needs to know nothing of the field but that its sources are far away.
class PointSkeleton {
public:
    explicit PointSkeleton(const std::vector<Vec3>& points);

    [[nodiscard]] const Box3& bounds() const { return bounds_; }

    /// Picks points until there are `count`. False if rounding errors leave no more worth picking.
    [[nodiscard]] bool grow(int count);
    /// Picks points until the bound on the error, for a field of unit size, is below this everywhere.
    void growUntil(double bound);
    /// Each is the point that those before it determine least well.
    [[nodiscard]] const std::vector<int>& picks() const { return picks_; }

    /// Row i interpolates to targets[i] from the first `count` picks.
    [[nodiscard]] Eigen::MatrixXf weights(int count, std::span<const int> targets) const;

    /// The first `count` fields of the Newton basis, at every point. Field k is zero at the picks before k.
    [[nodiscard]] auto newtonBasis(int count) const { return basis_.leftCols(count); }
    /// The weights of the picks in some sums over the points (a row each), given those sums of newtonBasis().
    [[nodiscard]] Eigen::MatrixXd weightsFrom(Eigen::MatrixXd moments) const;
    /// Some fields (a column each) at every point, from their values at the first picks.
    [[nodiscard]] Eigen::MatrixXd interpolated(const Eigen::MatrixXd& values) const;

private:
    Box3 bounds_;
    /// In units of the kernel's width.
    Eigen::Matrix<double, Eigen::Dynamic, 3> points_;

    Eigen::MatrixXd basis_;
    /// The square of the bound on the interpolation error at each point.
    Eigen::VectorXd uncertainty_;
    std::vector<int> picks_;
};

} // namespace selvage
