#include "core/geometry/point_skeleton.h"

#include "core/double_blas.h"

#include <cmath>

namespace selvage {

PointSkeleton::PointSkeleton(const std::vector<Vec3>& points)
    : points_(points.size(), 3), basis_(points.size(), 0),
      uncertainty_(Eigen::VectorXd::Ones(points.size())) {
    constexpr double widthPerDiameter = 0.8;
    for (const Vec3& point : points) {
        bounds_.extend(point);
    }
    for (int i = 0; i < points_.rows(); ++i) {
        points_.row(i) = (points[i] - bounds_.center()) / (widthPerDiameter * bounds_.diagonal().norm());
    }
}

bool PointSkeleton::grow(int count) {
    constexpr double rounding = 1e-14;
    if (count > basis_.cols()) {
        basis_.conservativeResize(Eigen::NoChange, std::max<Eigen::Index>(count, basis_.cols() + 32));
    }
    for (int k = std::ssize(picks_); k < count; ++k) {
        int pick = 0;
        const double largest = uncertainty_.maxCoeff(&pick);
        if (!(largest > rounding)) {
            return false;
        }
        auto column = basis_.col(k);
        const auto along = [&](int axis) { return points_.col(axis).array() - points_(pick, axis); };
        column = (1 + along(0).square() + along(1).square() + along(2).square()).rsqrt();
        addProduct(column, -1, basis_.leftCols(k), Form::Plain, basis_.row(pick).head(k).transpose(),
                   Form::Plain);
        column /= std::sqrt(largest);
        uncertainty_ -= column.cwiseAbs2();
        uncertainty_[pick] = 0;
        picks_.push_back(pick);
    }
    return true;
}

void PointSkeleton::growUntil(double bound) {
    while (uncertainty_.maxCoeff() > bound * bound && grow(static_cast<int>(picks_.size()) + 1)) {
    }
}

Eigen::MatrixXf PointSkeleton::weights(int count, std::span<const int> targets) const {
    Eigen::MatrixXd result = basis_(targets, Eigen::seqN(0, count));
    divideByLower(result, basis_(std::span(picks_).first(count), Eigen::seqN(0, count)));
    return result.cast<float>();
}

Eigen::MatrixXd PointSkeleton::allWeights(int count) const {
    Eigen::MatrixXd result = basis_.leftCols(count);
    divideByLower(result, basis_(std::span(picks_).first(count), Eigen::seqN(0, count)));
    return result;
}

void PointSkeleton::eliminate(int pick, Eigen::MatrixXd& rest) const {
    for (auto field : rest.colwise()) {
        field -= field[picks_[pick]] / basis_(picks_[pick], pick) * basis_.col(pick);
    }
}

} // namespace selvage
