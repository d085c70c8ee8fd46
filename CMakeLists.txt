cmake_minimum_required(VERSION 3.18)
project(packsem LANGUAGES CXX)

option(PACKSEM_TESTS "Build the tests (needs GoogleTest)" OFF)
option(PACKSEM_BENCH "Build the benchmarks" OFF)
option(PACKSEM_FUZZ "Build the fuzzers" OFF)
option(PACKSEM_WERROR "Turn on compiler warnings, as errors" OFF)
set(PACKSEM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

# pack_install/2 passes on SWI-Prolog's own build type. One that CMake has no flags for, such as
# None, would leave the pack unoptimised.
if(NOT CMAKE_BUILD_TYPE MATCHES "^(Debug|Release|RelWithDebInfo|MinSizeRel)$")
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(PACKSEM_WERROR AND MSVC)
  add_compile_options(/W4 /WX)
elseif(PACKSEM_WERROR)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Werror)
endif()

if(PACKSEM_SANITIZE)
  string(REPLACE ";" "," sanitizers "${PACKSEM_SANITIZE}")
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${sanitizers})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# The inner loops call across files.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_optimise_across_files)
if(can_optimise_across_files AND NOT PACKSEM_SANITIZE)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
endif()

# SWI-Prolog is asked directly, because the swipl.cmake of 9.0.4 works only under pack_install/2.

if(NOT SWIPL AND NOT "$ENV{SWIPL}" STREQUAL "")
  set(SWIPL "$ENV{SWIPL}" CACHE STRING "The SWI-Prolog to build for" FORCE)
elseif(NOT SWIPL)
  find_program(SWIPL swipl DOC "The SWI-Prolog to build for" REQUIRED)
endif()

function(swipl_flag flag result)
  execute_process(
    COMMAND "${SWIPL}" -f none --no-packs -g "current_prolog_flag(${flag}, V), write(V)" -t halt
    OUTPUT_VARIABLE value
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Cannot ask ${SWIPL} for its flag ${flag}: ${status}")
  endif()
  set(${result} "${value}" PARENT_SCOPE)
endfunction()

swipl_flag(home swipl_home)
swipl_flag(arch swipl_arch)
swipl_flag(shared_object_extension swipl_module_extension)

# The core knows nothing of SWI-Prolog.

find_package(Threads REQUIRED)
file(GLOB core_sources CONFIGURE_DEPENDS cpp/*/*.cpp)
file(GLOB module_sources CONFIGURE_DEPENDS cpp/swi/*.cpp)
list(REMOVE_ITEM core_sources ${module_sources})

add_library(packsem_core STATIC ${core_sources})
target_include_directories(packsem_core PUBLIC cpp)
target_link_libraries(packsem_core PUBLIC Threads::Threads)

# The foreign module.

add_library(packsem4pl MODULE ${module_sources})
target_include_directories(packsem4pl SYSTEM PRIVATE "${swipl_home}/include")
target_link_libraries(packsem4pl PRIVATE packsem_core)
set_target_properties(packsem4pl PROPERTIES PREFIX "" SUFFIX ".${swipl_module_extension}")

# Except on Windows, the process that loads the module supplies SWI-Prolog's symbols.
if(WIN32 OR CYGWIN)
  find_library(SWIPL_LIBRARY NAMES swipl libswipl REQUIRED
               HINTS "${swipl_home}/lib" "${swipl_home}/bin" "${swipl_home}/lib/${swipl_arch}")
  target_link_libraries(packsem4pl PRIVATE "${SWIPL_LIBRARY}")
elseif(APPLE)
  target_link_options(packsem4pl PRIVATE LINKER:-undefined,dynamic_lookup)
endif()

# Build folders share lib/, so every build checks the copy there. A sanitized module stays out of
# it: a plain swipl cannot load one.
if(NOT PACKSEM_SANITIZE)
  set(module_dir "${PROJECT_SOURCE_DIR}/lib/${swipl_arch}")
  add_custom_target(packsem_lib ALL
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${module_dir}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different $<TARGET_FILE:packsem4pl> "${module_dir}"
    COMMENT "Updating lib/${swipl_arch}"
    VERBATIM)
  add_dependencies(packsem_lib packsem4pl)
endif()

if(PACKSEM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PACKSEM_BENCH)
  add_subdirectory(tests/bench)
endif()
if(PACKSEM_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
