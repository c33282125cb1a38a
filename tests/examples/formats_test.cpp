#include <intcodes/json.hpp>

#include "../../examples/intcodes/code_layout.hpp"
#include "../support/command.hpp"
#include "../support/random_codes.hpp"

namespace test {
namespace {

void expect_round_trip(const any_code& code, generator& random) {
  const std::string text = ic::write_code(code);
  const any_code read = ic::read_code(text);
  ASSERT_EQ(ic::write_code(ic::read_code(examples::code_layout::of(text))), text);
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
  EXPECT_EQ(types.size(), 12U);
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

TEST(Json, IsLaidOutWithAKeyALine) {
  EXPECT_EQ(examples::code_layout::of(R"({"b":[[1,2],[]],"a":[{"c":"x,[","d":[3]}]})"), R"({
  "b": [[1, 2], []],
  "a": [
    {
      "c": "x,[",
      "d": [3]
    }
  ]
})");
  const nlohmann::json rows{{"rows", std::vector(2, std::vector(30, 12345678))}};
  const std::string text = examples::code_layout::of(rows.dump());
  EXPECT_EQ(nlohmann::json::parse(text), rows);
  EXPECT_EQ(lines_of(text).size(), 4U + 2 * (2 + 4)) << text;  // nine numbers fit on a line
  for (const std::string& line : lines_of(text)) EXPECT_LE(line.size(), 100U);
}

using DesignCommand = command_test;

TEST_F(DesignCommand, WritesACodeThatTheOtherCommandsRead) {
  const std::string request = "intcodes design --length 12 --locality 3 --distance 6 --bits 31";
  const outcome first = run(request);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "family Tamo-Barg", first.err);
  EXPECT_TRUE(first.out.starts_with("{\n  \"version\": 1,\n  \"type\": ")) << first.out;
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

using Manners = command_test;

TEST_F(Manners, TheVersionIsTheProjects) {
  expect_output("intcodes --version", "",
                "intcodes " + std::to_string(INTCODES_VERSION_MAJOR) + '.' +
                    std::to_string(INTCODES_VERSION_MINOR) + '.' +
                    std::to_string(INTCODES_VERSION_PATCH) + '\n');
}

TEST_F(Manners, HelpThatCannotBeWrittenIsAFailure) {
  for (const std::string line : {"intcodes --help", "intcodes design -h", "intcodes --version",
                                 "determinant --help", "matrix_product --help"}) {
    EXPECT_EQ(run(line).status, 0) << line;
    expect_refusal(line + " >/dev/full", "", "standard output: cannot be written");
  }
}

TEST_F(Manners, TheManualPageHasEveryCommandAndFlag) {
  const std::string page =
      replaced(read_file(INTCODES_CASES_DIR "/../../docs/intcodes.1"), "\\-", "-");
  const auto section = [&](const std::string& heading) {
    const std::size_t at = page.find(heading + '\n');
    return at == std::string::npos ? "" : page.substr(at, page.find("\n.S", at) - at);
  };
  std::size_t flags = 0;
  const auto expect_flags = [&](const std::string& command, const std::string& text) {
    const std::string list = "intcodes " + command + " --help | grep -oE -e '--[a-z-]+' | sort -u";
    const std::string words = replaced(text, "\n", " ");
    for (const std::string& flag : lines_of(run(list).out)) {
      EXPECT_PRED_FORMAT2(testing::IsSubstring, flag + ' ', words) << command;
      ++flags;
    }
  };
  expect_flags("", section(".SH OPTIONS"));
  for (const std::string& command : lines_of(
           run(R"(intcodes --help | sed -n '/^Subcommands/I,$s/^  \([a-z]\+\) .*/\1/p')").out)) {
    EXPECT_NE(section(".SS " + command), "") << command;
    std::string text = section(".SS " + command) + section(".SH OPTIONS");
    if (text.find("takes the options of \\fBlift") != std::string::npos)
      text += section(".SS lift");
    expect_flags(command, text);
  }
  EXPECT_GE(flags, 21U);
}

// The reader of the results waits, which makes the file a long one on any machine.
TEST_F(Manners, ALongFileGetsABarOnATerminalOnly) {
  write("c.json", R"({"type": "cr", "moduli": [101, 103, 107, 109, 113, 127], "size": 10000})");
  const std::string slow = "intcodes encode c.json m | (read -r first; sleep 0.3; wc -l >count)";
  EXPECT_EQ(run("(yes 9000 | head -n 8000; echo x) >m; " + slow).err.find('\r'), std::string::npos);
  const std::string screen = run("script -qec '" + slow + "' /dev/null").out;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "\r\033[K[#", screen);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "%\r\033[Kintcodes: m: line 8001", screen);
  expect_output("cat count", "", "7999\n");
}

}  // namespace
}  // namespace test
