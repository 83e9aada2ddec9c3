if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION optiperc)
  install(TARGETS optiperc_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/optiperc)
install(TARGETS optiperc_cli)
install(TARGETS optiperc EXPORT optiperc-targets)
install(DIRECTORY include/optiperc TYPE INCLUDE)
install(EXPORT optiperc-targets NAMESPACE optiperc:: FILE optiperc-config.cmake
  DESTINATION ${config_dir})
write_basic_package_version_file(optiperc-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/optiperc-config-version.cmake DESTINATION ${config_dir})
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/optiperc
  FILES_MATCHING PATTERN *.json)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The optiperc authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
