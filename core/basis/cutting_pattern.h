#pragma once

#include "core/basis/face_basis.h"

namespace selvage {

/// The number of edges of the part of a span that is inside the face: the paper's element type for a cut
/// span. An edge runs from corner to corner, and a loop with no corner is one edge.
[[nodiscard]] int edgeCount(const Span& span);

} // namespace selvage
