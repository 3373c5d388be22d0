#pragma once

#include "core/basis/univariate_basis.h"
#include "core/verify/paper/data_table.h"

namespace selvage {

/// The appendix's three ways to an extrapolation weight, which check the blossom that the analysis uses.
enum class WeightRoute {
    Interpolation, ///< The donor's segments are interpolated in the trimmed span.
    Direct,        ///< The de Boor-Fix functional is evaluated at a point, by Horner's method.
    Indirect,      ///< The functional is taken from the coefficients in the power basis.
    Blossom
};

/// The weight of a degenerate function on each of the degree + 1 functions of its donor span.
[[nodiscard]] Eigen::VectorXd weightsBy(WeightRoute route, const TrimmedKnots& trimmed, int function,
                                        int donorSpan);

/// The appendix's quadratic basis on the knots 1, 1, 1, 2, 3, 4, 4, 4, whose first function is degenerate.
[[nodiscard]] TrimmedKnots appendixBasis();

/// Columns: route, stable, degenerate (the two functions' numbers, from 0), weight.
[[nodiscard]] DataTable weightsStudy();

} // namespace selvage
