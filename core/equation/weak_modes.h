#pragma once

#include "core/equation/problem.h"

#include <vector>

namespace selvage {

/// A rigid motion or constant potential that the integral equation holds weakly or not at all, so that it
/// needs an equation of its own: the mean of the solution's share of it, with each face's weight.
struct WeakMode {
    RigidMotion motion;
    /// If so, a face's weight is its convection coefficient, and the mean is that at which the body gives off
    /// what it takes in. Otherwise the faces weigh alike, and the mean is zero.
    bool convective = false;

    [[nodiscard]] double weightOn(const Problem& problem, int face) const {
        return problem.model->faces[face].body != motion.body ? 0
               : convective                                   ? problem.constraints[face].convection
                                                              : 1;
    }
};

/// The free motions, and the level of each body whose potential only convection holds.
[[nodiscard]] std::vector<WeakMode> weakModesOf(const Problem& problem);

/// The mean that the solution must have of a mode.
[[nodiscard]] double levelOf(const WeakMode& mode, const Problem& problem);

} // namespace selvage
