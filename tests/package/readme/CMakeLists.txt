# A user's project whose program is the README's example. intcodes must come from the folder ORIGIN.
cmake_minimum_required(VERSION 3.21)
project(readme CXX)

find_package(intcodes 1.0 REQUIRED COMPONENTS compiled)
get_target_property(headers intcodes::intcodes INTERFACE_INCLUDE_DIRECTORIES)
cmake_path(IS_PREFIX ORIGIN "${headers}" NORMALIZE from_origin)
if(NOT ORIGIN OR NOT from_origin)
  message(FATAL_ERROR "The headers must be under '${ORIGIN}', but are in ${headers}")
endif()

file(READ ${PROJECT_SOURCE_DIR}/../../../README.md page)
if(NOT page MATCHES "```cpp\n(#include [^\n]*)\n([^`]*assert[^`]*)```")
  message(FATAL_ERROR "The README has no example that begins with its #include")
endif()
file(CONFIGURE OUTPUT main.cpp @ONLY CONTENT [[
@CMAKE_MATCH_1@
static_assert(INTCODES_VERSION_MAJOR == @intcodes_VERSION_MAJOR@);
static_assert(INTCODES_VERSION_MINOR == @intcodes_VERSION_MINOR@);
static_assert(INTCODES_VERSION_PATCH == @intcodes_VERSION_PATCH@);
#undef NDEBUG
#include <assert.h>
int main() {
@CMAKE_MATCH_2@}
]])
add_executable(readme ${PROJECT_BINARY_DIR}/main.cpp)
target_link_libraries(readme PRIVATE intcodes::intcodes)
