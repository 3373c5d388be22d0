#pragma once

#include "core/geometry/face_level.h"
#include "core/geometry/trim_arcs.h"

#include <vector>

namespace selvage {

/// Where a contour meets the boundary of a region of the chart.
struct ContourEnd {
    Vec2 point;
    /// Where to take up the contour: the same point, unless it is a pole, where the contour has no direction.
    Vec2 anchor;
};

struct BoundaryCrossings {
    /// The stretches of the boundary that lie inside the level set.
    TrimArcs inside;
    /// Where the boundary leaves the inside, so that a contour starts; and where it comes back.
    std::vector<ContourEnd> exits;
    std::vector<ContourEnd> entries;
};

/// An arc that lies in the zero set is on the same side as the face next to it. The arcs run forwards.
[[nodiscard]] BoundaryCrossings crossingsOf(const FaceLevel& level, const std::vector<TrimArcs>& loops);

} // namespace selvage
