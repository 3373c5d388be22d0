#pragma once

#include "core/spline/coordinates.h"

#include <array>

namespace selvage {

/// Says which field each of a face's unknowns is. A free component is the displacement or potential; a held
/// one is the traction or flux, divided by a scale that makes it as large as a displacement.
struct Constraint {
    /// Along x, y and z. A potential is held in all three or in none.
    std::array<bool, 3> held{};
    /// Instead, the component along the normal is held.
    bool roller = false;
    /// The convection coefficient: the flux that each unit of potential drives out of the domain.
    double convection = 0;

    [[nodiscard]] bool holdsAll() const { return held[0] && held[1] && held[2]; }
    [[nodiscard]] bool holdsAny() const { return roller || held[0] || held[1] || held[2]; }
    /// Whether the unknowns meet only the double layer.
    [[nodiscard]] bool isFree() const { return !holdsAny() && convection == 0; }

    /// The projection onto the held components.
    [[nodiscard]] Mat3 heldPart(const Vec3& normal) const {
        return roller ? Mat3(normal * normal.transpose())
                      : Mat3(Vec3(held[0] ? 1 : 0, held[1] ? 1 : 0, held[2] ? 1 : 0).asDiagonal());
    }
    [[nodiscard]] Mat3 freePart(const Vec3& normal) const { return Mat3::Identity() - heldPart(normal); }

    bool operator==(const Constraint&) const = default;
};

} // namespace selvage
