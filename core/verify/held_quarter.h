#pragma once

#include "core/geometry/measures.h"

#include <vector>

namespace selvage {

/// The faces on which the point-source test gives the primary field: about a quarter of each body's area.
///
/// They are spread so that no part of the surface is far from one. Otherwise the test would mostly measure
/// how slender the unheld parts are, since bending magnifies any error by the fourth power of that. A body
/// with a single face gets none.
[[nodiscard]] std::vector<int> heldQuarter(const Model& model, const ModelMeasures& measures);

} // namespace selvage
