// The largest code for a weighted distance and locality, on recorded cases, and `intcodes bound`.
#include <cmath>
#include <nlohmann/json.hpp>

#include "../support/command.hpp"

namespace test {
namespace {

class Largest : public command_test {};

/// Whether no two words agree on the set, unless they agree on `then` too.
bool agreement_implies(const std::vector<word>& words, u64 set, u64 then) {
  const auto part = [](const word& whole, u64 kept) {
    u64 packed = 0;
    for (std::size_t i = 0; i < whole.size(); ++i)
      packed = packed << 7 | ((kept >> i & 1) != 0 ? whole[i] : 0);
    return packed;
  };
  std::map<u64, u64> seen;
  return std::all_of(words.begin(), words.end(), [&](const word& w) {
    return seen.emplace(part(w, set), part(w, then)).first->second == part(w, then);
  });
}

/// From the definitions, for moduli below 128.
void expect_guarantees(const ic::any_code<>& code, const Int& distance, double r) {
  std::vector<word> words;
  for (Int m = 0; m < code.size(); ++m) words.push_back(code.encode(m));
  ASSERT_EQ(std::set<word>(words.begin(), words.end()).size(), words.size());
  const u64 full = (u64{1} << code.length()) - 1;
  u64 helped = 0;
  for (u64 set = 0; set <= full; ++set) {
    double weight = 1;
    for (std::size_t i = 0; i < code.length(); ++i)
      weight *= (set >> i & 1) != 0 ? static_cast<double>(code.moduli()[i]) : 1;
    if (Int(weight) < distance) {
      ASSERT_TRUE(agreement_implies(words, full & ~set, full)) << set;
    }
    for (std::size_t i = 0; i < code.length(); ++i) {
      if (((set | helped) >> i & 1) == 0 &&
          weight <= std::pow(static_cast<double>(code.moduli()[i]), r) &&
          agreement_implies(words, set, u64{1} << i))
        helped |= u64{1} << i;
    }
  }
  EXPECT_EQ(helped, full);
}

TEST_F(Largest, PassesTheCases) {
  const auto cases = lines_of(read_file(INTCODES_CASES_DIR "/largest.jsonl"));
  ASSERT_EQ(cases.size(), 123U);
  for (const std::string& line : cases) {
    SCOPED_TRACE(line);
    const auto row = nlohmann::json::parse(line);
    const word moduli = row["moduli"];
    const Int distance = row["distance"].get<u64>();
    const double r = row["locality"];
    const Int most = ic::closure_bound({moduli.begin(), moduli.end()}, distance, r).value;
    EXPECT_LE(most, row["bound"].get<u64>());
    EXPECT_GE(most, row["known"].get<u64>());
    const auto made = ic::design_by_weight(moduli, distance, r);
    ASSERT_EQ(made ? made->code.size() >= row["known"].get<u64>() : row["known"] == 1, true);
    if (!made) continue;
    EXPECT_EQ(made->is_largest, made->code.size() == most);
    if (made->code.size() < 100'000) expect_guarantees(made->code, distance, r);
  }
}

TEST_F(Largest, TheCommandGivesTheBoundAndSaysWhenItIsMet) {
  const std::string request = " --moduli 59,61,71,67,79,73 --weighted-distance 298351";
  EXPECT_EQ(run("intcodes bound" + request + " --weighted-locality 2.04").out, "255529\n");
  EXPECT_EQ(run("intcodes bound" + request).out, "340253\n");
  EXPECT_EQ(run("intcodes bound" + request + " --weighted-locality 2.04 --budget 1").status, 0);
  const outcome made = run("intcodes design" + request + " --weighted-locality 2.04");
  EXPECT_NE(made.err.find("no code is larger"), std::string::npos) << made.err;
  expect_refusal("intcodes bound --moduli 4,6", "", "--weighted-distance");
  expect_refusal("intcodes bound --moduli 4,6 --weighted-distance 25", "", "distance");
  expect_refusal("intcodes bound" + request + " --weighted-locality two", "", "no decimal");
}

}  // namespace
}  // namespace test
