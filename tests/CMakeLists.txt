# In seconds. CTest then ends the test's process and all its children.
set(test_timeout 900)

# C++: one executable, one CTest test per GoogleTest case.

find_package(GTest CONFIG REQUIRED)
include(GoogleTest)
file(GLOB cpp_tests CONFIGURE_DEPENDS cpp/*.cpp)
add_executable(packsem_tests ${cpp_tests})
set_target_properties(packsem_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(packsem_tests PRIVATE .)
target_link_libraries(packsem_tests PRIVATE packsem_core GTest::gmock GTest::gtest_main)
gtest_discover_tests(packsem_tests
  DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS cpp TIMEOUT ${test_timeout})

# Prolog: one CTest test per file, run from the top of the pack.

set(prolog_environment "SWIPL=${SWIPL}")
if(PACKSEM_SANITIZE)
  # A test can skip what the sanitizers distort, such as times and memory use.
  list(APPEND prolog_environment "PACKSEM_SANITIZE=${sanitizers}" UBSAN_OPTIONS=print_stacktrace=1)
endif()
if(PACKSEM_SANITIZE MATCHES address)
  # swipl is not instrumented, so ASan must be loaded first, ahead of any tcmalloc. It looks up
  # __cxa_throw as it starts, so the C++ library has to be there by then too.
  set(asan libasan.so)
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    set(asan libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so)
  endif()
  set(preload "")
  foreach(library ${asan} libstdc++.so)
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=${library}
                    OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND preload "${path}")
  endforeach()
  list(JOIN preload ":" preload)

  # SWI-Prolog's own leaks are suppressed. It is on the stack of ours too, so a stack is cut off
  # after the allocator's caller.
  set(suppressions "${CMAKE_CURRENT_BINARY_DIR}/swipl_leaks.txt")
  file(WRITE "${suppressions}" "leak:libswipl\nleak:libtcmalloc\nleak:${swipl_home}\n")

  # SWI-Prolog gives each thread a signal stack, which ASan would try to unmap.
  list(APPEND prolog_environment "LD_PRELOAD=${preload}"
       ASAN_OPTIONS=use_sigaltstack=0:allocator_may_return_null=1:malloc_context_size=2
       "LSAN_OPTIONS=print_suppressions=0:suppressions='${suppressions}'")
endif()

file(GLOB_RECURSE prolog_tests CONFIGURE_DEPENDS prolog/test_*.pl)
foreach(file IN LISTS prolog_tests)
  get_filename_component(name "${file}" NAME_WE)
  add_test(NAME ${name}
    COMMAND "${SWIPL}" -f none --no-packs --on-error=status --on-warning=status
            -p "library=${PROJECT_SOURCE_DIR}/prolog" -p "foreign=$<TARGET_FILE_DIR:packsem4pl>"
            -g test_file "${PROJECT_SOURCE_DIR}/scripts/test_file.pl" -- "${file}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES
    LABELS prolog TIMEOUT ${test_timeout} ENVIRONMENT "${prolog_environment}")
  # Long tests start first, so that no core is left waiting for one at the end.
  if(file MATCHES "/(random|scale)/[^/]*$")
    set_tests_properties(${name} PROPERTIES COST 10)
  endif()
endforeach()

# Installation builds the pack afresh, as a user would, so sanitizers add nothing to it.

if(NOT PACKSEM_SANITIZE)
  foreach(source archive git)
    add_test(NAME install_from_${source}
      COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/install/run" ${source})
    set_tests_properties(install_from_${source} PROPERTIES
      LABELS install TIMEOUT ${test_timeout} COST 100 ENVIRONMENT "SWIPL=${SWIPL}")
  endforeach()
endif()
