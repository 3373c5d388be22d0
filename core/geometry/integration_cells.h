#pragma once

#include "core/geometry/trimmed_region.h"

#include <vector>

namespace selvage {

/// The cells of a box of the parameter plane, halved until each is smooth enough on the model for Gauss
/// rules.
[[nodiscard]] std::vector<Cell> integrationCells(const Face& face, const TrimmedRegion& region,
                                                 const Box2& box);

/// The same for a whole face, with no regard to any basis.
[[nodiscard]] std::vector<Cell> integrationCells(const Face& face);

/// Gauss points over a whole face, `order` a direction in each cell.
[[nodiscard]] std::vector<QuadraturePoint> quadrature(const Face& face, int order);

} // namespace selvage
