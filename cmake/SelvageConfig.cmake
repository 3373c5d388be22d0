# Defines Selvage::core.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(OpenMP COMPONENTS CXX)

# The core sets OpenBLAS's thread count, so no other LAPACK will do.
set(selvage_callers_vendor "${BLA_VENDOR}")
set(BLA_VENDOR OpenBLAS)
find_dependency(LAPACK)
set(BLA_VENDOR "${selvage_callers_vendor}")
unset(selvage_callers_vendor)

include(${CMAKE_CURRENT_LIST_DIR}/SelvageTargets.cmake)
