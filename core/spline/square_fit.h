#pragma once

#include "core/spline/coordinates.h"

#include <array>

namespace selvage {

/// A smooth function on a square is known by its values at this many Gauss points a direction.
inline constexpr int fitOrder = 8;

/// Entry (i, j) belongs to the i-th point, or the i-th degree, along the first direction.
using SquareTable = Eigen::Matrix<double, fitOrder, fitOrder, Eigen::RowMajor>;

/// The Legendre coefficients of the polynomial that takes these values at the Gauss points.
[[nodiscard]] SquareTable legendreCoefficients(const SquareTable& values);

/// The same polynomial in powers of coordinates that run from -1 to 1, up to `terms` of them a direction.
[[nodiscard]] SquareTable powerCoefficients(const SquareTable& legendre, std::array<int, 2> terms);

/// How many degrees along each direction have a Legendre coefficient above the tolerance.
[[nodiscard]] std::array<int, 2> significantTerms(const SquareTable& legendre, double tolerance);

} // namespace selvage
