// Recomputes the examples and the table of arXiv:2604.26756v1, and shows each counterexample.
// docs/corrections.md explains them. Last, it shows how near the best codes come to the bound.
// The exit status is 1 if a claim made here does not hold.
#include <array>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;
using word = std::vector<std::uint64_t>;

namespace {

bool all_hold = true;

double real(const Int& x) { return static_cast<double>(x); }

void heading(const char* text) {
  std::printf("\n%s\n  %-44s %14s %14s\n", text, "", "printed", "computed");
}

/// One line; `holds` is whether the printed statement is true, and `should_hold` what we claim.
void compare(const std::string& what, double printed, double computed, bool holds,
             bool should_hold) {
  std::printf("  %-44s %14.9g %14.9g  %s\n", what.c_str(), printed, computed,
              holds ? "ok" : "DIFFERS");
  all_hold = all_hold && holds == should_hold;
}

void same(const std::string& what, double printed, double computed) {
  compare(what, printed, computed, std::abs(printed - computed) < 1e-9, true);
}

double distance(const ic::any_code<>& code) { return real(ic::minimum_distance(code).value()); }
double r_of(const ic::any_code<>& code) { return ic::locality(code)->value().to_double(); }

double printed_bound(const ic::any_code<>& code) {
  const std::vector<Int> moduli(code.moduli().begin(), code.moduli().end());
  return std::exp2(ic::printed_lrc_bound_log2(moduli, code.size(), ic::locality(code)->value()));
}

void show_examples() {
  heading("Example 1: the repetition code on (5, 7, 9)");
  const auto repetition = ic::repetition_code({5, 7, 9});
  same("locality, log 7 / log 5", std::log(7) / std::log(5), r_of(repetition));
  same("locality of the last position, log 5 / log 9", std::log(5) / std::log(9),
       ic::locality(repetition, 2)->value().to_double());

  heading("Example 2 and Singleton: CR((11, 13, 15, 16), 143)");
  const ic::cr_code<> cr({11, 13, 15, 16}, 143);
  same("D = min{wt(I) : wt(I) > N/K}", real(ic::singleton_bound(cr).value()), distance(cr));
  const double least = std::log(143) / std::log(16);
  compare("locality is at least log K / log q_max", least, r_of(cr), r_of(cr) >= least, true);
  const auto shortened = ic::shorten(cr, {0}, {3});
  compare("shortened at 0: at least K / 11 words", 13, real(shortened.size()),
          shortened.size() >= 13, true);

  heading("Products: that code times the repetition code");
  const auto product = ic::product(cr, repetition);
  same("size K K'", real(cr.size() * repetition.size()), real(product.size()));
  same("distance min(D, D')", std::min(distance(cr), distance(repetition)), distance(product));
  same("locality max(r, r')", std::max(r_of(cr), r_of(repetition)), r_of(product));
}

void show_broken_bound(const char* title, const ic::any_code<>& code) {
  heading(title);
  const double d = distance(code);
  compare("D < N (q_max / K)^(1 + 1/r)", printed_bound(code), d, d < printed_bound(code), false);
  const auto walk = ic::shortening_walk(code);
  std::printf("  At r = %.4f the corrected bound is %s, and the walk certifies D <= %s.\n",
              r_of(code), ic::lrc_bound(code).value.str().c_str(), walk->bound.str().c_str());
  all_hold = all_hold && d <= real(ic::lrc_bound(code).value);
}

void show_counterexamples() {
  heading("After Singleton: CR((5, 7, 9), 35)");
  const ic::cr_code<> outer({5, 7, 9}, 35);
  compare("D < N / K", 9, distance(outer), distance(outer) < 9, false);

  show_broken_bound("The LRC bound: CR((11, 13, 15, 16), 143)",
                    ic::cr_code<>({11, 13, 15, 16}, 143));
  std::vector<word> sums;
  for (std::uint64_t m = 0; m < 25; ++m) sums.push_back({m % 5, m / 5, (m % 5 + m / 5) % 5});
  const ic::explicit_code<> parity({5, 5, 5}, sums);
  show_broken_bound("The LRC bound: the parity check of length 3 over Z/5", parity);

  heading("Algorithm 1 on that parity code");
  for (const ic::positions& fixed : {ic::positions{0}, ic::positions{0, 1}}) {
    const Int left = ic::shorten_and_puncture(parity, fixed, word(fixed.size())).size();
    compare("2 to 4 words left, fixing " + std::to_string(fixed.size()) + " of 3", 4, real(left),
            left >= 2 && left <= 4, false);
  }

  heading("Information sets: {0, 1} in that parity code");
  const Int punctured = ic::puncture(parity, {0, 1}).size();
  compare("|Punct(C, I)| = K", 25, real(punctured), punctured == 25, false);
  same("the restriction to I has K words", 25, real(ic::puncture(parity, {2}).size()));

  heading("Concatenation: outer CR((5, 7, 9), 35), inner CR((9, 10), 9)");
  const ic::cr_code<> inner({9, 10}, 9);
  const ic::concatenated_code both(outer, inner);
  const double claim = std::pow(distance(inner), std::log(distance(outer)) / std::log(5));
  same("amplitude N_in^n", std::pow(90, 3), real(both.amplitude()));
  compare("log D >= log D_in * log_qmin D_out", claim, distance(both), distance(both) >= claim,
          false);
  std::printf("  The corrected bound D_in^d_out is %.0f.\n",
              std::pow(distance(inner), ic::minimum_hamming_distance(outer).value()));
}

struct table_row {
  std::vector<word> groups;
  word lambda;  // as printed, except that G gives row 1's values to the other groups
  Int limit;
  double distance;
  double size;
  double bound;
  bool estimate_holds;
  word better_lambda;
  Int better_limit;
};

void show_table_row(const table_row& row, const char* title) {
  heading(title);
  const ic::tamo_barg_code<> code(row.groups, row.lambda, {std::nullopt, row.limit});
  const Int d = ic::minimum_distance(code).value();
  same("D", row.distance, real(d));
  same("K", row.size, real(code.size()));
  compare("the printed bound, at the true locality", row.bound, printed_bound(code),
          std::abs(row.bound - printed_bound(code)) < 1, false);

  const double q_max = real(*std::max_element(code.moduli().begin(), code.moduli().end()));
  const double smaller = real(std::min(ic::weight(code, {0, 1, 2}), ic::weight(code, {3, 4, 5})));
  const double claim = std::log(smaller) / std::log(q_max) - 1;
  compare("r <= log(N / Q) / log q_max - 1", claim, r_of(code), r_of(code) <= claim, false);

  const ic::tamo_barg_code<> capped(row.groups, row.lambda, {std::nullopt, row.limit},
                                    Int(code.amplitude() / d));
  const double estimate = std::exp2(code.paper_size_estimate_log2(d));
  compare("K, as a subcode of CR(q, N / D)", row.size, real(capped.size()),
          capped.size() == code.size(), false);
  compare("that size is at least the estimate", estimate, real(capped.size()),
          real(capped.size()) >= estimate, row.estimate_holds);

  const ic::tamo_barg_code<> better(row.groups, row.better_lambda,
                                    {std::nullopt, row.better_limit});
  std::printf(
      "  Corrected bound %s. With lambda = (%d, %d) and B = %s: K = %s, D = %.0f, r = %.4f.\n",
      ic::lrc_bound(code).value.str().c_str(), static_cast<int>(row.better_lambda[0]),
      static_cast<int>(row.better_lambda[1]), row.better_limit.str().c_str(),
      better.size().str().c_str(), distance(better), r_of(better));
}

void show_tamo_barg() {
  const table_row first{
      {{37, 41, 47}, {23, 31, 50}}, {1, 3}, 23, 35650, 15640, 556474, false, {32, 0}, 37};
  show_table_row(first, "The table, row 1");
  show_table_row(
      {{{59, 71, 79}, {61, 67, 73}}, {252, 1}, 6, 298351, 21252, 23250800, true, {1, 0}, 59},
      "The table, row 2");
  show_table_row(
      {{{97, 107, 113}, {101, 103, 109}}, {161, 1}, 3, 1133927, 30654, 242963524, true, {0, 1}, 97},
      "The table, row 3");

  heading("Row 2's last column, with 73 in place of q_max = 79");
  const ic::tamo_barg_code<> second({{59, 71, 79}, {61, 67, 73}}, {252, 1}, {std::nullopt, 6});
  const double reread = printed_bound(second) * std::pow(73.0 / 79, 1 + 1 / r_of(second));
  compare("the printed bound", 23250800, reread, std::abs(reread - 23250800) < 1, true);

  heading("G = u1 lambda1 Q1 + u2 lambda2 Q2 on row 1, with lambda = (3, 1)");
  const long q1 = 37L * 41 * 47;
  const long q2 = 23L * 31 * 50;
  long u1 = 1;
  while (u1 * q1 % q2 != 1) ++u1;
  const long g = 3 * u1 * q1 + (1 - u1 * q1);
  compare("G mod Q1 = lambda1", 3, real(g % q1), g % q1 == 3, false);
}

/// The paper's first open problem. The second distance is the table's.
void show_tightness(const word& moduli, const std::array<long, 3>& distances, double locality) {
  std::printf("\nThe largest code found, and the closure bound on K, for the moduli");
  for (const std::uint64_t q : moduli) std::printf(" %d", static_cast<int>(q));
  std::printf("\n  %10s %6s %12s %12s %9s  %s\n", "D", "r", "found", "bound", "gap, bits",
              "family");
  for (const long d : distances) {
    for (const double r : {1.5, locality, 3.5}) {
      const auto made = ic::design_by_weight(moduli, d, r);
      std::printf(
          "  %10ld %6.3f %12s %12.0f %9.2f  %s%s\n", d, r, made->code.size().str().c_str(),
          std::floor(std::exp2(made->bound_bits) + 1e-3), made->bound_bits - made->payload_bits,
          std::string(to_string(made->family)).c_str(), made->is_largest ? ", settled" : "");
    }
  }
}

}  // namespace

int main() {
  show_examples();
  show_counterexamples();
  show_tamo_barg();
  show_tightness({37, 41, 47, 23, 31, 50}, {700, 35650, 1'000'000}, 2.343);
  show_tightness({59, 71, 79, 61, 67, 73}, {3500, 298351, 17'000'000}, 2.118);
  show_tightness({97, 107, 113, 101, 103, 109}, {9500, 1133927, 100'000'000}, 2.055);
  return all_hold ? 0 : 1;
}
