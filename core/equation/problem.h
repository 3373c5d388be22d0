#pragma once

#include "core/bem/constraint.h"
#include "core/bem/density.h"
#include "core/bem/rigid_motion.h"

#include <functional>
#include <memory>
#include <vector>

namespace selvage {

/// A boundary value problem, whether it comes from a study or from a known field.
struct Problem {
    std::shared_ptr<const Model> model;
    Medium medium;
    /// One for each face.
    std::vector<Constraint> constraints;
    /// The data at a point of a face, given the normal out of the domain. The primary field counts where it
    /// is held, and the dual one where it is not.
    std::function<BoundaryValue(int face, const Vec3& position, const Vec3& normal)> prescribed;
    /// Per volume.
    Vec3 bodyForce = Vec3::Zero();
    /// The middle of the model.
    Vec3 center = Vec3::Zero();
    /// What nothing holds, and the loads leave in balance. These are taken out of the solution.
    std::vector<RigidMotion> freeMotions;

    /// Both fields at a point, given the value there of the face's unknown.
    [[nodiscard]] BoundaryValue fields(int face, const Vec3& position, const Vec3& normal,
                                       const Vec3& unknown, double reactionScale) const;

    /// A displacement that balances the body force. What remains of the solution needs only boundary
    /// integrals.
    [[nodiscard]] Vec3 particularDisplacement(const Vec3& position) const;
    [[nodiscard]] Mat3 particularStress(const Vec3& position) const;
    [[nodiscard]] BoundaryValue lessParticular(BoundaryValue fields, const Vec3& position,
                                               const Vec3& normal) const;

    /// Turns a face's normal into the one that points out of the domain.
    [[nodiscard]] double orientation() const { return medium.domain == Domain::Interior ? 1 : -1; }
    /// Lame's first parameter.
    [[nodiscard]] double lame() const {
        return 2 * medium.stiffness * medium.poisson / (1 - 2 * medium.poisson);
    }
};

} // namespace selvage
