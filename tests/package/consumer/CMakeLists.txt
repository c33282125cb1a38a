# A user's project. It takes intcodes from a git repository if one is given, else from an install.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(intcodes GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(intcodes)
  get_property(extras DIRECTORY ${intcodes_SOURCE_DIR} PROPERTY SUBDIRECTORIES)
else()
  find_package(intcodes 1.0 REQUIRED COMPONENTS gmp)
endif()

get_target_property(options intcodes::intcodes INTERFACE_COMPILE_OPTIONS)
if(extras OR options OR CMAKE_BUILD_TYPE OR CMAKE_CXX_FLAGS OR NOT TARGET intcodes::gmp)
  message(FATAL_ERROR "intcodes must bring its targets and nothing else: ${extras} ${options}")
endif()

add_executable(consumer main.cpp sender.cpp)
target_link_libraries(consumer PRIVATE intcodes::intcodes)
