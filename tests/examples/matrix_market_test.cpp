// What the Matrix Market reader takes for a number, and which banners fit which values.
#include "../support/command.hpp"

namespace test {
namespace {

class MatrixMarket : public command_test {
 protected:
  void reads(const std::string& kind, const std::string& body, const std::string& value) const {
    expect_output("determinant -", "%%MatrixMarket matrix " + kind + "\n" + body, value + "\n");
  }
  void refuses(const std::string& kind, const std::string& body, const std::string& cause) const {
    expect_refusal("determinant -", "%%MatrixMarket matrix " + kind + "\n" + body, cause);
  }
};

TEST_F(MatrixMarket, StartsACommentOnlyWithAPercentSign) {
  const std::string real = "coordinate real general";
  for (const std::string value : {"-1.#IND00e+000", "1.#INF", "1.#QNAN", "#N/A", "5 # five"})
    refuses(real, "1 1 1\n1 1 " + value + "\n", "line 3: \"1 1 " + value + "\" holds a #");
  refuses("array real general", "1 1\n#WERT!\n5\n", "line 3: \"#WERT!\" holds a #");
  refuses(real, "1 1 1\n1 1 50%\n", "line 3: a number ends in %");
  reads(real, "% #1\n1 1 1%size\n1 1 5 % #2\n", "5");
}

TEST_F(MatrixMarket, RefusesAnIntegerThatMayBeRounded) {
  for (const std::string field : {"integer", "real"}) {
    const std::string kind = "coordinate " + field + " general";
    refuses(kind, "10 10 1\n1e+01 1e+01 3\n", "line 3: \"1e+01\" is in scientific notation");
    refuses(kind, "1e+01 1e+01 0\n", "line 2: \"1e+01\" is in scientific notation");
    reads(kind, "1.0 1.0 1.0\n1.000e+00 1.000e+00 -1.234567e+06\n", "-1234567");
  }
  for (const std::string field : {"integer", "unsigned-integer"}) {
    refuses("coordinate " + field + " general", "1 1 1\n1 1 1.23457e+06\n", "lost digits");
    refuses("array " + field + " general", "1 1\n1.23457e+06\n", "lost digits");
    refuses("array " + field + " general", "1 1\n9007199254740992.0\n", "lost digits");
  }
  reads("array real general", "1 1\n1.23457e+06\n", "1234570");
  reads("array real general", "1 1\n9007199254740993.0\n", "9007199254740993");
}

TEST_F(MatrixMarket, ReadsHermitianAsSymmetric) {
  reads("coordinate integer hermitian", "2 2 3\n1 1 5\n2 1 3\n2 2 4\n", "11");
  reads("array real Hermitian", "2 2\n5\n3\n4\n", "11");
}

TEST_F(MatrixMarket, RefusesSignsThatItsFieldCannotHold) {
  refuses("coordinate pattern skew-symmetric", "2 2 1\n2 1\n", "line 1: a skew-symmetric matrix");
  refuses("array unsigned-integer skew-symmetric", "2 2\n1\n", "line 1: a skew-symmetric matrix");
  refuses("coordinate unsigned-integer general", "1 1 1\n1 1 -3\n", "line 3: an unsigned-integer");
  refuses("array unsigned-integer general", "1 1\n-3.0\n", "line 3: an unsigned-integer");
  reads("array unsigned-integer symmetric", "2 2\n0\n3\n0\n", "-9");
}

}  // namespace
}  // namespace test
