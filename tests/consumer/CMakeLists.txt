# Another project that uses sgen: an installed one, or with SGEN_SOURCE, one that it builds itself.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

if(SGEN_SOURCE)
  include(FetchContent)
  FetchContent_Declare(sgen SOURCE_DIR ${SGEN_SOURCE})
  FetchContent_MakeAvailable(sgen)
else()
  find_package(sgen 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE sgen::sgen)

add_executable(inspect inspect.cpp)
target_link_libraries(inspect PRIVATE sgen::sgen)
