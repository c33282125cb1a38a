# An overlay port, which packages the checkout that it is in.
get_filename_component(SOURCE_PATH "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

# vcpkg reads the version from vcpkg.json before it runs any script, so that file has to repeat it.
include("${SOURCE_PATH}/cmake/version.cmake")
intcodes_read_version(stated)
if(NOT VERSION STREQUAL stated)
  message(FATAL_ERROR "vcpkg.json has the version ${VERSION}, but intcodes/version.hpp has ${stated}")
endif()

set(VCPKG_BUILD_TYPE release) # nothing is compiled
vcpkg_cmake_configure(SOURCE_PATH "${SOURCE_PATH}"
  OPTIONS -DINTCODES_BUILD_TESTS=OFF -DINTCODES_BUILD_EXAMPLES=OFF -DINTCODES_WITH_MPI=OFF)
vcpkg_cmake_install()
vcpkg_cmake_config_fixup(CONFIG_PATH share/cmake/intcodes)
file(REMOVE_RECURSE "${CURRENT_PACKAGES_DIR}/share/doc")
vcpkg_install_copyright(FILE_LIST "${SOURCE_PATH}/LICENSE")
file(INSTALL "${CMAKE_CURRENT_LIST_DIR}/usage" DESTINATION "${CURRENT_PACKAGES_DIR}/share/${PORT}")
