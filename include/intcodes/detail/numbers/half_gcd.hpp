// Euclid's algorithm on long numbers, many steps at a time.
//
// A step takes a multiple of the smaller of (a, b) from the larger. The steps so far are collected
// in a matrix M of nonnegative entries and determinant 1, with (a, b) before = M (a, b) after. A
// run has a floor, a power of two, and takes no step that would leave a number below it.
//
// The first steps depend only on the top bits, so they are found there and applied to the whole
// numbers at once. This is why they are valid:
//
// 1. Write a = A 2^k + a0 and b = B 2^k + b0, where A and B are the top n bits.
// 2. Run on (A, B) with a floor 2^s, where 2s > n. It ends at (A', B') with a matrix M.
// 3. Since (A, B) = M (A', B'), the entries of M are below 2^(n - s), which is at most 2^(s - 1).
// 4. The same steps take a to A' 2^k plus the effect of M^-1 on (a0, b0), which by 3 is smaller
//    than 2^(k + s - 1). So a stays above 2^(k + s - 1), and b likewise. No step has to be undone.
//
// With n = 64 this is Lehmer's method (Knuth, "The Art of Computer Programming", volume 2, section
// 4.5.2), which takes quadratic time. With n about half the length, and recursion for step 2, it is
// the half-gcd of Möller, "On Schönhage's algorithm and subquadratic integer gcd computation",
// Mathematics of Computation 77 (2008).
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// The recursion is used on tops of at least this many bits. On shorter ones its products are too
/// short to beat Lehmer's method.
inline constexpr std::size_t half_gcd_bits = 40 * limb_bits;

/// The least s of step 2 for tops of one word. It keeps the entries of the matrix below 2^31.
inline constexpr std::size_t min_word_floor_bits = 33;

/// The matrix M, as its two rows. It starts as the identity.
template <class Entry>
struct euclid_matrix {
  std::array<Entry, 2> upper{1, 0};
  std::array<Entry, 2> lower{0, 1};

  [[nodiscard]] bool is_identity() const { return upper[1] == 0 && lower[0] == 0; }
};

/// row = row * m.
template <class Entry>
void append_steps(std::array<Entry, 2>& row, const euclid_matrix<Entry>& m) {
  row = {row[0] * m.upper[0] + row[1] * m.lower[0], row[0] * m.upper[1] + row[1] * m.lower[1]};
}

/// The same for long entries, where two products share some of their work.
inline void append_steps(std::array<natural, 2>& row, const euclid_matrix<natural>& m) {
  row = {sum_of_products(row[0], m.upper[0], row[1], m.lower[0]),
         sum_of_products(row[0], m.upper[1], row[1], m.lower[1])};
}

/// One limb of x u + y v. With u and v below 2^62, two products and a carry fit two words.
inline limb combine_limbs(limb x, limb u, limb y, limb v, limb& carry) {
  const double_limb sum = full_product(x, u) + full_product(y, v) + join_limbs(carry, 0);
  carry = high_limb(sum);
  return static_cast<limb>(sum);
}

/// row = row * m, for entries below 2^62.
inline void append_steps(std::array<natural, 2>& row, const euclid_matrix<limb> m) {
  const std::size_t size = std::max(row[0].size(), row[1].size()) + 1;
  limb* left = row[0].widen(size).data();
  limb* right = row[1].widen(size).data();
  limb left_carry = 0;
  limb right_carry = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const limb x = left[i];
    const limb y = right[i];
    left[i] = combine_limbs(x, m.upper[0], y, m.lower[0], left_carry);
    right[i] = combine_limbs(x, m.upper[1], y, m.lower[1], right_carry);
  }
  row[0].trim();
  row[1].trim();
}

/// (a, b) = M^-1 (a, b) over `size` limbs, for entries below 2^62. To subtract a multiple of a
/// number, it adds that multiple of its complement plus one.
inline void apply_steps(limb* a, limb* b, std::size_t size, const euclid_matrix<limb> m) {
  limb a_carry = m.upper[1];
  limb b_carry = m.lower[0];
  for (std::size_t i = 0; i < size; ++i) {
    const limb x = a[i];
    const limb y = b[i];
    a[i] = combine_limbs(x, m.lower[1], ~y, m.upper[1], a_carry);
    b[i] = combine_limbs(y, m.upper[0], ~x, m.lower[0], b_carry);
  }
}

/// The steps that keep two words at or above 2^floor_bits. Needs floor_bits from 33 to 63.
inline euclid_matrix<limb> word_steps(limb a, limb b, std::size_t floor_bits) {
  assert(min_word_floor_bits <= floor_bits && floor_bits < limb_bits);
  euclid_matrix<limb> m;
  const limb floor = limb{1} << floor_bits;
  // Takes as many y from x as the floor allows. Returns false if the floor cut that short, which
  // ends the run. `to` is the column of the matrix that grows.
  const auto step = [&m, floor](limb& x, limb y, std::size_t to) {
    const bool whole = x % y >= floor;
    const limb times = x / y - static_cast<limb>(!whole);
    x %= y;
    m.upper[to] += times * m.upper[1 - to];
    m.lower[to] += times * m.lower[1 - to];
    return whole;
  };
  if (a < floor || b < floor || (a < b && !step(b, a, 0))) return m;
  while (step(a, b, 1) && step(b, a, 0)) {
  }
  return m;
}

/// Two rounds of word_steps on the top 128 of the `bits` bits of a and b. They remove up to 62
/// bits, and keep both numbers at or above 2^floor_bits.
inline euclid_matrix<limb> lehmer_steps(limbs a, limbs b, std::size_t bits,
                                        std::size_t floor_bits) {
  // The top 128 bits, as two limbs.
  const auto leading = [bits](limbs x) -> std::array<limb, 2> {
    if (bits >= 128) return {bits_at(x, bits - 128), bits_at(x, bits - 64)};
    const auto shift = static_cast<unsigned>((128 - bits) % limb_bits);
    if (bits <= 64) return {0, limb_at(x, 0) << shift};
    return {limb_at(x, 0) << shift, funnel_left(limb_at(x, 1), limb_at(x, 0), shift)};
  };
  std::array<limb, 2> x = leading(a);
  std::array<limb, 2> y = leading(b);
  // In the units of x and y the floor is 2^(128 - bits_to_go). By step 4, bits that are ignored can
  // halve a floor. So x and y must stay above twice that, 2^(64 + high_floor); and a round, which
  // sees only one of their limbs, above twice that again. From high_floor = 63 on, no step fits.
  // From 32 on, the first round already runs down to the floor, and a second is of no use.
  const std::size_t bits_to_go = bits - floor_bits;
  const std::size_t high_floor = bits_to_go < 64 ? 65 - bits_to_go : 1;
  if (high_floor >= 63) return {};
  euclid_matrix<limb> m = word_steps(x[1], y[1], std::max(min_word_floor_bits, high_floor + 1));
  if (m.is_identity() || high_floor >= 32) return m;
  // The second round, on the top 64 bits of what the first leaves of x and y.
  apply_steps(x.data(), y.data(), 2, m);
  const auto shift = static_cast<unsigned>(std::countl_zero(x[1] | y[1]));
  const euclid_matrix<limb> second =
      word_steps(funnel_left(x[1], x[0], shift), funnel_left(y[1], y[0], shift),
                 std::max(min_word_floor_bits, high_floor + shift + 1));
  append_steps(m.upper, second);
  append_steps(m.lower, second);
  return m;
}

/// A run of Euclid's algorithm. `a` and `b` are the numbers as they stand, and `steps` is M. Its
/// lower row is kept only if `both_rows`: an inverse or a denominator needs just the upper one.
class euclid {
 public:
  natural a;
  natural b;
  euclid_matrix<natural> steps;
  /// The length of the largest quotient so far, and of the divisor that gave it, each to a bit or
  /// two. A large quotient shows that a / b is close to a simple fraction. One below 2^32 may go
  /// unseen.
  struct {
    std::size_t quotient_bits = 0;
    std::size_t divisor_bits = 0;
  } peak;

  euclid(natural first, natural second, bool both_rows)
      : a(std::move(first)), b(std::move(second)), both_rows_(both_rows) {}

  /// Takes all the steps that keep a and b at or above 2^floor_bits. On n bits, that takes O(log n)
  /// times as long as a product.
  void reduce_to(std::size_t floor_bits) {
    if (std::min(a.bits(), b.bits()) <= floor_bits) return;
    const std::size_t start = std::max(a.bits(), b.bits());
    // A top of n bits removes about n / 2. It has at most as many bits as are to go, and then
    // removes half of them, and at most half the length of the numbers. To keep the floor, step 4
    // also limits it to twice the bits that are still to go.
    const std::size_t max_top = std::min(start - floor_bits, start / 2);
    while (true) {
      const std::size_t bits = std::max(a.bits(), b.bits());
      const std::size_t bits_to_go = bits - floor_bits;
      const bool advanced = std::min(max_top, 2 * bits_to_go) < half_gcd_bits
                                ? by_words(bits, floor_bits)
                                : by_recursion(bits, std::min({max_top, 2 * bits_to_go, bits}));
      // The tops show no step if the next quotient is large, or if the floor is near.
      if (!advanced && !by_division(natural::power_of_two(floor_bits))) return;
    }
  }

  /// Takes the smaller number from the larger while that leaves at least `floor`. Returns whether
  /// it did at least once. Needs the smaller to be positive, and the larger at least `floor`.
  bool by_division(const natural& floor) {
    assert(a >= floor || b >= floor);
    const std::size_t to = a < b ? 0 : 1;
    natural& larger = to == 0 ? b : a;
    const division step = divide(larger - floor, to == 0 ? a : b);
    if (step.quotient.is_zero()) return false;
    note_quotient(step.quotient.bits(), (to == 0 ? a : b).bits());
    larger = step.remainder + floor;
    steps.upper[to] += step.quotient * steps.upper[1 - to];
    if (both_rows_) steps.lower[to] += step.quotient * steps.lower[1 - to];
    return true;
  }

 private:
  void note_quotient(std::size_t quotient_bits, std::size_t divisor_bits) {
    if (quotient_bits > peak.quotient_bits) peak = {quotient_bits, divisor_bits};
  }

  template <class Entry>
  void record(const euclid_matrix<Entry>& m) {
    append_steps(steps.upper, m);
    if (both_rows_) append_steps(steps.lower, m);
  }

  /// One round of Lehmer's method. This and the next return whether they took a step.
  bool by_words(std::size_t bits, std::size_t floor_bits) {
    const euclid_matrix<limb> m = lehmer_steps(a, b, bits, floor_bits);
    if (m.is_identity()) return false;
    const std::size_t size = ceil_div(bits, limb_bits);
    apply_steps(a.widen(size).data(), b.widen(size).data(), size, m);
    a.trim();
    b.trim();
    record(m);
    return true;
  }

  /// Steps 1 to 4 on the top `kept` of the `bits` bits.
  bool by_recursion(std::size_t bits, std::size_t kept) {
    const std::size_t dropped = round_up(bits - kept, limb_bits);
    euclid top(a >> dropped, b >> dropped, true);
    top.reduce_to((bits - dropped) / 2 + 1);
    const euclid_matrix<natural>& m = top.steps;
    if (m.is_identity()) return false;
    note_quotient(top.peak.quotient_bits, top.peak.divisor_bits + dropped);
    const natural a_low = a.slice(0, dropped);
    const natural b_low = b.slice(0, dropped);
    ((a = top.a << dropped) += m.lower[1] * a_low) -= m.upper[1] * b_low;
    ((b = top.b << dropped) += m.upper[0] * b_low) -= m.lower[0] * a_low;
    record(m);
    return true;
  }

  bool both_rows_;
};

}  // namespace intcodes::detail
