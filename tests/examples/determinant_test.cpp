#include "../support/command.hpp"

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

#ifdef INTCODES_MPIRUN
class Mpi : public command_test {
 protected:
  Mpi() {
    generator random(49);
    const matrix_file file = random_matrix(random, 24, 1500, false, "general");
    write("a.mtx", file.text);
    determinant = file.determinant;
  }

  // Shared memory and the loopback interface only.
  const std::string mpirun =
      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0 "
      "timeout -k 5 100 '" INTCODES_MPIRUN
      "' --oversubscribe --mca pml ob1 --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo "
      "--mca plm "
      "isolated ";
  std::string determinant;
};

TEST_F(Mpi, SurvivesAKilledRankALiarAndAStaller) {
  for (const char* transport : {"vader", "tcp"}) {
    const outcome got = run(mpirun + "--mca btl self," + transport +
                            " --enable-recovery -n 6 determinant a.mtx --lie 1 --fail 1 --stall 1");
    EXPECT_EQ(got.out, determinant) << got.err;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "wrong workers: 0\nmissing workers: 1 2", got.err);
    EXPECT_EQ(got.status, 0) << got.err;
  }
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
