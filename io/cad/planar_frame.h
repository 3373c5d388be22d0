#pragma once

#include "core/geometry/model.h"

namespace selvage {

/// Cartesian coordinates in a plane, with x and y orthonormal.
struct PlaneFrame {
    Vec3 origin;
    Vec3 x;
    Vec3 y;

    [[nodiscard]] Vec3 at(const Vec2& uv) const { return origin + uv.x() * x + uv.y() * y; }
    [[nodiscard]] Vec2 project(const Vec3& point) const {
        return {x.dot(point - origin), y.dot(point - origin)};
    }
};

/// The face that curves in a plane enclose, with tidy loops and the normal x cross y, in the coordinates that
/// waste the least of its parameter box: Cartesian ones along its edges, or polar ones.
[[nodiscard]] Face planarFace(const PlaneFrame& frame, std::vector<TrimLoop> loops, double modelSize);

} // namespace selvage
