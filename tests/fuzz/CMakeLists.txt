# cmake -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DSELVAGE_FUZZ=ON
# cmake --build build-fuzz --target study_fuzzer && build-fuzz/tests/fuzz/study_fuzzer -max_total_time=60
if(SELVAGE_FUZZ)
  file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
  foreach(source ${fuzzers})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(${name} PRIVATE selvage_io -fsanitize=fuzzer)
  endforeach()
endif()
