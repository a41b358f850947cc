file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sgen ${sources})
sgen_configure(sgen)
sgen_compile_by_folder(sgen)
set_target_properties(sgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sgen PRIVATE sgen::sgen Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog
  sgen::gmp tomlplusplus::tomlplusplus)
target_include_directories(sgen PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})

file(RELATIVE_PATH page_from_binary ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/sgen/editor)
target_compile_definitions(sgen PRIVATE SGEN_PAGE_FROM_BINARY="${page_from_binary}")

# A copy of the standard library beside the program lets a build folder outlive the source.
file(GLOB standard_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammars/std/*)
add_custom_command(OUTPUT std.stamp DEPENDS ${standard_files} VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/grammars/std ${PROJECT_BINARY_DIR}/sgen-std
  COMMAND ${CMAKE_COMMAND} -E touch std.stamp)
target_sources(sgen PRIVATE std.stamp)

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  target_compile_definitions(sgen PRIVATE SGEN_SANITIZED)
endif()
