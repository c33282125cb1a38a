// Analysis and repair of the codes in which group g stores the residues of a linear form v_g in the
// s digits of the message. It adds to grouped_structure what follows from linearity: which
// positions give the digits, and which changes of the digits leave many symbols as they are.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <intcodes/detail/families/grouped/linear_codec.hpp>
#include <intcodes/detail/families/grouped/structure.hpp>
#include <intcodes/detail/search/subset_product.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class linear_group_structure final : public grouped_structure {
 public:
  using grouped_structure::grouped_structure;

 private:
  [[nodiscard]] const linear_group_codec& linear() const { return code<linear_group_codec>(); }

  /// Two words of a certificate's CR code, of size T, differ on a set that weighs more than N / T.
  natural weight_floor() override {
    natural floor = linear().proven_weight();
    for (const cr_certificate& proof : linear().certificates()) {
      if (proof.target->size() == 1) continue;
      const natural threshold = linear().frame().whole->product() / proof.target->size() + 1;
      floor = std::max(floor, least_weight_reaching(moduli(), threshold));
    }
    return floor;
  }

  // Each entry of the forms costs a product of long numbers, which counts as 12 steps.
  [[nodiscard]] std::uint64_t encoding_cost() const override {
    return grouped_structure::encoding_cost() +
           (linear().forms().size() - 1) * (groups().size() - 1) * 12;
  }
  [[nodiscard]] std::uint64_t decision_cost() const override {
    return grouped_structure::decision_cost() + linear().solver().cost();
  }

  /// One set for each way that the decoder has: enough weight for the CR code of each certificate,
  /// and the values of the s independent groups that are cheapest to read.
  std::vector<positions> information_sets(const positions& allowed) override {
    std::vector<positions> sets;
    const positions order = moduli().ascending(allowed);
    for (const cr_certificate& proof : linear().certificates()) {
      search_budget brief({.budget = 100'000});  // a light set will do, if not the lightest
      if (const auto set = lightest_reaching(moduli(), order, proof.target->size(), brief))
        sets.push_back(set->members);
    }
    std::vector<std::optional<positions>> reads;
    positions readable;  // the groups whose value `allowed` gives
    for (std::size_t g = 0; g < groups().size(); ++g) {
      if (reads.emplace_back(group_reads(g, allowed))) readable.push_back(g);
    }
    readable = ordered(readable, [&](std::size_t g, std::size_t h) {
      return moduli().weight(*reads[g]) <=> moduli().weight(*reads[h]);
    });
    if (const auto chosen = linear().solver().independent(readable)) {
      positions& set = sets.emplace_back();
      for (const std::size_t g : *chosen) set = united(set, *reads[g]);
    }
    return sets;
  }

  /// Suppose that a set has the weight w, and that digit j can be w while the others are 0. That
  /// message and the message 0 agree on the set. They differ at the target, unless its modulus
  /// divides the digit's coefficient there. So a helper set weighs at least the digit's extent.
  natural helper_floor(const positions& targets) override {
    natural floor = grouped_structure::helper_floor(targets);
    for (std::size_t j = 0; j < linear().forms().size(); ++j) {
      const bigint& form = linear().forms()[j][groups().block_at(targets[0])];
      if (!form.mod(moduli()[targets[0]]).is_zero()) floor = std::max(floor, linear().extent(j));
    }
    return floor;
  }

  /// For each c among the first s groups, take the least change of digits that keeps the others
  /// of them as they are. Times a modulus, it keeps that position too. So it is multiplied by the
  /// moduli outside those groups, the smallest first, for as long as the limits allow.
  std::vector<message_pair> close_pairs() override {
    std::vector<message_pair> pairs;
    const bigint_matrix& inverse = linear().first_inverse().numerators;
    for (std::size_t c = 0; c < inverse.size(); ++c) {
      natural common;
      for (const auto& line : inverse) common = gcd(common, line[c].abs());
      natural scale = 1;
      for (const std::size_t i : moduli().ascending(moduli().all())) {
        if (const std::size_t g = groups().block_at(i); g != c && g < inverse.size()) continue;
        std::vector<bigint> change;
        for (const auto& line : inverse) change.push_back(line[c] / common * scale);
        const auto pair = pair_for(change);
        if (!pair) break;
        pairs.push_back(*pair);
        scale *= moduli()[i];
      }
    }
    return pairs;
  }

  /// Two messages whose digits differ by `change`; nothing if the code lacks the obvious two.
  [[nodiscard]] std::optional<message_pair> pair_for(const std::vector<bigint>& change) const {
    digit_list up;
    digit_list down;
    for (const bigint& step : change) {
      if (step.abs() >= linear().limits()[up.size()]) return std::nullopt;
      up.push_back(step.negative() ? 0 : step.abs());
      down.push_back(step.negative() ? step.abs() : 0);
    }
    const auto first = linear().rank(down);
    const auto second = linear().rank(up);
    if (!first || !second) return std::nullopt;
    return message_pair{*first, *second};
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail
