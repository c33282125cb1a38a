// What spreadsheets and data frames put in the files of messages, words and codes.
#include <intcodes/json.hpp>

#include "../support/command.hpp"

namespace test {
namespace {

class Cells : public command_test {
 protected:
  Cells() { write("c.json", R"({"type": "cr", "moduli": [101, 103, 107], "size": 10000})"); }

  void expect_warning(const std::string& line, const std::string& input, const std::string& out,
                      const std::string& warning) const {
    const outcome got = run(line, input);
    EXPECT_EQ(got.out, out) << input << got.err;
    EXPECT_EQ(got.status, 0) << input << got.err;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, warning, got.err) << input;
  }

  const std::string encode_ = "intcodes encode c.json";
  const std::string decode_ = "intcodes decode c.json";
  const std::string words_ = "1 1 1\n4 4 4\n";
};

TEST_F(Cells, WithAnErrorValueAreRefusedInAnyLanguage) {
  for (const std::string error :
       {"#WERT!", "#NV", "#N/A", "#N/D", "#DIV/0!", "#NOM?", "#Name?", "#¡VALOR!", "#¿NOMBRE?",
        "#ЗНАЧ!", "#Н/Д", "#Δ/Υ", "#値!", "#YOK", "#HIÁNYZIK", "#GETTING_DATA"}) {
    const std::string cause = "line 2: " + error + " is a spreadsheet's error value";
    expect_refusal(encode_, "1\n" + error + "\n4\n", cause);
    expect_refusal(encode_, "1\n\"" + error + "\"\n4\n", cause);
    expect_refusal(decode_, "1;1;1\n" + error + ";2;2\n", cause);
    expect_refusal(decode_, "1 1 1\n" + error + " 2 2\n", cause);
    write("bad.json", "{\"type\": \"cr\", \"size\": 5, \"moduli\": [\n" + error + ",\n7]}");
    expect_refusal("intcodes encode bad.json", "", cause);
  }
  expect_refusal(encode_, "#NV\n1\n", "line 1: #NV");
  expect_refusal(encode_, "1\n1.#INF\n", "line 2: #INF");
  expect_refusal(encode_, "1\n1.#J\n", "line 2: #J");
  expect_refusal(decode_, "1,1,1\n####,2,2\n", "line 2: ####");
}

TEST_F(Cells, AreToldFromComments) {
  for (const std::string comment : {"# NV", "#note", "#TODO", "#SEE BELOW", "#2 2 2", "#!/bin/sh",
                                    "#ID,VALUE", "## 2024 ##", "#注释", "\"# a, b\",,"}) {
    const outcome got = run(encode_, "1 #OK\n" + comment + "\n4#four\n");
    EXPECT_EQ(got.out, words_) << comment;
    EXPECT_EQ(got.err, "") << comment;
  }
  for (const std::string marks : {"#", "########", "\"####\""})
    expect_warning(encode_, "1\n" + marks + "\n4\n", words_,
                   "line 2: warning: skipped as a comment");
  write("d.json",
        "#CODE\n{\"type\": \"cr\", /* # */ \"size\": 5, // #REF!\n\"moduli\": [7]} # end");
  expect_output("intcodes encode d.json", "4\n", "4\n");
}

TEST_F(Cells, ThatAreEmptyDoNotShiftTheRows) {
  expect_refusal(encode_, "1\n\"\"\n4\n", "line 2: cell 1 is empty");
  expect_refusal(encode_, "1\n\"\"\n", "line 2: cell 1 is empty");
  expect_refusal(encode_, "1,\n,\n4,\n", "line 2: the cells of this row are empty");
  expect_refusal(decode_, "1,1,1\n\"\",\"\",\"\"\n4,4,4\n", "line 2: cell 1 is empty");
  for (const std::string mark : {",", ";", "\t"}) {
    expect_refusal(decode_, replaced("1,1,1\n,,\n\n4,4,4\n", ",", mark), "line 2: the cells");
    expect_warning(decode_, replaced("1,1,1\n4,4,4\n,,\n,,\n", ",", mark), "1\n4\n",
                   "line 3: warning: the empty rows");
  }
}

TEST_F(Cells, OfAHeadingAreSkippedWithAWarning) {
  for (const std::string heading : {"q1,q2,q3", "a b c", R"("mod 101" "mod 103" "mod 107")",
                                    "mod 101;mod 103;mod 107", "sep=;\nx_0;x_1;x_2", "Größe", "值"})
    expect_warning(decode_, heading + "\n" + words_, "1\n4\n", "is skipped as a heading");
  expect_warning(encode_, "# title\nvalue\n1\n4\n", words_,
                 "line 2: warning: \"value\" is skipped");
  for (const std::string value : {"NaN", "NA", "<NA>", "null", "-inf", "TRUE", "Err:502", "12a",
                                  "$5", "€5", "US$5", "np.int64(5)", "-", "?", "５"})
    expect_refusal(encode_, value + "\n1\n", "line 1: ");
  expect_refusal(decode_, "x,1,1\n", "line 1: \"x\" is not an integer");
  expect_refusal(decode_, "x 1 1 1,\n", "line 1: \"x\" is not an integer");
  expect_refusal(encode_, "title\nvalue\n1\n", "line 2: \"value\" is not an integer");
  expect_refusal(encode_, "1\nvalue\n", "line 2: \"value\" is not an integer");
  expect_output(decode_, "? ? ?\n" + words_, "?\n1\n4\n", 1);
}

TEST_F(Cells, WithADecimalAreReadOnlyIfNoDigitCanBeLost) {
  write("wide.json", R"({"type": "cr", "moduli": ["0x10000000000000000"], "size": 1.0E+1})");
  expect_output("intcodes encode wide.json", "9\n", "9\n");
  write("wide.json",
        R"({"type": "cr", "moduli": ["0x10000000000000000"], "size": "0xFFFFFFFFFFFFFFFF"})");
  const std::string same = "intcodes encode wide.json";
  expect_output(same, "34.0\n3.4E+01\n3.400000000000000000e+01\n340e-1\n34.\n+34.00\n",
                "34\n34\n34\n34\n34\n34\n");
  expect_output(same, "0.000\n-0.0\n1234.000\n1.20000E+05\n9007199254740991.0\n",
                "0\n0\n1234\n120000\n9007199254740991\n");
  for (const std::string rounded : {"1.2E+05", "1e1", "9007199254740992.0",
                                    "1e99999999999999999999", "1.000000000000000000e+17"})
    expect_refusal(same, rounded, "may have lost digits");
  for (const std::string fraction : {"34.5", "3.45E+01", "1e-99999999999999999999"})
    expect_refusal(same, fraction, "is not a whole number");
  for (const std::string grouped : {"1.000", "120.000", "1.234", "1.000.000"})
    expect_refusal(same, grouped, "thousands separator");
  expect_refusal(same, "1d0", "is not an integer");
  expect_output(decode_, "11.0,3.9E+01,12.0\n-90.0,?,12\n", "9000\n9000\n");
}

TEST(Json, ReadsAnyCaseAndWholeDecimals) {
  const auto code =
      ic::read_code(R"({"Type": "CR", "moduli": [11.0, 1.3E+01, "15.0"], "SIZE": 143.0})");
  EXPECT_EQ(ic::write_code(code), R"({"version":1,"type":"cr","moduli":[11,13,15],"size":143})");
  EXPECT_EQ(
      ic::read_code(R"({"type": "Explicit", "moduli": [9, 9, 9], "codewords": [[1, 2.0, 3]]})")
          .encode(0),
      (word{1, 2, 3}));
  EXPECT_EQ(ic::read_code(R"({"type": "Tamo-Barg", "groups": [[37, 41, 47], [23, 31, 50]],
                              "lambda": [1, 3], "limits": [null, 23]})")
                .length(),
            6U);
  EXPECT_REJECTED(discard(ic::read_code(R"({"size": 5, "Size": 6})")), "appears twice");
  EXPECT_REJECTED(discard(ic::read_code(R"({"type": "cr", "moduli": [7], "size": 1.2E+05})")),
                  "may have lost digits");
}

TEST(Json, RefusesTextAfterANul) {
  const std::string code = "{\"type\": \"cr\",\n\"moduli\": [7], \"size\": 5}";
  EXPECT_REJECTED(discard(ic::read_code(code + '\0' + "junk")), "line 2: text follows a NUL");
  EXPECT_REJECTED(discard(ic::read_code(code + "//" + '\0' + code)), "line 2: text follows a NUL");
  EXPECT_EQ(ic::read_code(code + std::string(3, '\0')).size(), 5);
}

}  // namespace
}  // namespace test
