file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sgen ${sources})
sgen_configure(sgen)
set_target_properties(sgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sgen PRIVATE sgen::sgen Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog
  tomlplusplus::tomlplusplus)
install(TARGETS sgen)
