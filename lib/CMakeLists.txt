file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

# CGAL brings -frounding-math, which would slow all other arithmetic, so the files that include it are built apart.
set(cgal_sources ${sources})
list(FILTER cgal_sources INCLUDE REGEX "/cgal_[a-z_]+\\.cpp$")
list(REMOVE_ITEM sources ${cgal_sources})
add_library(sgen_cgal OBJECT ${cgal_sources})
target_link_libraries(sgen_cgal PRIVATE CGAL::CGAL)

add_library(sgen_plain OBJECT ${sources})
target_link_libraries(sgen_plain PRIVATE
  Boost::headers Eigen3::Eigen embree fmt::fmt nlohmann_json::nlohmann_json PNG::PNG TBB::tbb Threads::Threads
  tsl::robin_map
  sgen::meshoptimizer sgen::tinygltf sgen::gmpxx sgen::gmp sgen::mpfr OpenSSL::Crypto sgen::nlopt sgen::stb sgen::tinyobjloader ${CMAKE_DL_LIBS})

target_include_directories(sgen_plain SYSTEM PRIVATE ${draco_INCLUDE} ${harfbuzz_INCLUDE})

foreach(objects sgen_cgal sgen_plain)
  sgen_configure(${objects})
  set_target_properties(${objects} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${objects} PRIVATE -fno-semantic-interposition)
  target_include_directories(${objects} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/generated)
  sgen_compile_by_folder(${objects})
endforeach()
# CGAL's files share much of their work whatever their folder. Nef and wrapping have settings of their own.
set_property(SOURCE ${cgal_sources} PROPERTY UNITY_GROUP cgal)
set_property(SOURCE sculpt/cgal_surface_fitting.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
# These small folders use the same headers as each other.
file(GLOB front_sources check/*.cpp load/*.cpp)
set_property(SOURCE ${front_sources} PROPERTY UNITY_GROUP check)
file(GLOB body_sources body/*.cpp query/*.cpp)
set_property(SOURCE ${body_sources} PROPERTY UNITY_GROUP body)
file(GLOB middle_sources derive/*.cpp scene/*.cpp solve/*.cpp)
set_property(SOURCE ${middle_sources} PROPERTY UNITY_GROUP derive)
# The parsers of Spirit take names that are ordinary words in the other files of their folder.
set_property(SOURCE syntax/expression_grammar.cpp syntax/statement_grammar.cpp PROPERTY UNITY_GROUP grammar)

# The static library serves this build. The shared one is installed, since it asks nothing else of its users.
add_library(sgen_library STATIC)
add_library(sgen::sgen ALIAS sgen_library)
add_library(sgen_shared SHARED)
foreach(library sgen_library sgen_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME sgen)
  target_link_libraries(${library} PRIVATE sgen_cgal sgen_plain)
  target_compile_features(${library} PUBLIC cxx_std_20)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
endforeach()
# Loading Draco would add a tenth to the time that the program takes to start, so that has its own copy.
target_link_libraries(sgen_library PRIVATE ${draco_ARCHIVE})
target_link_libraries(sgen_shared PRIVATE sgen::draco)
# The structures of the interface gain members, so each release is a binary interface of its own.
set_target_properties(sgen_shared PROPERTIES EXPORT_NAME sgen SOVERSION ${PROJECT_VERSION}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/sgen/exports.map)
target_link_options(sgen_shared PRIVATE -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/sgen/exports.map)

file(RELATIVE_PATH std_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/sgen/std)
file(RELATIVE_PATH std_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/sgen/std)
file(RELATIVE_PATH modules_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/sgen)
set_property(SOURCE base/installation.cpp PROPERTY COMPILE_DEFINITIONS SGEN_STD_FROM_BINARY="${std_from_binary}"
  SGEN_STD_FROM_LIBRARY="${std_from_library}" SGEN_STD_IN_SOURCE="${PROJECT_SOURCE_DIR}/grammars/std"
  SGEN_MODULES_FROM_BINARY="${modules_from_binary}" SGEN_MODULES_IN_BUILD="${PROJECT_BINARY_DIR}/sgen-modules")
target_compile_definitions(sgen_plain PRIVATE SGEN_VERSION="${PROJECT_VERSION}")

# The gallery page goes into the program as a string.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS batch/gallery.html)
file(READ batch/gallery.html page)
file(CONFIGURE OUTPUT generated/gallery.inc CONTENT "R\"page(@page@)page\"\n" @ONLY)

# GCC 12 takes the heap branch of Boost's small_vector for an overread of its inline storage.
target_compile_options(sgen_plain PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
# It also finds a variable within CGAL that may be uninitialised.
set_property(SOURCE csg/cgal_nef.cpp PROPERTY COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# Lets the compiler vectorise loops that choose between two values. No result changes.
target_compile_options(sgen_plain PRIVATE -fno-trapping-math)

if(SGEN_FUZZ)
  # Only what reads files guides the fuzzers, since the counters would slow the geometry down.
  file(GLOB reading_sources base/*.cpp check/*.cpp load/*.cpp expr/*.cpp gltf/*.cpp io/*read*.cpp batch/*.cpp
    language/*.cpp map/*.cpp outline/re*.cpp syntax/*.cpp)
  set_property(SOURCE ${reading_sources} APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()
