#pragma once

#include "core/geometry/model.h"

#include <vector>

namespace selvage {

/// The ground near the works: a level disc.
struct GroundDisc {
    Vec3 center = Vec3::Zero();
    double radius = 1;
};

/// The disc's rim in the parameters of a levelFace(), anticlockwise.
[[nodiscard]] NurbsCurve rimOf(const GroundDisc& disc);

/// A face in the disc's plane, with no loops. u and v are lengths from its centre: u along x, and v along y
/// if it faces up, or against y if it faces down.
[[nodiscard]] Face levelFace(const GroundDisc& disc, bool facesUp);

/// The ring of ground round the disc, and the dome that closes the air over both. They are each other's
/// neighbours, and the ring's inner edge is Open. Along the ring's v the radius grows exponentially.
[[nodiscard]] std::vector<Face> distantFaces(const GroundDisc& disc);

} // namespace selvage
