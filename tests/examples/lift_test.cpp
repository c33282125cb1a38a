#include <boost/multiprecision/miller_rabin.hpp>

#include "../support/command.hpp"

namespace test {
namespace {

using big = boost::multiprecision::cpp_int;

class Lift : public command_test {
 protected:
  struct entry {
    std::string key;
    big numerator;
    big denominator = 1;
  };

  Lift() : primes_(lines_of(run("intcodes primes --count 24").out)) {}

  /// The reply for prime number k, by Fermat's little theorem.
  [[nodiscard]] std::string reply(std::size_t k, const big& times_prime = 0) const {
    const big p(primes_.at(k));
    std::string text = "mod " + primes_[k] + '\n';
    for (const auto& [key, numerator, denominator] : entries_) {
      const big inverse = powm(denominator, big(p - 2), p);
      const big residue = (numerator % p + p) * inverse % p + times_prime * p;
      text += key + ' ' + residue.str() + '\n';
    }
    return text;
  }

  [[nodiscard]] std::string replies(std::size_t first, std::size_t end) const {
    return first == end ? "" : reply(first) + replies(first + 1, end);
  }

  [[nodiscard]] std::string result() const {
    std::string text;
    for (const auto& [key, numerator, denominator] : entries_) {
      if (numerator != 0)
        text +=
            key + ' ' + numerator.str() + (denominator == 1 ? "" : '/' + denominator.str()) + '\n';
    }
    return text;
  }

  void expect_result(const std::string& line, const std::string& input,
                     const std::string& note) const {
    const outcome got = run(line, input);
    EXPECT_EQ(got.out, result()) << line << ": " << got.err;
    EXPECT_EQ(got.status, 0) << line;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, note, got.err);
  }

  void expect_no_result(const std::string& line, const std::string& input,
                        const std::string& note) const {
    const outcome got = run(line, input);
    EXPECT_EQ(got.out, "") << line;
    EXPECT_EQ(got.status, 1) << line;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, note, got.err);
  }

  std::vector<std::string> primes_;
  std::vector<entry> entries_{
      {"z", -355, 113}, {"y^2", 0}, {"g3*x", big(1) << 100, 3}, {"a", 12345}};
};

TEST_F(Lift, PrimesAreFixedForGood) {
  expect_output("intcodes primes --count 3", "",
                "3327918511782574091\n4293674942199721433\n4571223281090043973\n");
  expect_output("intcodes primes --count 2 --bits 31 --skip 1000", "", "1113635189\n1729148923\n");
  expect_output("for b in $(seq 12 64); do intcodes primes --count 50 --bits $b; done | cksum", "",
                "3382997067 33926\n");
  expect_output("intcodes primes --count 2 --skip 22", "", primes_[22] + '\n' + primes_[23] + '\n');
  for (const std::string& line : lines_of(run("intcodes primes --count 20 --bits 64").out)) {
    EXPECT_TRUE(miller_rabin_test(big(line), 10)) << line;
    EXPECT_EQ(msb(big(line)), 63U);
  }
}

TEST_F(Lift, PrimesComeOnceEachUntilNoneIsLeft) {
  std::string all;
  for (int n = 2048; n < 4096; ++n) {
    int divisor = 2;
    while (n % divisor != 0) ++divisor;
    if (divisor == n) all += std::to_string(n) + '\n';
  }
  expect_output("intcodes primes --count 255 --bits 12 | sort", "", all);
  expect_refusal("intcodes primes --count 6 --skip 250 --bits 12", "", "only 255 odd primes");
  expect_refusal("intcodes primes --count 1 --bits 65", "", "--bits");
}

TEST_F(Lift, ReadsFilesFoldersAndStreams) {
  ASSERT_EQ(run("mkdir d").status, 0);
  for (std::size_t k = 0; k < 4; ++k) write("d/" + std::to_string(k), reply(k));
  expect_output("intcodes lift d/*", "", result());
  expect_output("cat d/* | intcodes lift", "", result());
  expect_output("intcodes lift d d/0 d", "", result());
  expect_no_result("intcodes lift d/0 d/0 d/0 d/0 d/0 d/0", "", "by 1 reply");
  write("d/log", "job started\n");
  expect_result("intcodes lift d", "", "d/log: line 1: a reply begins with");
  expect_refusal("intcodes lift d/*", "", "d/log: line 1: a reply begins with");
  expect_refusal("intcodes lift nothing", "", "nothing: cannot be opened");
}

TEST_F(Lift, ReadsRepliesAsPeopleSaveThem) {
  const std::string text = replies(0, 4);
  std::vector<std::string> forms = saved_forms(text);
  forms.push_back("# job 17\n" + replaced(text, "\n", " # a note\n#note\n"));
  forms.push_back(replaced(text, " ", "   \t 000"));
  forms.push_back(replaced(text, "mod", "MOD"));
  forms.push_back(replaced(replaced(text, " ", ","), "\n", ",,\r\n"));
  forms.push_back("sep=;\n\"" + replaced(replaced(text, " ", "\";\""), "\n", "\"\n\"") + "\"\n");
  forms.push_back(text + '\x1A');
  for (const std::string& form : forms) expect_output("intcodes lift", form, result());
}

TEST_F(Lift, TakesAnyIntegerAsAResidue) {
  const std::string text = reply(0, -1) + reply(1, 3) + reply(2, -pow(big(10), 5000)) + reply(3, 5);
  expect_output("intcodes lift", text, result());
  expect_output("intcodes lift", replaced(text, "-", "\u2212"), result());
  for (const char* form : {"0x3039", "+12345", "12345.0"})
    expect_output("intcodes lift",
                  replaced(replies(0, 4), " 12345\n", ' ' + std::string(form) + '\n'), result());
  for (const char* form : {"12,345", "12.000", "1.2E+25", "1/2", "Mod(3, 7)", "-", "NaN"})
    expect_refusal("intcodes lift", reply(0) + "b " + form + '\n', "standard input: line 6: ");
}

TEST_F(Lift, PrintsKeysAsTheyCame) {
  entries_.clear();
  for (const char* key :
       {"g3 x^2*y", "#1", "a # b", "a#b", "[1, 2]", "1,2;3", "\"q\"", "7", "7 7", "a\tb  c",
        "x\u2212y", "x-y", "x\u00A0y", "x y", "\U0001D465", "\U0001D466", "mod 5", "Mod", "\xE9"})
    entries_.push_back({key, entries_.size() + 1, 101});
  expect_output("intcodes lift", replies(0, 3), result());
  entries_.pop_back();
  expect_output("iconv -f UTF-8 -t UTF-16 | intcodes lift", replies(0, 3), result());
}

TEST_F(Lift, NumbersResiduesThatStandAlone) {
  std::string text;
  for (std::size_t k = 0; k < 3; ++k) text += "mod " + primes_[k] + "\n5\n\n0\n# note\n  -7\n";
  expect_output("intcodes lift", text, "1 5\n3 -7\n");
}

TEST_F(Lift, FollowsTheOrderOfTheRightReplies) {
  entries_[0] = {"z", big(primes_[1])};
  const std::string wrong = "mod " + primes_[0] + "\na 1\njunk 2\ng3*x 3\nz 4\n";
  expect_result("intcodes lift", wrong + replaced(reply(1), "z 0\n", "") + replies(2, 6),
                "standard input: the reply modulo " + primes_[0] + " is wrong");
}

TEST_F(Lift, NamesTheLineOfAFault) {
  expect_refusal("intcodes lift", reply(0) + "z 5\n", "line 6: the key \"z\" is given twice");
  expect_refusal("intcodes lift", reply(0) + "all done\n", "line 6: \"all done\" is no entry");
  expect_refusal("intcodes lift", reply(0) + "mod 5\nb 1\n", "no entry may have the key \"mod\"");
  expect_refusal("intcodes lift", "mod,101\n3,\n", "line 2: \"3,\" ends in an empty cell");
  expect_refusal("intcodes lift", "mod\t1009\n1\t5\n2\t\n3\t7\n", "line 3: some lines of a reply");
  expect_refusal("intcodes lift", "mod 1001\nx 5\n", "line 1: the modulus 1001 is no prime");
  expect_refusal("intcodes lift", "mod 18446744073709551629\nx 5\n", "below 2^64");
  expect_refusal("intcodes lift", "mod 7\nx " + std::string(4'000'001, '1') + '\n', "the limit");
  expect_refusal("(echo mod 7; head -c 70000000 /dev/zero | tr '\\0' x) | intcodes lift", "",
                 "64 MiB");
}

TEST_F(Lift, CountsAFileCutAtAnyByteAsWrong) {
  write("good", replies(1, 6));
  write("few", replies(1, 3));
  const std::string whole = reply(0);
  for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
    write("cut", whole.substr(0, size));
    expect_result("intcodes lift cut good", "", "cut: ");
    // Without an allowance, these three replies would just suffice for a proof.
    const outcome bounded = run("intcodes lift cut few --max-denominator 113 --max-numerator 0x1" +
                                std::string(44, '0'));
    EXPECT_EQ(bounded.status, 1) << size << ": " << bounded.out << bounded.err;
  }
  write("cut", whole.substr(0, 40) + std::string(30, '\0'));
  expect_result("intcodes lift cut good", "", "cut short");
  write("cut", saved_forms(whole).at(7).substr(0, 81));
  expect_result("intcodes lift cut good", "", "cut short");
  expect_result("intcodes lift", replies(1, 5) + whole.substr(0, 9), "cut short");
}

TEST_F(Lift, DoesNotLetFilesCutAlikeOutvoteWholeOnes) {
  write("good", replies(0, 4));
  std::string begun;
  std::string halves;
  ASSERT_EQ(run("mkdir d").status, 0);
  for (std::size_t k = 4; k < 24; ++k) {
    const std::string text = reply(k);
    begun += "mod " + primes_[k] + '\n';
    halves += text.substr(0, text.find("g3"));
    write("d/" + std::to_string(k), text.substr(0, text.size() - 3));
  }
  expect_result("intcodes lift - good", begun, "has no entry");
  expect_no_result("intcodes lift - good", halves, "may all be cut short");
  expect_no_result("intcodes lift d -", reply(0), "may all be cut short");
  expect_output("intcodes lift - good --unlucky 4", halves, "z -355/113\n");
  expect_output("intcodes lift", begun, "");
  expect_result("intcodes lift", replies(0, 6) + reply(6) + "extra 1\n", primes_[6] + " is wrong");
}

TEST_F(Lift, FindsTheRightOneOfTwoRepliesForAPrime) {
  write("good", replies(0, 4));
  write("bad", replaced(reply(2), "12345", "54321"));
  for (const char* files : {"good bad", "bad good"}) {
    const outcome got = run(std::string("intcodes lift ") + files);
    EXPECT_EQ(got.out, result());
    EXPECT_EQ(got.err, "bad: the reply modulo " + primes_[2] + " is wrong\n");
  }
  expect_no_result("intcodes lift - bad", replies(1, 3), "differs from standard input: line 6");
}

TEST_F(Lift, SaysWhatIsOpen) {
  expect_no_result("intcodes lift", replies(0, 3), "\"g3*x\"; it needs about ");
  entries_[2].numerator = pow(big(7), 300);
  expect_no_result("intcodes lift", replies(0, 6), "1 of 3 entries is open: \"g3*x\"; ");
  expect_output("intcodes lift --partial", replies(0, 6), "z -355/113\na 12345\n", 1);
  expect_no_result("intcodes lift", "", "no reply can be used");
}

TEST_F(Lift, OffersBoundsAndLiars) {
  entries_ = {{"x", -1000}, {"y", 999}};
  expect_output("intcodes lift --bound 1000 --unlucky 0", reply(0), result());
  expect_output("intcodes lift --bound 1000", replies(0, 2), result());
  expect_no_result("intcodes lift --bound 1000 --check-primes 3", replies(0, 2), "about 3 more");
  expect_no_result("intcodes lift --bound 998", replies(0, 9), "the bound is too small");
  expect_refusal("intcodes lift --bound ''", reply(0), "a bound must be");
  write("liar", replaced(replies(0, 18), "y 999", "y 5"));
  write("a", replies(18, 21));
  write("b", replies(21, 24));
  expect_result("intcodes lift --faulty 1 --unlucky 0 liar a b", "", "liar: the reply modulo");
}

}  // namespace
}  // namespace test
