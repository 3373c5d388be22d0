#pragma once

#include <petscsys.h>

namespace selvage {

/// Throws std::runtime_error unless PETSc's call succeeded.
void check(PetscErrorCode code);

} // namespace selvage
