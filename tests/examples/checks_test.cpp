// `design --checks` and `decode --nearest`.
#include <intcodes/json.hpp>

#include "../support/command.hpp"

namespace test {
namespace {

class Checks : public command_test {};

const char* const two_groups = R"({"length": 6, "checks": [
  {"positions": [0, 1, 2], "distance": 2}, {"Positions": [3, 4, "5"], "distance": 2},  # the groups
  {"positions": [0, 1, 2, 3, 4, 5], "distance": 4}]}
)";

TEST_F(Checks, ALayoutBecomesACodeThatRepairsLocally) {
  for (const std::string& text : saved_forms(two_groups)) {
    write("layout.json", text);
    const outcome made = run("intcodes design --checks layout.json --moduli 23,29,31,37,41,43");
    ASSERT_EQ(made.status, 0) << made.err;
    EXPECT_EQ(ic::read_code(made.out).moduli(), word({23, 29, 31, 37, 41, 43}));
  }
  write("code.json", run("intcodes design --checks layout.json --bits 40 --distance 5").out);
  EXPECT_EQ(ic::read_code(run("cat code.json").out).designed_distance(), 5U);
  const std::string sent = run("intcodes encode code.json", "123456789\n").out;
  const outcome mended = run("intcodes repair code.json", "?" + sent.substr(sent.find(' ')));
  EXPECT_EQ(mended.out, sent);
  EXPECT_EQ(run("intcodes design --checks layout.json --maximal").status, 0);
}

TEST_F(Checks, ABadLayoutIsNamed) {
  const std::string line = "intcodes design --checks -";
  expect_refusal(line, replaced(two_groups, "\"distance\": 4", "\"distance\": 7"),
                 "checks[2] has the distance 7");
  expect_refusal(line, replaced(two_groups, "\"length\": 6", "\"length\": 7"),
                 "position 6 is in none");
  expect_refusal(line, replaced(two_groups, "[0, 1, 2],", "[0, 1, -2],"),
                 "a position of checks[0]");
  expect_refusal(line, replaced(two_groups, "\"distance\": 4", R"("distance": 4, "DISTANCE": 3)"),
                 "given twice");
  expect_refusal(line, replaced(two_groups, "\"length\"", "\"lenght\""), "no key \"lenght\"");
  expect_refusal(line, "{\"length\": 6,\n \"checks\": [", "line 3");
  expect_refusal(line + " --locality 2", two_groups, "excludes");
}

TEST_F(Checks, NearestGoesBeyondTheRadius) {
  write("code.json", ic::write_code(ic::cr_code<>(primes(62, 5), 1000)));
  expect_output("intcodes decode code.json", "7 7 1 2 3\n", "?\n", 1);
  expect_output("intcodes decode code.json --nearest --json", "7 7 1 2 3\n",
                "{\"message\":\"7\",\"errors\":[2,3,4]}\n");
  expect_output("intcodes decode code.json --nearest", "7 7 1 1 3\n", "?\n", 1);
  expect_refusal("intcodes decode code.json --nearest --detect-only", "", "excludes");
}

}  // namespace
}  // namespace test
