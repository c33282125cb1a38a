# A user's project. It takes intcodes from a git repository if one is given, else from an install.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(intcodes GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(intcodes)
  get_property(extras DIRECTORY ${intcodes_SOURCE_DIR} PROPERTY SUBDIRECTORIES)
else()
  find_package(intcodes 1.0 REQUIRED COMPONENTS compiled gmp)
endif()

get_target_property(options intcodes::intcodes INTERFACE_COMPILE_OPTIONS)
if(extras OR options OR CMAKE_BUILD_TYPE OR CMAKE_CXX_FLAGS OR NOT TARGET intcodes::gmp)
  message(FATAL_ERROR "intcodes must bring its targets and nothing else: ${extras} ${options}")
endif()

get_target_property(plain intcodes::intcodes INTERFACE_COMPILE_DEFINITIONS)
get_target_property(compiled intcodes::compiled INTERFACE_COMPILE_DEFINITIONS)
if(plain OR NOT "INTCODES_COMPILED" IN_LIST compiled)
  message(FATAL_ERROR "intcodes::compiled, and no other target, must define INTCODES_COMPILED")
endif()

add_executable(with_engine one_code.cpp)
target_link_libraries(with_engine PRIVATE intcodes::compiled)

# Two files that each hold the whole library must link. That is slow, and the same either way.
if(REPOSITORY)
  add_executable(header_only one_code.cpp)
else()
  add_executable(header_only main.cpp sender.cpp)
endif()
target_link_libraries(header_only PRIVATE intcodes::intcodes)
