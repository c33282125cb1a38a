#include <set>

#include "../support/command.hpp"
#include "mpirun.hpp"

namespace test {
namespace {

/// Bareiss's elimination, on plain Boost integers.
Int plain_determinant(std::vector<std::vector<Int>> a) {
  Int previous = 1;
  for (std::size_t k = 0; k < a.size(); previous = a[k][k], ++k) {
    const auto pivot = std::find_if(a.begin() + static_cast<std::ptrdiff_t>(k), a.end(),
                                    [k](const auto& row) { return row[k] != 0; });
    if (pivot == a.end()) return 0;
    if (&*pivot != &a[k]) {
      pivot->swap(a[k]);
      for (Int& x : a[k]) x = -x;
    }
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      for (std::size_t j = k + 1; j < a.size(); ++j)
        a[i][j] = (a[k][k] * a[i][j] - a[i][k] * a[k][j]) / previous;
    }
  }
  return previous;
}

struct matrix_file {
  std::string text;
  std::string determinant;
};

matrix_file random_matrix(generator& random, std::size_t n, std::size_t bits, bool array,
                          const std::string& symmetry) {
  std::vector<std::vector<Int>> a(n, std::vector<Int>(n));
  std::string body;
  std::size_t entries = 0;
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = symmetry == "general"     ? 0
                         : symmetry == "symmetric" ? j
                                                   : j + 1;
         i < n; ++i) {
      if (random.between(0, 2) != 0) a[i][j] = random.bits(bits) - two_to(bits - 1);
      if (symmetry != "general" && i != j)
        a[j][i] = symmetry == "symmetric" ? a[i][j] : Int(-a[i][j]);
      if (!array && a[i][j] == 0) continue;
      body += (array ? "" : std::to_string(i + 1) + " " + std::to_string(j + 1) + " ") +
              a[i][j].str() + "\n";
      ++entries;
    }
  }
  const std::string size =
      std::to_string(n) + " " + std::to_string(n) + (array ? "" : " " + std::to_string(entries));
  return {std::string("%%MatrixMarket matrix ") + (array ? "array" : "coordinate") + " integer " +
              symmetry + "\n% made by the test\n" + size + "\n" + body,
          plain_determinant(a).str() + "\n"};
}

using Determinant = command_test;

TEST_F(Determinant, IsExactForEveryLayoutAndWithFaults) {
  generator random(47);
  for (const char* symmetry : {"general", "symmetric", "skew-symmetric"}) {
    for (const std::size_t n : positions{0, 1, 2, 5, 12}) {
      for (const bool array : {false, true}) {
        const matrix_file file = random_matrix(random, n, n == 12 ? 3 : 300, array, symmetry);
        expect_output(
            array ? "determinant -" : "determinant - --workers 8 --lie 2 --fail 1 --stall 1",
            file.text, file.determinant);
      }
    }
  }
  expect_output("determinant -", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
                "-1\n");
  expect_output("determinant -",
                "%%MatrixMarket matrix array real general\n2 2\n1.5e3\n-2.000\n30E-1\n.4D+01\n",
                "6006\n");
}

TEST_F(Determinant, ReadsTheSameInEachFormThatPeopleSave) {
  generator random(48);
  const matrix_file file = random_matrix(random, 4, 70, false, "symmetric");
  std::vector<std::string> forms = saved_forms(file.text);
  forms.push_back(replaced(
      replaced(file.text, "%%MatrixMarket matrix coordinate", " %MATRIXMARKET  Matrix COORDINATE"),
      "\n", "\n   "));
  for (const std::string& form : forms) expect_output("determinant -", form, file.determinant);
}

TEST_F(Determinant, NamesTheLineAndTheCauseOfABadFile) {
  const auto refuses = [this](const std::string& kind, const std::string& body,
                              const std::string& cause) {
    expect_refusal("determinant -", "%%MatrixMarket matrix " + kind + "\n" + body, cause);
  };
  const std::string real = "coordinate real general";
  refuses(real, "2 2 2\n1 1 1\n", "line 3: the file is truncated: it ends after 1 of 2 entries");
  refuses(real, "2 2 2\n1 1 1\n2 2", "line 4: 2 values, where an entry has 3");
  refuses(real, "2 3 0\n", "line 2: the matrix is 2 by 3, not square");
  refuses(real, "1 1 1\n1 1 2.5\n", "line 3: \"2.5\" is not a whole number");
  refuses(real, "1 1 1\n1 1 1e-99999999999999999999\n", "not a whole number");
  refuses(real, "1 1 1\n1 1 1.2E+25\n", "lost digits");
  refuses(real, "1 1 1\n1 1 .-5\n", "is not a number");
  refuses(real, "1 1 1\n1 1 nan\n", "is not an integer");
  refuses(real, "1 1 1\n0 1 1\n", "the row is 0; it must be from 1 to 1");
  refuses(real, "1 1 0\n1 1 1\n", "more entries than the 0");
  refuses(real, "99999999999 99999999999 0\n", "from 0 to 5000");
  refuses("coordinate integer symmetric", "2 2 2\n1 2 1\n2 1 1\n",
          "line 4: entry (2, 1) is given twice");
  refuses("coordinate integer skew-symmetric", "2 2 1\n1 1 1\n", "zeros on its diagonal");
  refuses("array complex general", "1 1\n1 0\n", "line 1: the banner's field is \"complex\"");
  expect_refusal("determinant -", "", "banner");
  expect_refusal("determinant - --workers 2 --lie 1",
                 "%%MatrixMarket matrix array integer general\n1 1\n1\n", "at least 3 workers");
}

TEST_F(Determinant, ReadsTheSmsHeadersOfOtherPrograms) {
  for (const std::string kind : {"I", "i", "R", "r", "Q", "0"})
    expect_output("determinant -", "2 2 " + kind + "\n1 1 3\n1 2 1\n2 2 -4\n0 0 0\n", "-12\n");
  expect_output("determinant -", "2 2 Q\n1 1 3/1\n2 2 -8/2\n0 0 0\n", "-12\n");
  for (const std::string entry : {"1/2", "1/0"}) {
    expect_refusal("determinant -", "1 1 Q\n1 1 " + entry + "\n0 0 0\n",
                   "line 2: \"" + entry + "\" is not a whole number");
  }
  expect_refusal("determinant -", "1 1 7\n1 1 3\n0 0 0\n", "could be a modulus");
  expect_refusal("determinant -", "\n", "the file is empty");
  expect_refusal("determinant -", "1 1 0\n", "ends before the line 0 0 0");
}

TEST_F(Determinant, ReadsSmsFiles) {
  const std::string file = "3 3 M\n1 1 2\n2 3 -5\n3 2 7\n1 2 0\n0 0 0\n";
  for (const std::string& form : saved_forms(file)) expect_output("determinant -", form, "70\n");
  expect_output("determinant -", "% from SpaSM\n1 1 M\n1 1 -4\n0 0 0", "-4\n");
  const auto refuses = [&](const char* from, const char* to, const char* cause) {
    expect_refusal("determinant -", replaced(file, from, to), cause);
  };
  refuses("0 0 0\n", "", "line 5: the file is truncated: it ends before the line 0 0 0");
  refuses("0 0 0\n", "0 0 0\n2 2 1\n", "line 7: more follows the line 0 0 0");
  refuses("0 0 0", "0 0 1", "line 6: the row is 0");
  refuses("2 3 -5", "2 4 -5", "line 3: the column is 4; it must be from 1 to 3");
  refuses("2 3 -5", "2 3 1/2", "line 3: \"1/2\"");
  refuses("3 3 M", "3 3 4", "\"rows columns M\"");
  refuses("3 3 M", "3 4 M", "the matrix is 3 by 4, not square");
}

class Solve : public command_test {
 protected:
  using table = std::vector<std::vector<Int>>;

  void write_sms(const std::string& name, const table& a, std::size_t columns) const {
    std::string text = std::to_string(a.size()) + " " + std::to_string(columns) + " M\n";
    for (std::size_t k = 0; k < a.size() * columns; ++k) {
      text += std::to_string(k / columns + 1) + " " + std::to_string(k % columns + 1) + " " +
              ic::to_string(a[k / columns][k % columns]) + "\n";
    }
    write(name, text + "0 0 0\n");
  }

  static std::string line_for(const Int& top, const Int& bottom) {
    const Int common = gcd(top, bottom) * bottom.sign();
    return Int(top / common).str() + (common == bottom ? "" : "/" + Int(bottom / common).str()) +
           "\n";
  }

  /// Compares with Cramer's rule on Bareiss's determinants.
  void check(const table& a, const table& b, const std::string& flags) const {
    write_sms("a", a, a.size());
    write_sms("b", b, 1);
    const Int determinant = plain_determinant(a);
    std::string expected;
    for (std::size_t j = 0; determinant != 0 && j < a.size(); ++j) {
      table changed = a;
      for (std::size_t i = 0; i < a.size(); ++i) changed[i][j] = b[i][0];
      expected += line_for(plain_determinant(changed), determinant);
    }
    const outcome got = run("solve a b " + flags);
    EXPECT_EQ(got.out, expected) << got.err;
    EXPECT_EQ(got.status, determinant == 0 ? 1 : 0) << got.err;
    EXPECT_EQ(got.err.find("A is singular") != std::string::npos, determinant == 0) << got.err;
  }

  /// Kills the coordinator as its journal passes seeded lengths, and then lets it finish.
  void check_kills(const std::string& launcher, std::size_t kills) const {
    generator random(52);
    constexpr std::size_t n = 8;
    table a(n, std::vector<Int>(n));
    table b(n, std::vector<Int>(1));
    for (std::size_t i = 0; i < n; ++i) {
      for (Int& x : a[i]) x = random.bits(3000);
      b[i][0] = random.bits(3000);
    }
    write_sms("a", a, n);
    write_sms("b", b, 1);
    const std::string expected = run("solve a b").out;
    EXPECT_EQ(lines_of(expected).size(), n);
    write("kill_at", R"sh(if [ "${OMPI_COMM_WORLD_RANK:-0}" = 0 ]; then
      (while kill -0 $$; do [ "$(wc -c <j)" -ge "$1" ] && kill -KILL $$ && break; done) >&- 2>&- &
    fi
    exec solve a b --journal j --lie 1)sh");
    constexpr std::size_t record = 8 * (n + 1 + 9);
    std::string before;
    std::size_t cut_short = 0;
    for (std::size_t k = 0; k <= kills; ++k) {
      const std::size_t length = before.size() + random.between(1, 300 * record / kills);
      const outcome got =
          run(launcher + "sh kill_at " + std::to_string(k < kills ? length : 1U << 30) + "; true");
      cut_short += got.out.empty() ? 1U : 0U;
      if (k == kills || !got.out.empty()) {
        EXPECT_EQ(got.out, expected) << got.err;
      }
      const std::string now = run("cat j").out;
      EXPECT_TRUE(
          now.starts_with(before.substr(0, before.size() - std::min(before.size(), record))));
      before = now;
    }
    EXPECT_NE(cut_short, 0U);
    // Every reply is written, so a prime that was asked for again would be there twice.
    std::set<std::string> seen;
    const std::string mark(16, '\xFF');
    for (std::size_t at = 0; at + record <= before.size(); at += 8) {
      if (before.compare(at, mark.size(), mark) != 0) continue;
      EXPECT_TRUE(seen.insert(before.substr(at + 32, 8)).second);
    }
    EXPECT_GT(seen.size(), n * 3000 / 64);
  }
};

TEST_F(Solve, AgreesWithCramersRule) {
  generator random(50);
  for (std::size_t round = 0; round < 40; ++round) {
    const std::size_t n = round % 8;
    const std::size_t bits = round < 24 ? 2 : 150;  // many of the small ones are singular
    table a(n, std::vector<Int>(n));
    table b(n, std::vector<Int>(1));
    for (std::size_t i = 0; i < n; ++i) {
      for (Int& x : a[i]) x = random.between(0, 2) == 0 ? Int(0) : Int(random.bits(bits) - 1);
      b[i][0] = random.bits(bits) - 2;
    }
    check(a, b, round % 3 == 0 ? "--workers 7 --lie 2 --fail 1 --stall 1" : "");
  }
}

TEST_F(Solve, IsExactWhereTheFirstPrimesDivideTheDeterminant) {
  const Int p = product(primes(64, 5));
  const table b{{3}, {-7}, {11}};
  check({{p, 1, 2}, {2 * p, 5, 3}, {-p, 4, 9}}, b, "--lie 1");  // the first column vanishes
  check({{1, 2, 5}, {3, 6 + p, 1}, {2, 4, 8}}, b, "");          // the second depends on it
  check({{1, 2, 3}, {4, 5, 6}, {7, 8, 9 + p}}, b, "");          // the last on both
  check({{1, 2, 3}, {2, 4 + p, 6}, {3, 6, 9 + p}}, b, "");      // rank 1
  check({{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}, {{1}, {2}, {3}}, "");
}

TEST_F(Solve, StopsAsSoonAsAShortSolutionChecks) {
  generator random(51);
  constexpr std::size_t n = 12;  // the determinant takes 190 primes
  for (const std::size_t bits : positions{3, 600}) {
    table a(n, std::vector<Int>(n));
    table b(n, std::vector<Int>(1));
    std::string expected;
    for (std::size_t j = 0; j < n; ++j) {
      const Int top = random.bits(bits) - 4;
      expected += line_for(top, 6);
      for (std::size_t i = 0; i < n; ++i) {
        const Int entry = random.bits(1000);
        a[i][j] = 6 * entry;
        b[i][0] += entry * top;
      }
    }
    write_sms("a", a, n);
    write_sms("b", b, 1);
    const outcome got = run("solve a b --workers 1");
    EXPECT_EQ(got.out, expected);
    const std::size_t at = got.err.find("after ");
    ASSERT_NE(at, std::string::npos) << got.err;
    EXPECT_LE(std::stoul(got.err.substr(at + 6)), bits == 3 ? 3U : 30U) << got.err;
    expect_output("solve a b --workers 7 --lie 2 --fail 1 --stall 1", "", expected);
    expect_output(
        "rm -f j; solve a b --journal j >/dev/null && cp j kept && solve a b --journal j && cmp j "
        "kept",
        "", expected);
  }
}

TEST_F(Solve, CallsAConsistentSingularSystemSingular) {
  const Int x = pow(Int(3), 500);
  check({{x, 2 * x}, {3 * x, 6 * x}}, {{x}, {3 * x}}, "--lie 1");
}

TEST_F(Solve, AllowsForFaultsWithoutStagingThem) {
  write_sms("a", {{pow(Int(3), 500)}}, 1);
  const std::string value = Int(pow(Int(3), 500)).str() + "\n";
  const outcome got = run("determinant a --workers 1 --unlucky 2");
  EXPECT_EQ(got.out, value);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "proven from 15 residues", got.err);  // 13 and 2
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "of which 2 may lie", run("solve a a --faulty 2").err);
  expect_output("solve a a --faulty 2 --unlucky 1", "", "1\n");
  expect_refusal("solve a a --faulty 2 --workers 4", "", "at least 5 workers");
}

TEST_F(Solve, RefusesABadSystemAndTheJournalOfAnother) {
  write_sms("a", {{1, 2}, {3, 4}}, 2);
  write_sms("b", {{1}, {2}}, 1);
  write_sms("c", {{2}, {1}}, 1);
  expect_refusal("solve a a", "", "B is 2 by 2; it must be one column of 2 rows");
  expect_refusal("solve b b", "", "not square");
  expect_refusal("solve - -", "", "cannot both be standard input");
  expect_output("solve a b --journal j && cp j kept", "", "0\n1/2\n");
  expect_refusal("solve a c --journal j", "", "the journal j belongs to another job, \"solve of");
  expect_refusal("determinant a --journal j", "", "another job");
  expect_refusal("solve a b --journal b", "", "the journal b is some other kind of file");
  expect_refusal("solve a b --journal no/j", "", "the journal no/j cannot be opened");
  expect_output("solve a b --journal j && cmp j kept", "", "0\n1/2\n");
}

TEST_F(Solve, ResumesAfterAFullDisk) {
  const Int x = pow(Int(3), 4000);
  write_sms("a", {{2}}, 1);
  write_sms("b", {{x}}, 1);
  expect_refusal("trap '' XFSZ; ulimit -f 2; solve a b --journal j", "",
                 "the journal j cannot be written");
  expect_output("solve a b --journal j", "", x.str() + "/2\n");
}

TEST_F(Solve, ResumesAfterKills) { check_kills("", 8); }

#ifdef INTCODES_MPIRUN
class Mpi : public Solve {
 protected:
  Mpi() {
    generator random(49);
    const matrix_file file = random_matrix(random, 24, 1500, false, "general");
    write("a.mtx", file.text);
    determinant = file.determinant;
  }

  std::string determinant;
};

TEST_F(Mpi, SurvivesAKilledRankALiarAndAStaller) {
  for (const char* transport : {"vader", "tcp"}) {
    const outcome got = run(mpirun + "--mca btl self," + transport +
                            " --enable-recovery -n 6 determinant a.mtx --lie 1 --fail 1 --stall 1");
    EXPECT_EQ(got.out, determinant) << got.err;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "wrong: worker 0\nmissing: workers 1 2", got.err);
    EXPECT_EQ(got.status, 0) << got.err;
  }
}

TEST_F(Mpi, ResumesAfterTheCoordinatorIsKilled) {
  check_kills(mpirun + "--mca btl self,vader --mca odls_base_sigkill_timeout 0 -n 4 ", 2);
}

TEST_F(Mpi, EndsCleanlyWhenAllRanksLive) {
  expect_output(mpirun + "--mca btl self,vader -n 5 determinant a.mtx --lie 1 --stall 1", "",
                determinant);
  expect_refusal(mpirun + "--mca btl self,vader -n 3 determinant absent.mtx", "",
                 "absent.mtx: cannot be opened");
}
#endif

}  // namespace
}  // namespace test
