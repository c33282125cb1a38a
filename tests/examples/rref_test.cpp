#include "../../examples/rref/exact_check.hpp"
#include "../support/command.hpp"
#include "mpirun.hpp"

namespace test {
namespace {

using rational = boost::multiprecision::cpp_rational;
using rational_table = std::vector<std::vector<rational>>;

/// A line "i j value" for each nonzero entry.
std::string entry_lines(const rational_table& a) {
  std::string text;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[i].size(); ++j) {
      if (a[i][j] != 0)
        text += std::to_string(i + 1) + " " + std::to_string(j + 1) + " " + a[i][j].str() + "\n";
    }
  }
  return text;
}

std::string sms_of(const rational_table& a) {
  return std::to_string(a.size()) + " " + std::to_string(a[0].size()) + " M\n" + entry_lines(a) +
         "0 0 0\n";
}

/// Gauss and Jordan's elimination, on plain Boost fractions.
std::string plain_rref(rational_table a) {
  for (std::size_t j = 0, rank = 0; j < a[0].size(); ++j) {
    std::size_t pivot = rank;
    while (pivot < a.size() && a[pivot][j] == 0) ++pivot;
    if (pivot == a.size()) continue;
    a[pivot].swap(a[rank]);
    const rational lead = a[rank][j];
    for (rational& x : a[rank]) x /= lead;
    for (std::size_t i = 0; i < a.size(); ++i) {
      const rational factor = a[i][j];
      for (std::size_t k = j; i != rank && k < a[i].size(); ++k) a[i][k] -= factor * a[rank][k];
    }
    ++rank;
  }
  return entry_lines(a);
}

/// Two entries in three are 0, and now and then a row depends on those above it.
rational_table random_table(generator& random, std::size_t rows, std::size_t columns,
                            std::size_t bits) {
  rational_table a(rows, std::vector<rational>(columns));
  for (std::size_t i = 0; i < rows; ++i) {
    const bool depends = i >= 2 && random.between(0, 3) == 0;
    for (std::size_t j = 0; j < columns; ++j) {
      if (depends) {
        a[i][j] = 2 * a[i - 1][j] - a[i - 2][j];
      } else if (random.between(0, 2) == 0) {
        a[i][j] = rational(Int(random.bits(bits) - two_to(bits - 1)), Int(random.bits(2) + 1));
      }
    }
  }
  return a;
}

using Rref = command_test;

TEST_F(Rref, AgreesWithPlainEliminationOnEveryShapeAndWithFaults) {
  generator random(230);
  for (std::size_t round = 0; round < 36; ++round) {
    const rational_table a =
        random_table(random, 1 + round % 7, 1 + round / 3, round % 5 == 0 ? 90 : 2);
    expect_output(round % 2 == 0 ? "rref -" : "rref - --workers 7 --lie 2 --fail 1 --stall 1",
                  sms_of(a), plain_rref(a));
  }
  for (const std::string size : {"0 0", "0 3", "3 0", "2 3"})
    expect_output("rref - --lie 1", size + " M\n0 0 0\n", "");
}

TEST_F(Rref, IsExactWhereTheLargestPrimesAreUnlucky) {
  const rational p(product(primes(64, 5)) * product(primes(62, 5)));
  for (const rational_table& a :
       {rational_table{{p, 1, 0}, {0, 0, p}}, {{1, 2, 3}, {2, 4 + p, 7}}, {{1 / p, 1}}}) {
    expect_output("rref -", sms_of(a), plain_rref(a));
    expect_output("rref - --faulty 1 --unlucky 2", sms_of(a), plain_rref(a));
  }
}

TEST_F(Rref, ReadsDecimalsAsTheFractionsThatTheySpell) {
  const std::string head = "%%MatrixMarket matrix array real general\n";
  const outcome got =
      run("rref -", head + "1 8\n1\n0.1\n-2.50E-1\n1.2E+25\n.5D1\n6/-4\n0e99999999999\n010\n");
  EXPECT_EQ(got.out, "1 1 1\n1 2 1/10\n1 3 -1/4\n1 4 12" + std::string(24, '0') +
                         "\n1 5 5\n1 6 -3/2\n1 8 10\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "\"0.1\", are read as the exact fractions", got.err);
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "decimals", run("rref -", head + "1 1\n1/3\n").err);
  expect_output("rref -", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0.5\n1/3\n2\n",
                "1 1 1\n1 3 -4\n2 2 1\n2 3 2/3\n");

  const auto refuses = [&](const std::string& entry, const std::string& cause) {
    expect_refusal("rref -", head + "1 1\n" + entry + "\n", "line 3: \"" + entry + "\" " + cause);
  };
  refuses("1/0", "has the denominator 0");
  for (const char* entry : {"1/", "/2", "1/2/3", "1.5/2"}) refuses(entry, "is not a fraction");
  for (const char* entry : {"1e10001", "1e-99999999999"}) refuses(entry, "stands for more than");
  for (const char* entry : {"inf", "1.2.3", "1,5"}) refuses(entry, "");
}

TEST_F(Rref, ReportsTheRankAndCountsInTheSingular) {
  EXPECT_EQ(run("rref - --workers 1", "2 3 M\n2 2 5\n0 0 0\n").err,
            "1 worker, of which 0 may lie\n2 by 3, with 1 nonzero entry\n"
            "checked exactly, after 1 residue\nwrong: none\nmissing: none\nrank 1\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "\nrank 0\n", run("rref -", "2 3 M\n0 0 0\n").err);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "\nrank 1\n",
                      run("rref -", "2 2 M\n1 1 1\n1 2 2\n2 1 3\n2 2 6\n0 0 0\n").err);
}

TEST(CommonFactor, IsTheGcdForAnySignsAndSizes) {
  for (int a = -12; a <= 12; ++a) {
    for (int b = -12; b <= 12; ++b) EXPECT_EQ(examples::common_factor(a, b), std::gcd(a, b));
  }
  // A gcd that takes a pass for each bit would need some 10^12 steps.
  const examples::Int huge = (examples::Int(1) << 10'000'000) / 3;
  EXPECT_EQ(examples::common_factor(1, huge), 1);
  EXPECT_EQ(examples::common_factor(huge, -10), 5);
}

TEST_F(Rref, TakesAHugeMatrixThatIsNearlyEmpty) {
  if (sizeof(std::size_t) < 8) GTEST_SKIP() << "its places need 64 bits";
  const std::string head = "1000000000 1000000000 M\n999999999 7 2\n";
  expect_output("rref -", head + "999999999 1000000000 3\n0 0 0\n", "1 7 1\n1 1000000000 3/2\n");
  expect_refusal("rref -", head + "999999999 7 3\n0 0 0\n", "is given twice");
  expect_refusal("rref -", "1000000001 1 M\n0 0 0\n", "from 0 to 1000000000");
}

TEST_F(Rref, ResumesFromAnyPartOfItsOwnJournal) {
  generator random(231);
  const rational_table a = random_table(random, 4, 9, 400);
  write("a", sms_of(a));
  const std::string expected = plain_rref(a);
  expect_output("rref a --journal j --lie 1", "", expected);
  expect_output("cp j k && rref a --journal k --faulty 1 && cmp j k", "", expected);
  expect_output("head -c $(($(wc -c <j) / 2)) j >k && rref a --journal k --faulty 1", "", expected);
  // The entries of these two have the same places, counted row by row.
  expect_output("rref - --journal m", "2 2 M\n2 1 1\n0 0 0\n", "1 1 1\n");
  expect_refusal("rref - --journal m", "2 3 M\n1 3 1\n0 0 0\n", "another job");
}

TEST(EchelonFormCheck, PassesOnlyTheTrueForm) {
  // The rows (2 4 1), (2 4 2) and (0 0 3).
  const examples::sparse_rows a({3, 3, {0, 1, 2, 3, 4, 5, 8}, {2, 4, 1, 2, 4, 2, 3}});
  const auto passes = [&](const std::vector<std::array<int, 4>>& entries) {
    examples::echelon_form r;
    for (const auto& [i, j, top, bottom] : entries) {
      r.emplace_back(examples::key_of(static_cast<std::uint64_t>(i), static_cast<std::uint64_t>(j)),
                     examples::fraction{top, bottom});
    }
    return is_echelon_form_of(a, r, 101);
  };
  EXPECT_TRUE(passes({{0, 0, 1, 1}, {0, 1, 2, 1}, {1, 2, 1, 1}}));
  EXPECT_FALSE(passes({}));
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {1, 1, 1, 1}, {2, 2, 1, 1}}));  // it spans more than A
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 2, 1}}));
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 2, 3}, {1, 2, 1, 1}}));
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 103, 1}, {1, 2, 1, 1}}));  // right modulo 101
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {1, 2, 1, 1}}));
  EXPECT_FALSE(passes({{0, 2, 1, 1}, {1, 0, 1, 1}, {1, 1, 2, 1}}));  // its rows are out of order
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 2, 1}, {2, 2, 1, 1}}));
  EXPECT_FALSE(passes({{0, 0, 2, 1}, {0, 1, 4, 1}, {1, 2, 1, 1}}));
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 2, 1}, {0, 2, 1, 1}, {1, 2, 1, 1}}));
  EXPECT_FALSE(passes({{0, 0, 1, 1}, {0, 1, 2, 1}, {1, 2, 1, 1}, {1, 3, 1, 1}}));
}

#ifdef INTCODES_MPIRUN
TEST_F(Rref, SurvivesAKilledRankAndALiar) {
  generator random(232);
  const rational_table a = random_table(random, 5, 10, 200);
  write("a", sms_of(a));
  const outcome got =
      run(mpirun + "--mca btl self,vader --enable-recovery -n 5 rref a --lie 1 --fail 1");
  EXPECT_EQ(got.out, plain_rref(a)) << got.err;
}
#endif

}  // namespace
}  // namespace test
