#include "core/geometry/point_skeleton.h"

#include "core/platform/double_blas.h"
#include "core/platform/widest_vectors.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace selvage {

namespace {

/// The inverse multiquadric about one of the points.
SELVAGE_WIDEST_VECTORS void fillKernel(double* values, const double* x, const double* y, const double* z,
                                       int count, int center) {
    const std::array from{x[center], y[center], z[center]};
#pragma omp simd
    for (int i = 0; i < count; ++i) {
        const double dx = x[i] - from[0];
        const double dy = y[i] - from[1];
        const double dz = z[i] - from[2];
        values[i] = 1 / std::sqrt(1 + dx * dx + dy * dy + dz * dz);
    }
}

/// Scales a new field of the basis, and takes its square off the uncertainty.
SELVAGE_WIDEST_VECTORS void takeIn(double* field, double scale, double* uncertainty, int count) {
#pragma omp simd
    for (int i = 0; i < count; ++i) {
        field[i] *= scale;
        uncertainty[i] -= field[i] * field[i];
    }
}

} // namespace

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
        const double largest = uncertainty_.maxCoeff();
        if (!(largest > rounding)) {
            return false;
        }
        const auto pick = static_cast<int>(std::find(uncertainty_.begin(), uncertainty_.end(), largest) -
                                           uncertainty_.begin());
        const auto size = static_cast<int>(points_.rows());
        auto column = basis_.col(k);
        fillKernel(column.data(), points_.col(0).data(), points_.col(1).data(), points_.col(2).data(), size,
                   pick);
        addProduct(column, -1, basis_.leftCols(k), Form::Plain, basis_.row(pick).head(k).transpose(),
                   Form::Plain);
        takeIn(column.data(), 1 / std::sqrt(largest), uncertainty_.data(), size);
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
    return weightsFrom(basis_(targets, Eigen::seqN(0, count))).cast<float>();
}

Eigen::MatrixXd PointSkeleton::weightsFrom(Eigen::MatrixXd moments) const {
    divideByLower(moments, basis_(std::span(picks_).first(moments.cols()), Eigen::seqN(0, moments.cols())));
    return moments;
}

Eigen::MatrixXd PointSkeleton::interpolated(const Eigen::MatrixXd& values) const {
    const auto count = static_cast<int>(values.rows());
    const Eigen::MatrixXd atPicks = basis_(std::span(picks_).first(count), Eigen::seqN(0, count));
    const Eigen::MatrixXd factors = atPicks.triangularView<Eigen::Lower>().solve(values);
    Eigen::MatrixXd fields = Eigen::MatrixXd::Zero(basis_.rows(), values.cols());
    addProduct(fields, 1, newtonBasis(count), Form::Plain, factors, Form::Plain);
    return fields;
}

} // namespace selvage
