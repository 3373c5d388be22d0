find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# selvage_add_tests(LIBRARIES ... [LAUNCHER ...]) makes a test program of each *_test.cpp in the calling
# folder and below. Other sources there are fixtures, shared by those programs.
function(selvage_add_tests)
  cmake_parse_arguments(ARG "" "" "LIBRARIES;LAUNCHER" ${ARGN})
  get_filename_component(layer ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cpp)
  file(GLOB_RECURSE fixtures CONFIGURE_DEPENDS *.cpp)
  list(FILTER fixtures EXCLUDE REGEX "_test\\.cpp$")
  if(fixtures)
    add_library(${layer}_fixtures STATIC ${fixtures})
    target_link_libraries(${layer}_fixtures PUBLIC ${ARG_LIBRARIES} Qt6::Test)
    target_compile_definitions(${layer}_fixtures PUBLIC SELVAGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    set(ARG_LIBRARIES ${layer}_fixtures)
  endif()
  foreach(source ${tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES AUTOMOC ON)
    target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} Qt6::Test)
    target_compile_definitions(${name} PRIVATE SELVAGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_test(NAME ${name} COMMAND ${ARG_LAUNCHER} $<TARGET_FILE:${name}>)
    set_tests_properties(${name} PROPERTIES LABELS ${layer} TIMEOUT 600)
  endforeach()
endfunction()

# Tests spend their time in the libraries; optimising them would only slow the build.
add_compile_options(-O1)

# Debian's own Python is the one that has python3-meshio.
find_program(SELVAGE_PYTHON python3 HINTS /usr/bin)

foreach(layer core io ui app cluster benchmarks fuzz install shared)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt)
    add_subdirectory(${layer})
    # A program looks for the import's worker beside itself.
    file(CREATE_LINK ../../selvage-import ${CMAKE_CURRENT_BINARY_DIR}/${layer}/selvage-import SYMBOLIC)
  endif()
endforeach()

add_test(NAME layers_point_one_way
         COMMAND ${SELVAGE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/layers_point_one_way.py ${PROJECT_SOURCE_DIR})
