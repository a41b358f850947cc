sgen_add_module(http serve.cpp)
target_include_directories(sgen_http PRIVATE ${PROJECT_SOURCE_DIR}/apps/sgen)
target_link_libraries(sgen_http PRIVATE PkgConfig::httplib Threads::Threads)
