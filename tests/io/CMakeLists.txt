# The import's tests make their own solids.
find_package(OpenCASCADE REQUIRED)
include_directories(SYSTEM ${OpenCASCADE_INCLUDE_DIR})

selvage_add_tests(LIBRARIES selvage_io)
