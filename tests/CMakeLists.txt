find_package(doctest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/consumer/")
add_executable(sgen_tests ${sources})
sgen_configure(sgen_tests)
sgen_compile_by_folder(sgen_tests)
target_compile_options(sgen_tests PRIVATE -O0) # the work is in the library
target_include_directories(sgen_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sgen_tests PRIVATE sgen::sgen Boost::headers doctest::doctest fmt::fmt nlohmann_json::nlohmann_json
  sgen::mpfr)
target_compile_definitions(sgen_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set_property(SOURCE support/support.cpp PROPERTY COMPILE_DEFINITIONS
  SGEN_BINARY="$<TARGET_FILE:sgen>" SGEN_SOURCE="${PROJECT_SOURCE_DIR}")
set_property(SOURCE support/main.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON) # it must be the first to include doctest
add_dependencies(sgen_tests sgen)

# One CTest test for each file.
foreach(source ${sources})
  file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  if(name MATCHES "^(.*)_test\\.cpp$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND sgen_tests --source-file=*/${name})
    set_tests_properties(${CMAKE_MATCH_1} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  endif()
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} interop/*_test.py)
foreach(script ${scripts})
  string(REPLACE "_test.py" "" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "SGEN=$<TARGET_FILE:sgen>" SKIP_RETURN_CODE 77)
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS editor/*.test.mjs)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME editor/${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/interop/in_browser.py ${script})
  set_tests_properties(editor/${name} PROPERTIES ENVIRONMENT "SGEN=$<TARGET_FILE:sgen>" SKIP_RETURN_CODE 77)
endforeach()

# A sanitized program is not for installing, and reserves terabytes of addresses.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=(address|thread)")
  set_tests_properties(interop/install interop/limits editor/safety PROPERTIES DISABLED ON)
endif()
