cmake_minimum_required(VERSION 3.25)
# VTK's package file needs C among the languages.
project(Selvage VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Stress and heat analysis on CAD models, with no mesh")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE_PROGRAM})
endif()

option(SELVAGE_WERROR "Treat compiler warnings as errors" OFF)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${SELVAGE_WERROR}>:-Werror>)

option(SELVAGE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SELVAGE_FUZZ "Build the fuzzers, with the sanitizers; needs Clang" OFF)
if(SELVAGE_SANITIZE OR SELVAGE_FUZZ)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
                      $<$<BOOL:${SELVAGE_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(CTest)

add_subdirectory(core)
add_subdirectory(io)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(resources/examples/generator EXCLUDE_FROM_ALL)
include(cmake/install.cmake)
include(cmake/package.cmake)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
