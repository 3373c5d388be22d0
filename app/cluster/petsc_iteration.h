#pragma once

#include "core/linalg/team.h"

namespace selvage {

/// PETSc's GMRES on all ranks. Each map gives this rank's term of a sum, from a whole vector. The
/// environment's PETSC_OPTIONS may choose another method, or ask for monitors.
[[nodiscard]] Iteration petscIteration(LinearMap matrix, LinearMap preconditioner);

} // namespace selvage
