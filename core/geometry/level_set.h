#pragma once

#include "core/geometry/region.h"

#include <vector>

namespace selvage {

/// The signed distance from a plane, a sphere or a cylinder. It is negative inside.
struct LevelSet {
    enum class Shape { Plane, Sphere, Cylinder };

    Shape shape = Shape::Plane;
    Vec3 point = Vec3::Zero();
    /// Of unit length: a plane's outward normal, or a cylinder's axis.
    Vec3 direction = Vec3::UnitZ();
    /// For a plane, how far beyond `point` it lies.
    double radius = 0;

    [[nodiscard]] static LevelSet plane(const Vec3& point, const Vec3& outward);

    [[nodiscard]] double value(const Vec3& position) const;
    [[nodiscard]] Vec3 gradient(const Vec3& position) const;
    /// The same with `origin` taken from every point.
    [[nodiscard]] LevelSet seenFrom(const Vec3& origin) const;
};

/// A region is what lies inside all of these.
[[nodiscard]] std::vector<LevelSet> levelSetsOf(const Region& region);

} // namespace selvage
