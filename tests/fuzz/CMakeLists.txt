# docs/command-line.md says how to build and run these.
if(SELVAGE_FUZZ)
  file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
  foreach(source ${fuzzers})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(${name} PRIVATE selvage_io -fsanitize=fuzzer)
  endforeach()
endif()
