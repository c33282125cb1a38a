// Integer Tamo-Barg codes: v_g is a polynomial in lambda_g. Their proven distance and its decoders.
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

class tamo_barg_codec final : public linear_group_codec {
 public:
  static bool includes(std::string_view name) { return name == "tamo_barg"; }
  [[nodiscard]] std::string_view family() const override { return "tamo_barg"; }

  tamo_barg_codec(const group_moduli& frame, const tamo_barg_parameters& given)
      : tamo_barg_codec(frame, given, ranking_for(frame, given)) {}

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
    return j == 0 ? std::min(limits()[0], *given_.ceiling) : 1;
  }

  [[nodiscard]] std::size_t designed_distance() const override {
    std::size_t by_lines = lines_.empty() ? 0 : 2 * groups().size();
    for (const tamo_barg_line& line : lines_) by_lines = std::min(by_lines, line.distance());
    return std::max({linear_group_codec::designed_distance(), 2 * spare_groups(), by_lines});
  }

  [[nodiscard]] natural proven_weight() const override {
    std::vector<natural> pairs;  // a group that differs does so in at least two positions
    for (std::size_t g = 0; g < groups().size(); ++g)
      pairs.push_back(lightest(groups()[g]->moduli(), 2));
    const positions order =
        ordered(position_range(0, pairs.size()),
                [&](std::size_t g, std::size_t h) { return pairs[g] <=> pairs[h]; });
    const auto pair = [&](std::size_t k) { return pairs[order[k]].view(); };
    natural by_lines = lines_.empty() ? 1 : product_of(0, pairs.size(), pair);
    for (std::size_t h = 0; h < lines_.size(); ++h) {
      const positions others =
          without(moduli().all(), position_range(groups().start(h), groups().start(h + 1)));
      if (lines_[h].distance() <= others.size())
        by_lines = std::min(by_lines, lightest(moduli().select(others), lines_[h].distance()));
    }
    return std::max(
        {linear_group_codec::proven_weight(), product_of(0, spare_groups(), pair), by_lines});
  }

 private:
  tamo_barg_codec(const group_moduli& frame, tamo_barg_parameters given, tamo_barg_ranking ranking)
      : linear_group_codec(frame, powers_of(given.lambda, given.limits.size()),
                           digit_list(given.lambda.size()), ranking.limits(), ranking.size()),
        given_(std::move(given)),
        ranking_(std::move(ranking)) {
    const std::size_t s = limits().size();
    if (given_.ceiling) certify(1, 0, *given_.ceiling);
    // If u Q_g + gamma lambda_g is the same for all groups, gamma^(s-1) c is congruent to a small
    // integer.
    natural gamma = 1;
    if (s > 1) {
      const natural step = (bigint(frame.products[0]) - frame.products[1]).abs();
      gamma = step / gcd(step, (forms()[1][0] - forms()[1][1]).abs());
    }
    certify(power(gamma, s - 1));
    // With many groups the lines would add two to the distance, at a quadratic cost.
    for (std::size_t h = 0; s == 2 && groups().size() <= 16 && h < groups().size(); ++h)
      lines_.emplace_back(*this, h);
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

  static bigint_matrix powers_of(const std::vector<limb>& lambda, std::size_t count) {
    bigint_matrix powers(count);
    for (std::size_t j = 0; j < count; ++j) {
      for (const limb x : lambda) powers[j].emplace_back(power(x, j));
    }
    return powers;
  }

  static natural lightest(const alphabet& moduli, std::size_t count) {
    const positions order = moduli.ascending(moduli.all());
    return moduli.weight(std::span(order).first(count));
  }

  /// A nonzero polynomial of degree below s is nonzero in at least this many groups.
  [[nodiscard]] std::size_t spare_groups() const { return groups().size() + 1 - limits().size(); }

  bool correct(const limb* word, const positions& erased, const group_values& found,
               const acceptor& accept) const override {
    for (const std::size_t h : without(position_range(0, lines_.size()), found.failed)) {
      const auto digits = lines_[h].decode(word, erased, found.values[h]);
      if (digits && accept(rank(*digits))) return true;
    }
    return erase_by_doubt(found.doubts, spare_groups(), [&](const positions& doubtful) {
      return interpolate(found.values, without(position_range(0, groups().size()), doubtful),
                         accept);
    });
  }

  // The values form a Reed-Solomon word over the integers. Errors are located modulo a prime; one
  // that the prime divides stays hidden, so further primes follow until their product exceeds it.
  [[nodiscard]] bool interpolate(const std::vector<natural>& values, positions trusted,
                                 const acceptor& accept) const {
    const std::size_t bits = std::max_element(frame().rooms.begin(), frame().rooms.end())->bits();
    limb prime = all_ones;
    for (std::size_t covered = 0; covered < bits && trusted.size() >= limits().size();
         covered += 63) {
      prime = covered == 0 ? all_ones - 58 : prime_below(prime);
      const word_modulus p(prime);
      std::vector<limb> points;
      std::vector<limb> residues;
      for (const std::size_t g : trusted) {
        points.push_back(given_.lambda[g] + 1);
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
  std::vector<tamo_barg_line> lines_;
};

}  // namespace intcodes::detail
