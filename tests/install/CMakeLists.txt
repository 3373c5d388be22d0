# Installs the core into a scratch folder, then builds and runs the documented example against it.
# A program built without the sanitizers could not link a core built with them.
if(NOT SELVAGE_SANITIZE AND NOT SELVAGE_FUZZ)
  set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)
  add_test(NAME install_core
           COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix} --component core)
  add_test(NAME core_example
           COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${PROJECT_SOURCE_DIR}/docs/core-example example
                   --build-generator ${CMAKE_GENERATOR} --build-options -DCMAKE_PREFIX_PATH=${prefix}
                   --test-command trimmed_interpolation)
  set_tests_properties(install_core PROPERTIES LABELS install FIXTURES_SETUP installed_core)
  set_tests_properties(core_example PROPERTIES LABELS install FIXTURES_REQUIRED installed_core)
endif()
