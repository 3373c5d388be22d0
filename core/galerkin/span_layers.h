#pragma once

#include "core/galerkin/trial_space.h"

#include <vector>

namespace selvage {

/// What one span's tiles add to some columns, through one kernel.
template <class Real>
struct SpanLayer {
    /// The numbers of a rung's point, which its weighted shapes follow.
    static constexpr int position = 0;
    static constexpr int normal = 3;
    static constexpr int lack = 6;
    static constexpr int shapes = 9;

    int firstTile = 0;
    int endTile = 0;
    Constraint constraint;
    Real dualWeight = 0;
    int degree = 0;
    /// One for each shape: a function of the whole basis, or one of the two below.
    std::vector<int> columns;
    /// A column for each shape, a row for each term.
    Eigen::MatrixX<Real> polynomials;
    /// Three rows, and three columns for each shape: the rotation whose lack the field makes up. It may be
    /// empty.
    Eigen::MatrixX<Real> gauge;
    /// With a gauge: x, y and z as the spline has them, a row for each term.
    Eigen::MatrixXd positions;
    /// For each tile and each of its rungs, a column for each point.
    std::vector<std::vector<Eigen::MatrixX<Real>>> rungs;
};

/// The columns of the double layer of the unit translations and of the unit rotations, on the spans whose own
/// columns are of another kernel, or are frozen.
inline constexpr int translationColumn = -2;
inline constexpr int rotationColumn = -1;

template <class Real>
struct SpanLayers {
    /// For each face, those of its spans.
    std::vector<std::vector<SpanLayer<Real>>> ofFace;
    /// For each function, its coefficients of 1, x, y and z if its column is of the double layer, or else
    /// zero.
    Eigen::Matrix<Real, 4, Eigen::Dynamic> rigidWeights;
};

template <class Real>
[[nodiscard]] SpanLayers<Real> spanLayersOf(const TrialSpace& space);

} // namespace selvage
