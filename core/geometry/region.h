#pragma once

#include "core/spline/coordinates.h"

#include <variant>

namespace selvage {

struct SphereRegion {
    Vec3 center = Vec3::Zero();
    double radius = 1;
    bool operator==(const SphereRegion&) const = default;
};

struct BoxRegion {
    Vec3 min = Vec3::Zero();
    Vec3 max = Vec3::Ones();
    bool operator==(const BoxRegion&) const = default;
};

/// It has no ends.
struct CylinderRegion {
    Vec3 point = Vec3::Zero();
    Vec3 axis = Vec3::UnitZ();
    double radius = 1;
    bool operator==(const CylinderRegion&) const = default;
};

/// A region of space, to which a condition may be confined.
using Region = std::variant<SphereRegion, BoxRegion, CylinderRegion>;

} // namespace selvage
