#include "core/geometry/level_set.h"

namespace selvage {

LevelSet LevelSet::plane(const Vec3& point, const Vec3& outward) {
    return {Shape::Plane, point, outward.normalized()};
}

double LevelSet::value(const Vec3& position) const {
    return gradient(position).dot(position - point) - radius;
}

Vec3 LevelSet::gradient(const Vec3& position) const {
    if (shape == Shape::Plane) {
        return direction;
    }
    const Vec3 offset = position - point;
    return (offset - (shape == Shape::Cylinder ? offset.dot(direction) : 0) * direction).normalized();
}

LevelSet LevelSet::seenFrom(const Vec3& origin) const {
    // The point slides as near to the origin as it can, so that values there keep their digits.
    const Vec3 offset = point - origin;
    const Vec3 along = offset.dot(direction) * direction;
    return {shape,
            shape == Shape::Plane      ? along
            : shape == Shape::Cylinder ? Vec3(offset - along)
                                       : offset,
            direction, radius};
}

std::vector<LevelSet> levelSetsOf(const Region& region) {
    if (const auto* sphere = std::get_if<SphereRegion>(&region)) {
        return {{LevelSet::Shape::Sphere, sphere->center, Vec3::UnitZ(), sphere->radius}};
    }
    if (const auto* cylinder = std::get_if<CylinderRegion>(&region)) {
        return {{LevelSet::Shape::Cylinder, cylinder->point, cylinder->axis.normalized(), cylinder->radius}};
    }
    const auto& box = std::get<BoxRegion>(region);
    std::vector<LevelSet> sides;
    for (int axis = 0; axis < 3; ++axis) {
        sides.push_back(LevelSet::plane(box.min, -Vec3::Unit(axis)));
        sides.push_back(LevelSet::plane(box.max, Vec3::Unit(axis)));
    }
    return sides;
}

} // namespace selvage
