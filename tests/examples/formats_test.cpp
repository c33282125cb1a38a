#include <intcodes/json.hpp>

#include "../support/command.hpp"
#include "../support/random_codes.hpp"

namespace test {
namespace {

void expect_round_trip(const any_code& code, generator& random) {
  const std::string text = ic::write_code(code);
  const any_code read = ic::read_code(text);
  ASSERT_EQ(ic::write_code(read), text);
  ASSERT_EQ(read.size(), code.size()) << text;
  for (const Int& m :
       {Int(code.size() - 1), random.below(code.size()), random.below(code.size())}) {
    ASSERT_EQ(read.encode(m), code.encode(m)) << text;
  }
}

TEST(Json, RoundTripsEveryKindOfCode) {
  generator random(35);
  code_maker maker(random);
  for (int round = 0; round < 600; ++round)
    expect_round_trip(maker.make(round % code_maker::kinds), random);
  const any_code designed = ic::design({12, 2, 5})->code;
  expect_round_trip(designed, random);
  expect_round_trip(ic::puncture(designed, {3}), random);
  EXPECT_EQ(ic::write_code(ic::cr_code<>({5, UINT64_MAX - 1}, 9)),
            R"({"version":1,"type":"cr","moduli":[5,"18446744073709551614"],"size":9})");
}

// These rows were written by format version 1. They must never change.
TEST(Json, StoredCodesKeepTheirWords) {
  std::set<std::string> types;
  for (const std::string& line : lines_of(read_file(INTCODES_CASES_DIR "/format_1.jsonl"))) {
    const auto row = nlohmann::json::parse(line);
    const any_code code = ic::read_code(row["code"].dump());
    types.insert(row["code"]["type"].get<std::string>());
    EXPECT_EQ(code.size(), Int(row["size"].get<std::string>())) << line;
    for (const auto& [message, symbols] : row["words"].items()) {
      EXPECT_EQ(code.encode(Int(message)), symbols.get<word>()) << line;
      EXPECT_EQ(code.decode(symbols.get<word>())->message, Int(message));
    }
  }
  EXPECT_EQ(types.size(), 11U);
}

TEST(Json, ReadsRowsThatMixShortAndLongNumbers) {
  const auto code =
      ic::read_code<Int, Int>(R"({"type": "explicit", "moduli": [9, "0x100000000000000000", 9],
 "codewords": [[1, 18446744073709551616, 2], ["03", "4", 5]]})");
  EXPECT_EQ(code.encode(0), (std::vector<Int>{1, two_to(64), 2}));
  EXPECT_EQ(code.encode(1), (std::vector<Int>{3, 4, 5}));
  EXPECT_REJECTED(discard(ic::read_code(
                      "{\"type\": \"explicit\", \"moduli\": [2], \"codewords\": [[0],\n[2]]}")),
                  "line 2: codewords[1][0] = 2");
}

TEST(Json, RefusesALatticeCodeThatBreaksItsPromises) {
  const nlohmann::json good = nlohmann::json::parse(ic::write_code(ic::design({6, 2, 3})->code));
  const auto with = [&](const char* key, const nlohmann::json& value) {
    nlohmann::json changed = good;
    changed[key] = value;
    return changed.dump();
  };
  EXPECT_REJECTED(discard(ic::read_code(with("limits", {two_to(124).str(), 2}))), "its room is");
  EXPECT_REJECTED(discard(ic::read_code(with("basis", {{1, 1}, {0, 0}}))), "singular");
  EXPECT_REJECTED(discard(ic::read_code(with("multiplier", good["groups"][0][0]))),
                  "certifies no distance");
}

using DesignCommand = command_test;

TEST_F(DesignCommand, WritesACodeThatTheOtherCommandsRead) {
  const std::string request = "intcodes design --length 12 --locality 3 --distance 6 --bits 31";
  const outcome first = run(request);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "family Tamo-Barg", first.err);
  expect_output(request, "", first.out);
  write("c.json", first.out);
  expect_output(
      "intcodes encode c.json | sed 's/^[0-9]*/?/' | intcodes repair c.json | sed 's/ [0-9]*/ 1/' "
      "| intcodes decode c.json",
      "123456789012345678901234567890\n", "123456789012345678901234567890\n");
  expect_refusal("intcodes design --length 6 --locality 2 --distance 010", "",
                 "distance = 10 is above 6");
  expect_refusal("intcodes design --length -6 --locality 2 --distance 3", "", "--length");
}

}  // namespace
}  // namespace test
