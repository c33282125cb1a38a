#include "../support/command.hpp"
#include "mpirun.hpp"

namespace test {
namespace {

class MatrixProduct : public command_test {
 protected:
  std::vector<Int> write_matrix(const std::string& name, std::size_t rows, std::size_t columns,
                                std::size_t bits) {
    std::vector<Int> entries(rows * columns);
    std::ostringstream text;
    text << "%%MatrixMarket matrix coordinate integer general\n"
         << rows << ' ' << columns << ' ' << entries.size() << '\n';
    for (std::size_t k = 0; k < entries.size(); ++k) {
      entries[k] = random_.bits(bits + 1) - two_to(bits);
      text << k / columns + 1 << ' ' << k % columns + 1 << ' ' << entries[k] << '\n';
    }
    write(name, text.str());
    return entries;
  }

  /// Writes the files a and b, and returns their product.
  std::string write_factors() {
    const std::vector<Int> a = write_matrix("a", 9, 5, 100);
    const std::vector<Int> b = write_matrix("b", 5, 14, 98);
    std::string expected;
    for (std::size_t k = 0; k < 9 * 14; ++k) {
      Int sum;
      for (std::size_t j = 0; j < 5; ++j) sum += a[k / 14 * 5 + j] * b[j * 14 + k % 14];
      expected.append(sum.str()).append(k % 14 == 13 ? "\n" : " ");
    }
    return expected;
  }

 private:
  generator random_{150};
};

TEST_F(MatrixProduct, IsExactWithFaults) {
  const std::string expected = write_factors();
  const std::string line = "matrix_product a b --workers 20 --locality 4 --distance 4 ";
  for (const char* faults : {"", "--fail 3", "--fail 3 --seed 7", "--lie 1 --stall 1"})
    expect_output(line + faults, "", expected);
  const std::string report = run(line + "--fail 1").err;
  for (const char* part : {"4 blocks of 3 rows", " read workers ", "28 workers, 1736 bits"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, report);
  expect_refusal(line + "--lie 2", "", "must be below --distance");
  expect_refusal("matrix_product a a", "", "A has 5 columns, and B has 9 rows");
  expect_refusal("matrix_product a b --locality 2", "", "bits beside their sign");
}

// The columns of B have 0, 1, 2, 3 and 5 entries of 5, so both ways to store one are used.
TEST_F(MatrixProduct, IsExactOnSparseAndFullColumns) {
  write("a", "2 5 M\n1 1 1\n1 2 2\n1 3 3\n1 4 4\n1 5 5\n2 2 -7\n2 5 1\n0 0 0\n");
  write("b",
        "5 5 M\n4 2 10\n5 3 -1\n2 3 100\n1 4 1\n5 4 3\n3 4 2\n"
        "5 5 1\n4 5 1\n3 5 1\n2 5 1\n1 5 1\n0 0 0\n");
  expect_output("matrix_product a b --lie 1", "", "0 40 195 22 15\n0 0 -701 3 -6\n");
}

#ifdef INTCODES_MPIRUN
// A comes on standard input, which only rank 0 has. A reply is 3 rows of 14 residues.
TEST_F(MatrixProduct, RebuildsTheReplyOfAKilledRank) {
  const std::string expected = write_factors();
  const outcome got =
      run(mpirun +
          "--mca btl self,vader --enable-recovery -n 21 matrix_product - b --lie 1 --fail 1 <a");
  EXPECT_EQ(got.out, expected) << got.err;
  for (const char* part : {"it moved 1344 bytes", "for all blocks would move 4368\n"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, got.err);
  for (const char* part : {"wrong: none", "missing: none"})
    EXPECT_PRED_FORMAT2(testing::IsNotSubstring, part, got.err);
}

TEST_F(MatrixProduct, EndsCleanlyWhenAllRanksLive) {
  write("a", "2 2 M\n1 1 3\n2 1 -1\n2 2 5\n0 0 0\n");
  const std::string line =
      mpirun + "--mca btl self,tcp -n 4 matrix_product --locality 2 --distance 2 ";
  expect_output(line + "a a --stall 1", "", "9 0\n-8 25\n");
  expect_refusal(line + "absent a", "", "absent: cannot be opened");
}
#endif

using DesignCommand = command_test;

TEST_F(DesignCommand, TakesYourModuliAndIsAnalysed) {
  const outcome made =
      run("intcodes design --moduli 31,23,17,29,19,13 --locality 2 --distance 3 | tee code");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "position 5 has the modulus", made.err);
  expect_output("intcodes encode code | intcodes decode code", "1900\n", "1900\n");
  expect_refusal("intcodes design --moduli 6,9,5 --locality 2 --distance 2", "",
                 "share the factor 3");

  const std::string table = run("intcodes design --length 10 --locality 4 --distance 4 | intcodes "
                                "analyze - --budget 100000")
                                .out;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "locality r            4.0000\n", table);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, " bits apart)", table);
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, " and 2^", table);
}

}  // namespace
}  // namespace test
