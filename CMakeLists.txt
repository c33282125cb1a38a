cmake_minimum_required(VERSION 3.21...3.31)
include(cmake/version.cmake)
intcodes_read_version(version)
project(intcodes VERSION ${version} DESCRIPTION "Error-correcting codes over the integers"
  LANGUAGES CXX)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/intcodes/version.hpp)

include(GNUInstallDirs)
include(cmake/intcodes-boost.cmake)
include(cmake/intcodes-components.cmake)

intcodes_find_boost(boost)
if(NOT boost)
  message(FATAL_ERROR "${intcodes_boost_missing}")
endif()
find_package(Threads REQUIRED)

add_library(intcodes INTERFACE)
add_library(intcodes::intcodes ALIAS intcodes)
target_compile_features(intcodes INTERFACE cxx_std_20)
target_include_directories(intcodes INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# The installed package chooses its Boost anew, in the project that finds it.
target_link_libraries(intcodes INTERFACE $<BUILD_INTERFACE:${boost}> Threads::Threads)

intcodes_add_compiled(${PROJECT_SOURCE_DIR}/include)

option(INTCODES_WITH_MPI "Look for MPI, and define intcodes::mpi" ${PROJECT_IS_TOP_LEVEL})
intcodes_find_components(${INTCODES_WITH_MPI})

option(INTCODES_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
if(INTCODES_INSTALL)
  include(cmake/install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/debian.cmake)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/development.cmake)
endif()
