#include "core/equation/problem.h"

#include <cmath>

namespace selvage {

BoundaryValue Problem::fields(int face, const Vec3& position, const Vec3& normal, const Vec3& unknown,
                              double reactionScale) const {
    const Constraint& constraint = constraints[face];
    const BoundaryValue given = prescribed(face, position, normal);
    if (!constraint.holdsAny()) {
        return {unknown, given.dual - constraint.convection * unknown};
    }
    const Mat3 held = constraint.heldPart(normal);
    const Mat3 free = constraint.freePart(normal);
    return {free * unknown + held * given.primary, reactionScale * held * unknown + free * given.dual};
}

// A column under its own weight that cannot spread sideways.

Vec3 Problem::particularDisplacement(const Vec3& position) const {
    const double depth = bodyForce.normalized().dot(position - center);
    return -bodyForce * depth * depth / (2 * (lame() + 2 * medium.stiffness));
}

Mat3 Problem::particularStress(const Vec3& position) const {
    const Vec3 down = bodyForce.normalized();
    const double strain = -bodyForce.dot(position - center) / (lame() + 2 * medium.stiffness);
    return strain * (lame() * Mat3::Identity() + 2 * medium.stiffness * down * down.transpose());
}

BoundaryValue Problem::lessParticular(BoundaryValue fields, const Vec3& position, const Vec3& normal) const {
    if (!bodyForce.isZero(0)) {
        fields.primary -= particularDisplacement(position);
        fields.dual -= particularStress(position) * normal;
    }
    return fields;
}

} // namespace selvage
