#pragma once

#include "core/geometry/cell.h"
#include "core/geometry/face_level.h"

#include <span>
#include <vector>

namespace selvage {

/// What a level set is like over a region of a face's chart.
struct LevelSurvey {
    struct Sample {
        Vec2 point;
        double value;
        /// In the parameter plane.
        double area;
    };

    /// Whether it is beyond the tolerance anywhere, on each side.
    bool reachesInside = false;
    bool reachesOutside = false;
    /// Spread over the region, and off its boundary.
    std::vector<Sample> samples;
    /// Points at which it is zero: one at least on each contour, however small.
    std::vector<Vec2> zeros;
};

[[nodiscard]] LevelSurvey surveyOf(const FaceLevel& level, std::span<const Cell> cells);

} // namespace selvage
