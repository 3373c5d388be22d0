cmake_minimum_required(VERSION 3.25)
project(TrimmedInterpolation LANGUAGES CXX)

find_package(Selvage 0.1 REQUIRED)
add_executable(trimmed_interpolation trimmed_interpolation.cpp)
target_link_libraries(trimmed_interpolation PRIVATE Selvage::core)
