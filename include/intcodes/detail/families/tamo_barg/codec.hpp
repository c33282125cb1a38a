// The codec of integer Tamo-Barg codes: their proven distance, and the decoders that reach it.
//
// A message is a polynomial with s digits a_j as its coefficients. The moduli are cut into groups,
// and group g stores the residues of the polynomial's value v_g at a small point lambda_g. That
// value is below the product Q_g of the group without its largest modulus, so two words that differ
// in a group do so in at least two of its positions.
//
// The distance is the best of three proofs, each with its decoder.
//
// 1. Polynomials. Two different ones agree in fewer than s groups. See `interpolate`.
// 2. Lines, for s = 2. Either two words differ in every group, or they agree in one, and then the
//    other groups form a CR code. See tamo_barg_line.
// 3. A certificate: a multiplier that turns every word into one of a CR code. The base class has
//    that proof and its decoder.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/error_locator.hpp>
#include <intcodes/detail/families/tamo_barg/line.hpp>
#include <intcodes/detail/families/tamo_barg/parameters.hpp>
#include <intcodes/detail/families/tamo_barg/ranking.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class tamo_barg_codec final : public linear_group_codec {
 public:
  static bool includes(std::string_view name) { return name == "tamo_barg"; }

  tamo_barg_codec(const group_moduli& frame, const tamo_barg_parameters& given)
      : tamo_barg_codec(frame, given, ranking_for(frame, given)) {}

  /// Checks the parameters, and counts and numbers the messages. It builds no decoder.
  static tamo_barg_ranking ranking_for(const group_moduli& frame,
                                       const tamo_barg_parameters& given) {
    check(frame, given);
    digit_list limits;
    for (const auto& limit : given.limits) limits.push_back(limit.value_or(frame.whole->product()));
    std::optional<tamo_barg_ranking::ceiling_rule> rule;
    if (given.ceiling)
      rule = {*given.ceiling, frame.lift(powers_of(given.lambda, 2)[1]), frame.whole->product()};
    return {frame.rooms, given.lambda, limits, rule};
  }

  [[nodiscard]] const tamo_barg_parameters& parameters() const { return given_; }
  /// G, which is lambda_g modulo the product of each group g.
  [[nodiscard]] natural generator() const { return frame().lift(powers_of(given_.lambda, 2)[1]); }

  [[nodiscard]] digit_list unrank(const natural& message) const override {
    return ranking_.unrank(message);
  }
  [[nodiscard]] std::optional<natural> rank(const digit_list& digits) const override {
    return ranking_.rank(digits);
  }

  [[nodiscard]] natural extent(std::size_t j) const override {
    if (!given_.ceiling) return limits()[j];
    // A ceiling bounds the sum of a_j G^j modulo the product of all moduli. Only a_0 is
    // predictable.
    return j == 0 ? std::min(limits()[0], *given_.ceiling) : 1;
  }

  [[nodiscard]] std::size_t designed_distance() const override {
    std::size_t by_lines = lines_.empty() ? 0 : 2 * groups().size();
    for (const tamo_barg_line& line : lines_) by_lines = std::min(by_lines, line.distance());
    return std::max({linear_group_codec::designed_distance(), 2 * differing_groups(), by_lines});
  }

  [[nodiscard]] natural proven_weight() const override {
    // The same three proofs, by weight. A group that differs adds at least its two smallest moduli.
    std::vector<natural> pairs;
    for (std::size_t g = 0; g < groups().size(); ++g)
      pairs.push_back(least_weight(groups()[g]->moduli(), 2));
    const positions order =
        ordered(position_range(0, pairs.size()),
                [&](std::size_t g, std::size_t h) { return pairs[g] <=> pairs[h]; });
    const auto pair = [&](std::size_t k) { return pairs[order[k]].view(); };
    natural by_lines = lines_.empty() ? 1 : product_of(0, pairs.size(), pair);
    for (std::size_t h = 0; h < lines_.size(); ++h) {
      const positions others =
          moduli().all_but(position_range(groups().start(h), groups().start(h + 1)));
      if (lines_[h].distance() <= others.size())
        by_lines = std::min(by_lines, least_weight(moduli().select(others), lines_[h].distance()));
    }
    return std::max(
        {linear_group_codec::proven_weight(), product_of(0, differing_groups(), pair), by_lines});
  }

 private:
  /// A line has tables for nearly all positions, so the cost of all lines is quadratic in the
  /// groups. Against the first proof they add only two to the distance, so longer codes go without.
  static constexpr std::size_t max_groups_with_lines = 16;

  tamo_barg_codec(const group_moduli& frame, tamo_barg_parameters given, tamo_barg_ranking ranking)
      : linear_group_codec(word_functions_of<tamo_barg_codec>, "tamo_barg", frame,
                           powers_of(given.lambda, given.limits.size()),
                           digit_list(given.lambda.size()), ranking.limits(), ranking.size()),
        given_(std::move(given)),
        ranking_(std::move(ranking)) {
    const std::size_t s = limits().size();
    // The word is that of c = sum of a_j G^j, and a ceiling keeps c below it.
    if (given_.ceiling) add_certificate(1, 0, *given_.ceiling);
    // Suppose that u Q_g + gamma lambda_g is the same number G_0 for all groups. Then gamma
    // lambda_g is G_0 modulo Q_g, so gamma^(s-1) v_g is the sum of a_j G_0^j gamma^(s-1-j) in every
    // group: one integer, which may be small. The first two groups give the least gamma that could
    // do, and `certify` finds out whether it does.
    natural gamma = 1;
    if (s > 1) {
      const natural step = (bigint(frame.products[0]) - frame.products[1]).abs();
      gamma = step / gcd(step, (forms()[1][0] - forms()[1][1]).abs());
    }
    certify(power(gamma, s - 1));
    if (s == 2 && groups().size() <= max_groups_with_lines) {
      for (std::size_t h = 0; h < groups().size(); ++h) lines_.emplace_back(*this, h);
    }
  }

  /// Only a box of digits is numbered in a mixed radix.
  [[nodiscard]] std::optional<positions> describe_digits(word_model& model,
                                                         std::size_t message) const override {
    if (given_.ceiling || size_of_box(limits()) != size()) return std::nullopt;
    return model.add_digits(message, limits());
  }

  /// The ceiling restricts one more value: the sum of a_j G^j, modulo the product of all moduli.
  void finish_model(word_model& model) const override {
    if (!given_.ceiling) return;
    linear_form form;
    for (std::size_t j = 0; j < limits().size(); ++j)
      form.terms.push_back({model.digits[j], frame().lift(forms()[j])});
    model.add({.range = *given_.ceiling,
               .form = form,
               .modulus = frame().whole->product(),
               .restricts = true});
  }

  static void check(const group_moduli& frame, const tamo_barg_parameters& given) {
    require_length("lambda", given.lambda.size(), frame.rooms.size());
    const std::size_t most = std::min(frame.rooms.size(), max_digits_in_message);
    if (given.limits.empty() || given.limits.size() > most) {
      reject({"limits has ", given.limits.size(), " entries; with ", frame.rooms.size(),
              " groups it needs from 1 to ", most});
    }
    std::vector<limb> order = given.lambda;
    std::sort(order.begin(), order.end());
    if (const auto twice = std::adjacent_find(order.begin(), order.end()); twice != order.end()) {
      reject({"lambda lists ", natural(*twice), " twice; the groups need different values"});
    }
    if (order.back() >> 62 != 0)
      reject({"lambda lists ", natural(order.back()), "; its values must be below 2^62"});
    if (given.ceiling > frame.whole->product()) {
      reject({"ceiling = ", *given.ceiling, " exceeds ", frame.whole->product(),
              ", the product of the moduli"});
    }
  }

  /// Row j holds lambda_g^j for each group g.
  static bigint_matrix powers_of(const std::vector<limb>& lambda, std::size_t count) {
    bigint_matrix powers(count);
    for (std::size_t j = 0; j < count; ++j) {
      for (const limb x : lambda) powers[j].emplace_back(power(x, j));
    }
    return powers;
  }

  static natural least_weight(const alphabet& moduli, std::size_t count) {
    return moduli.weight(moduli.lightest(count));
  }

  /// Two different polynomials of degree below s differ in at least this many groups.
  [[nodiscard]] std::size_t differing_groups() const {
    return groups().size() + 1 - limits().size();
  }

  /// First trusts each group in turn, and decodes along its line. Then interpolates, with more and
  /// more of the doubtful groups left out. That is G. D. Forney's method: "Generalized minimum
  /// distance decoding", IEEE Transactions on Information Theory 12 (1966).
  bool correct(const limb* word, const positions& erased, const group_values& found,
               const acceptor& accept) const override {
    for (const std::size_t h : without(position_range(0, lines_.size()), found.failed)) {
      const auto digits = lines_[h].decode(word, erased, found.values[h]);
      if (digits && accept(rank(*digits))) return true;
    }
    return erase_by_doubt(found.doubts, differing_groups(), [&](const positions& doubtful) {
      return interpolate(found.values, without(position_range(0, groups().size()), doubtful),
                         accept);
    });
  }

  /// Finds the polynomial from the values of the `trusted` groups, a few of which may be wrong.
  ///
  /// The values form a Reed-Solomon word over the integers, so modulo a large prime the usual
  /// decoder locates the wrong ones. A value that is off by a multiple of that prime stays hidden.
  /// So further primes follow, of at least 63 bits each, until their product exceeds every value.
  [[nodiscard]] bool interpolate(const std::vector<natural>& values, positions trusted,
                                 const acceptor& accept) const {
    const std::size_t bits = std::max_element(frame().rooms.begin(), frame().rooms.end())->bits();
    constexpr limb largest_prime = all_ones - 58;
    limb prime = largest_prime;
    for (std::size_t covered = 0; covered < bits && trusted.size() >= limits().size();
         covered += 63) {
      prime = covered == 0 ? largest_prime : prime_below(prime);
      const word_modulus p(prime);
      std::vector<limb> points;
      std::vector<limb> residues;
      for (const std::size_t g : trusted) {
        points.push_back(given_.lambda[g] + 1);  // the locator needs points other than 0
        residues.push_back(divide_by_word(nullptr, values[g], p));
      }
      const auto wrong = locate_errors(points, residues, limits().size(), p);
      if (!wrong) return false;
      trusted = without(trusted, picked(trusted, *wrong));
      if (accept(solve(values, trusted))) return true;
    }
    return false;
  }

  tamo_barg_parameters given_;
  tamo_barg_ranking ranking_;
  std::vector<tamo_barg_line> lines_;  // one for each group, or none
};

INTCODES_END_COLD
}  // namespace intcodes::detail
