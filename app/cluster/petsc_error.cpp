#include "app/cluster/petsc_error.h"

#include <stdexcept>
#include <string>

namespace selvage {

void check(PetscErrorCode code) {
    if (code != 0) {
        const char* text = nullptr;
        PetscErrorMessage(code, &text, nullptr);
        throw std::runtime_error(std::string("PETSc failed: ") +
                                 (text != nullptr ? text : "no cause is known") + ".");
    }
}

} // namespace selvage
