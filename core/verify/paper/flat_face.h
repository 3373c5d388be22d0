#pragma once

#include "core/geometry/model.h"

#include <vector>

namespace selvage {

/// The plane origin + u du + v dv.
struct PlaneFrame {
    Vec3 origin;
    Vec3 du;
    Vec3 dv;
};

/// Straight lines from each corner to the next, and back to the first.
[[nodiscard]] TrimLoop polygonLoop(const std::vector<Vec2>& corners);

/// The patch of a plane over a box of parameters, trimmed by a loop.
[[nodiscard]] Face flatFace(const PlaneFrame& plane, const Box2& patch, TrimLoop loop);

} // namespace selvage
