if(SELVAGE_CLUSTER)
  add_test(NAME ranks_solve_together
           COMMAND ${SELVAGE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/ranks_solve_together.py ${PROJECT_BINARY_DIR})
  set_tests_properties(ranks_solve_together PROPERTIES LABELS cluster TIMEOUT 600)
endif()
