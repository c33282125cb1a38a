# `cpack` makes the Debian package libintcodes-dev, which holds what install.cmake installs.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME libintcodes-dev)
if(NOT CPACK_PACKAGE_CONTACT) # Debian wants a maintainer; whoever publishes the package names one
  set(CPACK_PACKAGE_CONTACT "The intcodes maintainers")
endif()
set(CPACK_PACKAGE_DESCRIPTION "A header-only C++20 library that stores or computes a big integer as
its residues, and gets it back when some of them are lost or wrong.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgmp-dev, nlohmann-json3-dev, libfplll-dev, mpi-default-dev")

# The package is for every architecture, so it leaves out the command. That and its manual page are
# the only things installed after this point, and they get a component of their own.
set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE all)
set(CPACK_INSTALL_CMAKE_PROJECTS
  ${PROJECT_BINARY_DIR} intcodes ${CMAKE_INSTALL_DEFAULT_COMPONENT_NAME} /)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)

include(CPack)
