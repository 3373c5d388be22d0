#pragma once

#include "core/geometry/model.h"

#include <vector>

/// Faces and solids made with no CAD kernel.
namespace selvage::shapes {

TrimLoop polygon(const std::vector<Vec2>& corners);
/// Counter-clockwise, or clockwise for a hole.
TrimLoop circle(const Vec2& center, double radius, bool hole = false);

/// The plane origin + u du + v dv, trimmed by loops.
Face planarFace(const Vec3& origin, const Vec3& du, const Vec3& dv, std::vector<TrimLoop> loops);
/// The same in the plane z = 0.
Face flatFace(std::vector<TrimLoop> loops);

/// From the origin to `corner`. The faces are x = 0, x = max, y = 0, y = max, z = 0, z = max.
Model box(const Vec3& corner);

/// A counter-clockwise outline in the first quadrant, from z = 0 up. The faces are one for each side, from
/// the first corner on, then the bottom and the top.
Model prism(const std::vector<Vec2>& outline, double height);
/// About the origin: one face with a seam and two poles.
Model sphere(double radius);
/// From z = 0 up. The faces are the mantle, the bottom and the top.
Model cylinder(double radius, double height);

} // namespace selvage::shapes
