# `cmake --install` and `cpack`. The executable holds all that it needs, so it can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(pages ${CMAKE_CURRENT_BINARY_DIR}/kiln.1 ${CMAKE_CURRENT_BINARY_DIR}/kiln.bash)
add_custom_command(OUTPUT ${pages} DEPENDS kiln
  COMMAND $<TARGET_FILE:kiln> manual > kiln.1
  COMMAND $<TARGET_FILE:kiln> completion > kiln.bash)
add_custom_target(kiln_manual ALL DEPENDS ${pages})

install(TARGETS kiln)
# Only when asked for, so that the package does not depend on MPI.
if(TARGET kiln-mpi)
  install(TARGETS kiln-mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/kiln.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/kiln.bash RENAME kiln
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/specs TYPE DOC PATTERN tests EXCLUDE)

# K's names stay off the usual PATH, where they would hide K itself.
set(links ${CMAKE_CURRENT_BINARY_DIR}/installed-compat)
set(compat ${CMAKE_INSTALL_LIBEXECDIR}/kiln/compat)
file(RELATIVE_PATH executable /${compat} /${CMAKE_INSTALL_BINDIR}/kiln)
file(MAKE_DIRECTORY ${links})
foreach(name ${compat_names})
  file(CREATE_LINK ${executable} ${links}/${name} SYMBOLIC)
endforeach()
install(DIRECTORY ${links}/ DESTINATION ${compat})

# The library is installed as one archive, so that its parts stay free to change.
set(parts api cli_shared explorer semantics configurations rewriter packages_bundledPackages
  sources_bundledFiles semantics_preludeFiles rewriter_nativeHeaders)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:kiln_\\0>")
add_library(kiln_archive STATIC ${parts})
set_target_properties(kiln_archive PROPERTIES OUTPUT_NAME kiln LINKER_LANGUAGE CXX)
install(TARGETS kiln_archive)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/api/include/kiln TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples TYPE DOC)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/kiln)
configure_package_config_file(${PROJECT_SOURCE_DIR}/cmake/kilnConfig.cmake.in kilnConfig.cmake
  INSTALL_DESTINATION ${package} PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(kilnConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/kilnConfig.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/kilnConfigVersion.cmake DESTINATION ${package})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The kiln developers")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Interpreter and model checker for languages defined in K")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS g++)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libgmp-dev, libmpfr-dev")
  include(CPack)
endif()
