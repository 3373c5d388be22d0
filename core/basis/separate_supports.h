#pragma once

#include "core/basis/spline_hierarchy.h"

#include <vector>

namespace selvage {

/// Groups the cells of a knot span into pieces whose bounds lie apart, as on the two sides of a slot.
[[nodiscard]] std::vector<std::vector<Cell>> piecesApart(std::vector<Cell> cells, const Box2& span);

/// Gives each connected part of a function's support a copy of the function, so that the field on one side of
/// a slot or a rib is not tied to that on the other. The part nearest to the anchor keeps the original.
void separateSupports(FaceBasis& basis, SplineHierarchy& hierarchy);

} // namespace selvage
