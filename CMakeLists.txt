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
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # Assertions are on in any build type. Reports need only line numbers, which compile quicker.
  add_compile_options(-UNDEBUG -g1)
  add_link_options(-fsanitize=${sanitizers})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# The inner loops call across files.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_optimise_across_files)
if(can_optimise_across_files AND NOT PACKSEM_SANITIZE)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
endif()

# pack_install/2 describes Prolog in the environment, and may name the GUI program as SWIPL.
# Otherwise Prolog is asked, because the swipl.cmake of 9.0.4 works only under pack_install/2.

if(NOT SWIPL AND NOT "$ENV{SWIPL}" STREQUAL "")
  set(SWIPL "$ENV{SWIPL}" CACHE STRING "The SWI-Prolog to build for" FORCE)
elseif(NOT SWIPL)
  find_program(SWIPL swipl DOC "The SWI-Prolog to build for" REQUIRED)
endif()
string(REGEX REPLACE "swipl-win([^/]*)$" "swipl\\1" swipl_without_gui "${SWIPL}")

function(swipl_flag flag variable result)
  if("$ENV{SWIPL_PACK_VERSION}" STREQUAL "2" AND DEFINED ENV{${variable}})
    set(${result} "$ENV{${variable}}" PARENT_SCOPE)
    return()
  endif()
  execute_process(
    COMMAND "${swipl_without_gui}" -f none --no-packs
            -g "current_prolog_flag(${flag}, V), write(V)" -t halt
    OUTPUT_VARIABLE value
    RESULT_VARIABLE status
    TIMEOUT 60)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Cannot ask ${swipl_without_gui} for its flag ${flag}: ${status}")
  endif()
  set(${result} "${value}" PARENT_SCOPE)
endfunction()

swipl_flag(home SWIPL_HOME_DIR swipl_home)
swipl_flag(arch SWIPL_ARCH swipl_arch)
swipl_flag(version SWIPL_VERSION swipl_version)
swipl_flag(shared_object_extension SWIPL_MODULE_EXT swipl_module_extension)
if(swipl_version LESS 90004)
  message(FATAL_ERROR "packsem needs SWI-Prolog 9.0.4 or later, and ${SWIPL} is ${swipl_version}")
endif()

# The core knows nothing of SWI-Prolog.

find_package(Threads REQUIRED)
file(GLOB core_sources CONFIGURE_DEPENDS cpp/*/*.cpp)
file(GLOB module_sources CONFIGURE_DEPENDS cpp/swi/*.cpp)
list(REMOVE_ITEM core_sources ${module_sources})

# Each folder is compiled as one file, which reads the headers once and saves a third of the time.
foreach(source IN LISTS core_sources module_sources)
  get_filename_component(folder "${source}" DIRECTORY)
  get_filename_component(folder "${folder}" NAME)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()

add_library(packsem_core STATIC ${core_sources})
target_include_directories(packsem_core PUBLIC cpp)
target_link_libraries(packsem_core PUBLIC Threads::Threads)

# The foreign module.

add_library(packsem4pl MODULE ${module_sources})
target_include_directories(packsem4pl SYSTEM PRIVATE "${swipl_home}/include")
target_link_libraries(packsem4pl PRIVATE packsem_core ${CMAKE_DL_LIBS})
# Compiles afresh after an upgrade of Prolog, whose headers may be older than the objects.
target_compile_definitions(packsem4pl PRIVATE PACKSEM_SWIPL_VERSION=${swipl_version})
set_target_properties(packsem4pl PROPERTIES PREFIX "" SUFFIX ".${swipl_module_extension}")
set_target_properties(packsem_core packsem4pl PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Except on Windows, the process that loads the module supplies SWI-Prolog's symbols.
if(WIN32 OR CYGWIN)
  find_library(SWIPL_LIBRARY NAMES swipl libswipl REQUIRED
               HINTS "${swipl_home}/lib" "${swipl_home}/bin" "${swipl_home}/lib/${swipl_arch}")
  target_link_libraries(packsem4pl PRIVATE "${SWIPL_LIBRARY}")
elseif(APPLE)
  target_link_options(packsem4pl PRIVATE LINKER:-undefined,dynamic_lookup)
endif()

# Prolog loads the module from a folder named after its version, see core/foreign_library.pl. Build
# folders share lib/, so every build checks the copy there. A sanitized module stays out of it: a
# plain swipl cannot load one.
set(module_dirs "${PROJECT_BINARY_DIR}")
if(NOT PACKSEM_SANITIZE)
  list(APPEND module_dirs "${PROJECT_SOURCE_DIR}/lib/${swipl_arch}")
endif()
set(copy_commands "")
foreach(dir IN LISTS module_dirs)
  set(versioned "${dir}/swipl-${swipl_version}")
  list(APPEND copy_commands
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${versioned}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different $<TARGET_FILE:packsem4pl> "${versioned}")
endforeach()
# One that an earlier release left here would make pack_install/2 skip the build.
file(REMOVE "${PROJECT_SOURCE_DIR}/lib/${swipl_arch}/packsem4pl.${swipl_module_extension}")
add_custom_target(packsem_lib ALL ${copy_commands} COMMENT "Copying the module" VERBATIM)
add_dependencies(packsem_lib packsem4pl)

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
