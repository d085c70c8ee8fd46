if(NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "The fuzzers need libFuzzer: set CMAKE_CXX_COMPILER to clang++")
endif()

# Coverage calls need a runtime, which the module lacks, so the fuzzers get a core of their own.
add_library(packsem_fuzzed_core STATIC ${core_sources})
target_include_directories(packsem_fuzzed_core PUBLIC "${PROJECT_SOURCE_DIR}/cpp")
target_compile_options(packsem_fuzzed_core PRIVATE -fsanitize=fuzzer-no-link)
target_link_libraries(packsem_fuzzed_core PUBLIC Threads::Threads)

foreach(input forest grammar stored)
  add_executable(fuzz_${input} fuzz_${input}.cpp)
  target_include_directories(fuzz_${input} PRIVATE ..)
  target_link_libraries(fuzz_${input} PRIVATE packsem_fuzzed_core)
  target_link_options(fuzz_${input} PRIVATE -fsanitize=fuzzer)
endforeach()
