#pragma once

#include "core/spline/coordinates.h"

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace selvage {

struct ContourPoint {
    int segment;
    double share;
};

/// Triangles over the part of a plane that lies in the domain.
struct SectionMesh {
    std::vector<Vec2> points;
    /// Where the first points lie on the contour.
    std::vector<ContourPoint> onContour;
    /// Counter-clockwise.
    std::vector<std::array<int, 3>> triangles;
};

/// Fills a contour with about `samples` points, or the rest of `surroundings` if that is given. The contour
/// is two ends for each segment, in any order, and may have the small gaps that separate faces leave.
[[nodiscard]] SectionMesh meshSection(std::span<const Vec2> contour, const std::optional<Box2>& surroundings,
                                      int samples);

} // namespace selvage
