#pragma once

#include "core/results/solution.h"

#include <optional>
#include <span>

namespace selvage {

/// What one face says at a point of an edge.
struct FaceReading {
    Vec3 normal;
    FieldValue value;
};

/// `mean` with the tractions or fluxes that the first face and the steepest other one each have on
/// themselves, and its own strain along their edge. Nothing if the faces are nearly tangent.
///
/// Fields jump a little from face to face, so a slope across an edge is the least accurate of all.
[[nodiscard]] std::optional<FieldValue> onSharpEdge(FieldValue mean, std::span<const FaceReading> faces,
                                                    double poisson);

} // namespace selvage
