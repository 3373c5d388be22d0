#pragma once

#include "core/basis/univariate_basis.h"
#include "ui/plot/chart.h"

namespace selvage {

/// The functions of a trimmed basis in one variable, with their points, the trim and the donor spans.
[[nodiscard]] Chart basisChart(const UnivariateBasis& basis, const QString& title);

} // namespace selvage
