#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

namespace selvage {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;
using Box2 = Eigen::AlignedBox2d;
using Box3 = Eigen::AlignedBox3d;

/// A range of a parameter. It runs backwards when `to` is less than `from`.
struct Interval {
    double from = 0;
    double to = 1;

    [[nodiscard]] double length() const { return to - from; }
    [[nodiscard]] double at(double fraction) const { return from + fraction * (to - from); }
    [[nodiscard]] double middle() const { return at(0.5); }
};

/// The point at the given fractions of a box's sides.
[[nodiscard]] inline Vec2 pointIn(const Box2& box, const Vec2& fractions) {
    return box.min() + fractions.cwiseProduct(box.sizes());
}

} // namespace selvage
