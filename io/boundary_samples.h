#pragma once

#include "core/results/solution.h"

#include <array>
#include <vector>

namespace selvage {

struct BoundarySample {
    int face = 0;
    Vec3 position;
    FieldValue value;
    Vec2 uv = Vec2::Zero();
};

/// A solution at the corners of triangles that follow its detail. Faces share no corners, since fields may
/// jump between them. The distant ground is left out.
struct BoundarySamples {
    std::vector<BoundarySample> points;
    std::vector<std::array<int, 3>> triangles;
};

[[nodiscard]] BoundarySamples sampleBoundary(const Solution& solution);

/// From the lowest to the highest on the boundary.
[[nodiscard]] Interval potentialRange(const Solution& solution);

} // namespace selvage
