# scripts/setup installs all of these on Debian.

set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR "unused")
# CGAL finds Boost as we do, without the module that CMake 3.30 deprecates.
set(CMAKE_POLICY_DEFAULT_CMP0167 NEW)

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(CGAL REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(embree REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(PNG REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(tsl-robin-map REQUIRED)
# Its header must see the options that the library was built with, and only pkg-config knows them.
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED QUIET IMPORTED_TARGET cpp-httplib)

# The packages of these ship no CMake file, or one that differs from release to release.
function(sgen_find_library target header library)
  find_path(${target}_INCLUDE ${header} PATH_SUFFIXES ${target} REQUIRED)
  find_library(${target}_LIBRARY ${library} REQUIRED)
  add_library(sgen::${target} UNKNOWN IMPORTED)
  set_target_properties(sgen::${target} PROPERTIES
    IMPORTED_LOCATION ${${target}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${target}_INCLUDE}
    INTERFACE_COMPILE_DEFINITIONS "${ARGN}")
endfunction()
sgen_find_library(draco draco/compression/decode.h draco)
find_library(draco_ARCHIVE NAMES libdraco.a draco REQUIRED)
sgen_find_library(meshoptimizer meshoptimizer.h meshoptimizer)
sgen_find_library(tinygltf tiny_gltf.h tinygltf)
sgen_find_library(gmpxx gmpxx.h gmpxx)
sgen_find_library(gmp gmp.h gmp)
sgen_find_library(mpfr mpfr.h mpfr) # 4.2 or later, for angles in degrees
sgen_find_library(nlopt nlopt.h nlopt)
sgen_find_library(stb stb_image.h stb)
sgen_find_library(tinyobjloader tiny_obj_loader.h tinyobjloader_double TINYOBJLOADER_USE_DOUBLE)

# Only its headers are needed to build. The library is loaded by the runs that set text.
find_path(harfbuzz_INCLUDE hb.h PATH_SUFFIXES harfbuzz REQUIRED)
