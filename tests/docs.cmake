# Turns each ```cpp block of the README and the docs into a test. Takes SOURCE and OUTPUT.
# A block is copied as it is printed. Its #include lines are repeated at the top, so that they add
# nothing where they stand. It gets the two names that library.md promises, and the standard assert,
# which is active in every build. A block that opens with the path of a header in examples/ must be
# that header, which other tests compile.
file(GLOB pages ${SOURCE}/README.md ${SOURCE}/docs/*.md)
set(includes "")
set(tests "")
foreach(page IN LISTS pages)
  file(READ ${page} text)
  get_filename_component(name ${page} NAME_WE)
  string(MAKE_C_IDENTIFIER ${name} name)
  set(number 0)
  while(text MATCHES "```cpp\n(([^`]|`[^`])*)```(.*)$")
    set(block "${CMAKE_MATCH_1}")
    set(text "${CMAKE_MATCH_3}")
    if(block MATCHES "^// (examples/[a-z_/]*\\.hpp):")
      file(READ ${SOURCE}/${CMAKE_MATCH_1} header)
      if(NOT block STREQUAL header)
        message(FATAL_ERROR "${page} does not show ${CMAKE_MATCH_1} as it is")
      endif()
      continue()
    endif()
    math(EXPR number "${number} + 1")
    string(REGEX MATCHALL "#include [^\n]*\n" found "${block}")
    string(APPEND includes ${found})
    string(APPEND tests "TEST(Docs, ${name}_${number}) {\n${block}}\n")
  endwhile()
endforeach()
file(WRITE ${OUTPUT} "#include <gtest/gtest.h>
#include <intcodes/intcodes.hpp>
${includes}
#pragma push_macro(\"NDEBUG\")
#undef NDEBUG
#include <assert.h>
namespace docs {
namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;
TEST(Docs, AssertIsActive) {
  int calls = 0;
  assert(++calls == 1);
  EXPECT_EQ(calls, 1);
}
${tests}}
#pragma pop_macro(\"NDEBUG\")
#include <assert.h>
")
