include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/optiperc)
install(TARGETS optiperc_cli)
install(TARGETS optiperc EXPORT optiperc-targets)
install(DIRECTORY include/optiperc TYPE INCLUDE)
install(EXPORT optiperc-targets NAMESPACE optiperc:: FILE optiperc-config.cmake
  DESTINATION ${config_dir})
write_basic_package_version_file(optiperc-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/optiperc-config-version.cmake DESTINATION ${config_dir})
