# The quickest of the cases with known answers. "./dev bench" runs them all.
function(selvage_add_cases folder)
  add_test(NAME cases_of_${folder} COMMAND ${SELVAGE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_cases.py
           $<TARGET_FILE:selvage> --cases ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${ARGN})
  set_tests_properties(cases_of_${folder} PROPERTIES LABELS app TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

selvage_add_cases(verdicts i-beam sharp-shoulder rock-in-tension pore-pole wall-by-code unused-gravity part-without-yield)
selvage_add_cases(reports gap-heat heated-caged rigid-on-symmetry bearing-half-model soft-bed three-sheets drilled-ball)
selvage_add_cases(peaks shoulder pore small-notch hole-between-rollers step-between-rollers bore-groove low-shoulder --peaks)
selvage_add_cases(contact press-fit press-fit-drawn resting-bolt overlap-0.005 preloaded-sleeve)

# The cube's faces are split, so some of its singular edges are shorter than the zones beside them are wide.
add_test(NAME short_singular_edges_settle COMMAND selvage solve ${PROJECT_SOURCE_DIR}/resources/examples/cube.json --json)
set_tests_properties(short_singular_edges_settle PROPERTIES LABELS app ENVIRONMENT OMP_WAIT_POLICY=passive
                     FAIL_REGULAR_EXPRESSION "\"width\": 0,")
