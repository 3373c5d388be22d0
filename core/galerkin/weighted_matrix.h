#pragma once

#include "core/galerkin/trial_space.h"
#include "core/linalg/divided_dense_system.h"
#include "core/progress.h"

namespace selvage {

template <class Real>
struct WeightedMatrix {
    /// For a team of one, it has every equation.
    EquationShare<Real> share;
    /// What the equations, if nothing were rounded, would make of freeRigidMotions().
    Eigen::MatrixXd ofRigidMotions;
};

/// The sums do not depend on the number of threads.
template <class Real>
[[nodiscard]] WeightedMatrix<Real> weightedMatrix(const TrialSpace& space, const Team& team,
                                                  const Progress& progress);

} // namespace selvage
