include(CMakePackageConfigHelpers)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS sgen)
install(CODE "
  set(page \"${PROJECT_BINARY_DIR}/sgen-editor\")
  set(bundle \"${PROJECT_SOURCE_DIR}/scripts/page\")
  include(\"${CMAKE_CURRENT_SOURCE_DIR}/page.cmake\")")
install(DIRECTORY ${PROJECT_BINARY_DIR}/sgen-editor/ DESTINATION ${data}/sgen/editor OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/grammars/std ${PROJECT_SOURCE_DIR}/schemas DESTINATION ${data}/sgen)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/grammars/ DESTINATION ${data}/sgen/examples PATTERN std EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors/vscode DESTINATION ${data}/sgen)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors/vim/ DESTINATION ${data}/vim/vimfiles)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN images EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES completion.bash DESTINATION ${data}/bash-completion/completions RENAME sgen)

add_custom_command(OUTPUT sgen.1 DEPENDS sgen sgen.1.in manual.cmake VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSGEN=$<TARGET_FILE:sgen> -DVERSION=${PROJECT_VERSION}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake)
add_custom_target(sgen_manual ALL DEPENDS sgen.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/sgen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(headers ${PROJECT_SOURCE_DIR}/lib)
install(DIRECTORY ${headers}/sgen DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} FILES_MATCHING PATTERN *.hpp)
install(FILES ${headers}/base/cancellation.hpp ${headers}/base/diagnostic.hpp ${headers}/base/limits.hpp
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/sgen/base)
install(TARGETS sgen_shared EXPORT sgen INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sgen FILE sgen-config.cmake NAMESPACE sgen:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sgen)
write_basic_package_version_file(sgen-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/sgen-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sgen)

add_custom_target(sgen_installable DEPENDS sgen sgen_shared sgen_manual)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The sgen project")
  set(CPACK_PACKAGE_DESCRIPTION "A generator of 3D assets for batches and CI. The same seed always gives the same
model, and Booleans are exact. It writes OBJ, OFF, GLB, STL, PLY and PNG.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, libharfbuzz0b (>= 4)") # for text, and not linked
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "xdg-utils") # for the editor to open a browser
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(TARGET sgen_gdal)
    # Debian names these packages after the versions of their libraries.
    foreach(library gdal proj)
      find_library(${library}_LIBRARY ${library} REQUIRED)
      file(REAL_PATH ${${library}_LIBRARY} file)
      string(REGEX REPLACE ".*\\.so\\.([0-9]+).*" "lib${library}\\1" package ${file})
      list(APPEND recommended ${package})
    endforeach()
    list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
    set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_BINARY_DIR}/shlibdeps.cmake)
    file(WRITE ${CPACK_PROJECT_CONFIG_FILE} "set(SHLIBDEPS_EXECUTABLE [[${CMAKE_CURRENT_SOURCE_DIR}/shlibdeps]])")
  endif()
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
