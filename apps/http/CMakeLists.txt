add_library(sgen_http MODULE serve.cpp)
sgen_configure(sgen_http)
set_target_properties(sgen_http PROPERTIES PREFIX "" OUTPUT_NAME http
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/sgen-modules)
target_include_directories(sgen_http PRIVATE ${PROJECT_SOURCE_DIR}/apps/sgen)
target_link_libraries(sgen_http PRIVATE PkgConfig::httplib Threads::Threads)
