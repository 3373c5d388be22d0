#pragma once

#include "core/study/study.h"

namespace selvage {

/// Whether it has a Hoek-Brown strength, or a cohesion and a friction angle. With both, the first applies.
[[nodiscard]] bool hasRockStrength(const Material& material);

/// Two sizes of the largest Mohr circle, whose ratio is the strength factor.
struct RockUse {
    /// The diameter that the rock bears: at the same least compression by Hoek-Brown, and about the same
    /// centre by Mohr-Coulomb. Zero beyond its tensile strength.
    double capacity = 0;
    double demand = 0;
    /// The most that the capacity changes with a change of one principal stress that no traction fixes.
    double sensitivity = 0;
    /// It fails in tension, however small the demand.
    bool parted = false;
};

/// The principal stresses are from the most tensile to the most compressive.
[[nodiscard]] RockUse rockUse(const Vec3& principal, const Material& material);

} // namespace selvage
