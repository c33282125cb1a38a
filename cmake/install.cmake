# The headers, a relocatable CMake package and a pkg-config file.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/intcodes)
write_basic_package_version_file(intcodes-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH prefix_to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/intcodes.pc.in intcodes.pc @ONLY)

install(DIRECTORY include/intcodes TYPE INCLUDE)
install(TARGETS intcodes EXPORT intcodes-targets)
install(EXPORT intcodes-targets NAMESPACE intcodes:: DESTINATION ${package_dir})
install(FILES cmake/intcodes-config.cmake cmake/intcodes-boost.cmake cmake/intcodes-components.cmake
  ${PROJECT_BINARY_DIR}/intcodes-config-version.cmake DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/intcodes.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
install(FILES LICENSE TYPE DOC)
