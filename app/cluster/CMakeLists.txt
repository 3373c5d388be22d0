find_package(PkgConfig REQUIRED)
pkg_check_modules(CLUSTER REQUIRED IMPORTED_TARGET PETSc scalapack-openmpi ompi-c)

add_library(selvage_cluster STATIC job.cpp mpi_team.cpp petsc_error.cpp petsc_iteration.cpp scalapack_factors.cpp)
target_compile_definitions(selvage_cluster PRIVATE OMPI_SKIP_MPICXX)
target_link_libraries(selvage_cluster PUBLIC selvage_app PRIVATE PkgConfig::CLUSTER)
set_target_properties(selvage_cluster PROPERTIES UNITY_BUILD ${SELVAGE_JOIN_SOURCES})

# As with selvage and selvage-gui, only a command that has to draw loads Qt and VTK.
add_executable(selvage-mpi main.cpp ../memory_cap.cpp)
target_link_libraries(selvage-mpi PRIVATE selvage_cluster)
add_executable(selvage-mpi-gui drawing_main.cpp ../gui/render_command.cpp ../memory_cap.cpp)
target_link_libraries(selvage-mpi-gui PRIVATE selvage_cluster selvage_ui)

set_target_properties(selvage-mpi selvage-mpi-gui PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
