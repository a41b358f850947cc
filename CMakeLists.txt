cmake_minimum_required(VERSION 3.22)
project(sgen VERSION 0.1.0 DESCRIPTION "Turns rule files into 3D models" LANGUAGES C CXX)

# The program alone needs neither of these.
find_package(doctest QUIET)
find_package(Python3 QUIET COMPONENTS Interpreter)
if(PROJECT_IS_TOP_LEVEL AND doctest_FOUND AND Python3_FOUND)
  set(can_test ON)
endif()
option(SGEN_TESTS "Build the tests" ${can_test})
option(SGEN_FUZZ "Build the fuzzers, which need clang" OFF)
option(SGEN_UNITY "Compile each folder as one unit, which makes a whole build three times as fast" ON)
option(SGEN_WERROR "Make compiler warnings errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CCACHE ccache)
  if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Relative paths let another checkout share the cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
  endif()
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# The settings of every target of this project.
function(sgen_configure target)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    -ffp-contract=off # fused multiply-adds would give a seed different models on different processors
    -fno-math-errno
    -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> # GCC 12 sees overlaps in std::string that are not there
    $<$<CONFIG:Release>:-O2> # as fast here as -O3, and quicker to build
    $<$<BOOL:${SGEN_WERROR}>:-Werror>)
endfunction()

# Most of the time of compiling a small file goes into headers and templates that its neighbours use too.
function(sgen_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SGEN_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC takes a file that is included for a header, in which a private type would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${name})
  endforeach()
endfunction()

# A shared object that only some runs load. It is built with the library, and installed beside it.
function(sgen_add_module name)
  add_library(sgen_${name} MODULE ${ARGN})
  sgen_configure(sgen_${name})
  set_target_properties(sgen_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/sgen-modules)
  add_dependencies(sgen_library sgen_${name})
  install(TARGETS sgen_${name} DESTINATION ${CMAKE_INSTALL_LIBDIR}/sgen)
endfunction()

add_subdirectory(lib)
add_subdirectory(apps/http)
add_subdirectory(apps/maps)
add_subdirectory(apps/sgen)
add_subdirectory(packaging)

if(SGEN_TESTS)
  enable_testing()
  add_subdirectory(tools)
  add_subdirectory(tests)
endif()
if(SGEN_FUZZ)
  add_subdirectory(fuzz)
endif()
