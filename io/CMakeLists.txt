find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenCASCADE REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(selvage_io STATIC ${sources})
target_include_directories(selvage_io SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(selvage_io PUBLIC selvage_core PRIVATE nlohmann_json::nlohmann_json
  TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKBO TKBool TKFillet TKShHealing
  TKXSBase TKSTEP TKSTEPBase TKIGES)
set_source_files_properties(report.cpp PROPERTIES COMPILE_DEFINITIONS SELVAGE_VERSION="${PROJECT_VERSION}")
