#include <nlohmann/json.hpp>

#include "../support/command.hpp"

namespace test {
namespace {

class Words : public command_test {
 protected:
  Words() { write("c.json", code_); }

  const std::string code_ =
      "{\"type\": \"cr\",\n \"moduli\": [101, 103, 107, 109, 113, 127],\n \"size\": 10000}\n";
  const std::string words_ = "11 39 12 62 73 110\n0 101 101 101 101 101\n";
};

TEST_F(Words, PassTheDecodingCases) {
  const auto cases = lines_of(read_file(INTCODES_CASES_DIR "/decoding.jsonl"));
  ASSERT_EQ(cases.size(), 120U);
  for (const std::string& line : cases) {
    const auto row = nlohmann::json::parse(line);
    write("case.json", row["code"].dump());
    const nlohmann::ordered_json expected{{"message", row["message"]}, {"errors", row["errors"]}};
    expect_output("intcodes decode case.json --json --metric " + row["metric"].get<std::string>(),
                  row["word"], expected.dump() + "\n");
    expect_output("intcodes decode case.json", row["word"],
                  row["message"].get<std::string>() + "\n");
  }
}

TEST_F(Words, AreEncodedRepairedAndDecoded) {
  expect_output("intcodes encode c.json", "9000\n0101\n", words_);
  expect_output("intcodes encode c.json", "", "");
  const outcome repaired =
      run("intcodes repair c.json", "11 39 ? 62 73 110\n0 101 101 101 101 101\n");
  EXPECT_EQ(repaired.out, words_);
  EXPECT_EQ(repaired.err, "standard input: line 1: repairing 2 reads 0 1 (14 bits)\n");
  expect_output("intcodes decode c.json --json", "? 39 99999999999999999999999 62 73 110\n",
                "{\"message\":\"9000\",\"errors\":[2]}\n");
}

TEST_F(Words, ThatFailDoNotStopTheOthers) {
  expect_output("intcodes decode c.json", "? ? ? ? ? 1\n" + words_, "?\n9000\n101\n", 1);
  expect_output("intcodes repair c.json", "? ? ? ? ? 1\n" + words_, "? ? ? ? ? 1\n" + words_, 1);
  expect_output("intcodes decode c.json --detect-only --json", "11 39 5 62 73 110\n",
                "{\"failure\":\"the word is not a codeword\"}\n", 1);
}

TEST_F(Words, AreDecodedTogetherOrToAList) {
  generator random(45);
  const ic::cr_code<> code(primes(30, 20), two_to(110));
  write("long.json",
        nlohmann::json{{"type", "cr"}, {"moduli", code.moduli()}, {"size", code.size().str()}}
            .dump());
  const positions wrong = random.choose(20, 10);
  std::string lines;
  for (int message = 1; message <= 4; ++message) {
    word received = code.encode(message);
    random.corrupt(received, code.moduli(), wrong);
    for (const u64 symbol : received) lines += std::to_string(symbol) + " ";
    lines += "\n";
  }
  expect_output("intcodes decode long.json", lines, "?\n?\n?\n?\n", 1);
  expect_output("intcodes decode long.json --interleaved", lines, "1\n2\n3\n4\n");
  expect_output("intcodes decode long.json --list --errors 10", lines, "1\n2\n3\n4\n");
  expect_output("intcodes decode long.json --list --errors 10 --json", lines_of(lines)[0],
                "{\"messages\":[\"1\"]}\n");
  expect_refusal("intcodes decode long.json --list --errors 15", lines, "the reachable radius is");
  expect_refusal("intcodes decode long.json --list", lines, "--errors");
}

TEST_F(Words, SayWhenTheTwoMetricsDisagree) {
  const auto expect_ambiguous = [this](const std::string& line, const std::string& input,
                                       const std::string& out) {
    const outcome got = run(line, input);
    EXPECT_EQ(got.out, out) << line;
    EXPECT_EQ(got.status, 0) << line;
    ASSERT_EQ(lines_of(got.err).size(), 1U) << got.err;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "line 2: ambiguous", got.err);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "--metric", got.err);
  };
  const std::string part = R"({"type": "cr", "moduli": [6, 5, 1877, 7], "size": 6})";
  write("part.json", part);
  write("product.json", R"({"type": "product", "factors": [)" + part + "," + part + "]}");
  write("designed.json",
        run("intcodes design --length 17 --locality 3 --distance 15 --bits 6").out);
  const std::string first = "0 0 0 0 0 0 0 0\n0 0 0 0 0 0 4 0\n";
  const std::string second = "\n0 0 1 4 2 15 15 15 15 15 0 0 0 0 0 0 0\n";
  expect_ambiguous("intcodes decode product.json", first, "0\n24\n");
  expect_ambiguous("intcodes decode product.json --json", first,
                   "{\"message\":\"0\",\"errors\":[]}\n"
                   "{\"message\":\"24\",\"errors\":[4,5,7],\"ambiguous\":true}\n");
  expect_ambiguous("intcodes decode designed.json", second, "0\n");
  expect_ambiguous("intcodes decode part.json --interleaved", "? ? 3 ?\n0 0 4 0\n", "3\n4\n");
  expect_output("intcodes decode product.json --metric hamming 2>&1", first, "0\n0\n");
  expect_output("intcodes decode product.json --metric Weighted 2>&1", first, "0\n24\n");
  expect_output("intcodes decode designed.json --metric hamming 2>&1", second, "15\n");
  expect_output("intcodes decode part.json --interleaved 2>&1", "0 0 4 0\n", "0\n");
}

TEST_F(Words, MayHoldCentredResidues) {
  const std::string centred = "11 -64 12 -47 -40 -17\n";
  for (const std::string option : {"", "--detect-only", "--interleaved", "--list --errors 2"})
    expect_output("intcodes decode c.json " + option, centred, "9000\n");
  expect_output("intcodes repair c.json", "11 -64 ? -47 -40 -17\n", "11 39 12 62 73 110\n");
  // -q and -2q are not 0, and -q - 1 is not q - 1.
  for (const std::string option : {"", "--interleaved"}) {
    expect_output("intcodes decode c.json --json " + option,
                  "-101 0 -214 0 0 0\n-102 -3 100 100 100 100\n",
                  "{\"message\":\"0\",\"errors\":[0,2]}\n{\"message\":\"100\",\"errors\":[0]}\n");
  }
  expect_output("intcodes decode c.json --list --errors 2", "-101 0 -214 0 0 0\n", "0\n");
  expect_output("intcodes repair c.json", "-101 0 ? 0 0 0\n", "-101 0 ? 0 0 0\n", 1);
}

TEST_F(Words, AreRepairedInBoundedMemory) {
#ifdef INTCODES_TEST_SANITIZED
  GTEST_SKIP() << "a sanitizer cannot run under a memory limit";
#endif
  generator random(46);
  const ic::cr_code<> code(primes(62, 256), two_to(61 * 200));
  write("long.json",
        nlohmann::json{{"type", "cr"}, {"moduli", code.moduli()}, {"size", code.size().str()}}
            .dump());
  std::string whole;
  std::string damaged;
  for (int line = 0; line < 600; ++line) {  // their plans together take several times the limit
    const word sent = code.encode(random.below(code.size()));
    const positions lost = random.choose(256, 2);
    for (std::size_t i = 0; i < sent.size(); ++i) {
      const char end = i + 1 == sent.size() ? '\n' : ' ';
      whole += std::to_string(sent[i]) + end;
      damaged += (i == lost[0] || i == lost[1] ? "?" : std::to_string(sent[i])) + end;
    }
  }
  const outcome got = run("ulimit -d 100000 && intcodes repair long.json", damaged);
  ASSERT_EQ(got.status, 0) << lines_of(got.err).back();
  EXPECT_TRUE(got.out == whole);
}

TEST_F(Words, ReadTheSameInEachFormThatPeopleSave) {
  std::vector<std::string> forms = saved_forms(words_);
  forms.insert(forms.end(),
               {replaced(words_, " ", ","), replaced(words_, " ", " ; "),
                "# title\n[11, 39, 12, 62, 73, 110],  # first\n(0 101 101 101 101 101)\n",
                "sep=,\n\"11\",\"39\",012,0x3E,+73,110,,\n,,,\n0,0101,101,101,101,101\n"});
  for (const std::string& form : forms)
    expect_output("intcodes decode c.json", form, "9000\n101\n");
  for (const std::string& form : saved_forms("# a code\n// of length 6\n" + code_)) {
    write("saved.json", form);
    expect_output("intcodes decode saved.json", words_, "9000\n101\n");
  }
}

TEST_F(Words, ThatAreBadGetTheirLineAndCause) {
  const std::string encode = "intcodes encode c.json";
  const std::string decode = "intcodes decode c.json";
  expect_refusal(encode, "1\n\n1.2E+25\n",
                 "line 3: \"1.2E+25\" is in scientific notation and may have lost digits");
  expect_refusal(encode, "10000\n",
                 "line 1: message = 10000; it must be at least 0 and below 10000");
  expect_refusal(encode, "1,234\n", "thousands separators");
  expect_refusal(encode, "1\n#N/A\n", "line 2: #N/A is a spreadsheet's error value");
  expect_refusal(encode, "table 1\n1\n", "line 1: 2 values");
  expect_refusal(encode, std::string(4'000'001, '1'), "limit");
  expect_refusal(encode, std::string("1\n2\0\n", 5), "line 2: a NUL byte");
  expect_refusal(decode, "1 2 3\n", "3 symbols, where the code has length 6");
  expect_refusal(decode, "1,2,,4,5,6,7\n", "cell 3 is empty");
  expect_refusal(decode, "[1 2 3 4 5 6\n", "not closed");
  expect_refusal(decode, "run 1\n", "if this line is a heading, start it with #");
  expect_refusal(decode + " absent.txt", "", "absent.txt: cannot be opened");
  expect_refusal(decode + " .", "", "folder");
  expect_refusal(decode + " --metric taxicab", "", "taxicab");
  expect_refusal(encode + " >/dev/full", "1\n", "cannot be written");
  EXPECT_EQ(run(encode, "9000\n101\nx\n").out, words_);
}

TEST_F(Words, NeedAWellFormedCode) {
  const auto refuses = [this](const std::string& json, const std::string& cause) {
    write("bad.json", json);
    expect_refusal("intcodes encode bad.json", "", cause);
  };
  refuses("", "bad.json: line 1: the file is empty");
  refuses("{\"type\": \"cr\",\n\"moduli\": [5 7]}", "bad.json: line 2: not valid JSON");
  refuses(replaced(code_, "10000", "1e4"), "line 3: in \"size\"");
  refuses(replaced(code_, "10000", std::string(400, '9')), "put it in quotes");
  refuses(replaced(code_, "size", "sise"), "has no key \"sise\"");
  refuses(replaced(code_, "}", ", \"size\": 5}"), "appears twice");
  refuses(replaced(code_, "}", ", \"version\": 2}"), "version 2");
  refuses(replaced(code_, "103", "202"), "share the factor 101");
  refuses(std::string(100000, '['), "nesting");
  write(
      "long.json",
      R"({"type": "cr", "moduli": [36893488147419103233, "0x10"], "size": 36893488147419103235})");
  expect_output("intcodes encode long.json", "36893488147419103234\n", "1 2\n");
}

}  // namespace
}  // namespace test
