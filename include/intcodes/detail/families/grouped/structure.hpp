// Analysis and repair of codes that are made of local groups.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/lattice_reduction.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {

/// Repairs inside the groups or through the whole decoder, whichever reads less.
class grouped_structure : public searched_structure {
 public:
  using searched_structure::searched_structure;

  repair_steps steps(const positions& reads, const positions& writes) override {
    if (!is_local(reads, writes)) {
      if (is_global(reads)) return {decoding_step(shared_code(), reads, writes)};
      if (has_every_word()) return searched_structure::steps(reads, writes);
      // So the groups gave these reads, and the budget has ended since.
    }
    repair_steps all;
    for (const std::size_t g : groups().touched(writes)) {
      append_shifted(all,
                     part(groups()[g]).steps(groups().part(reads, g), groups().part(writes, g)),
                     groups().start(g));
    }
    return all;
  }

  helper_bounds helpers_of(std::size_t i) override {
    if (moduli().size() <= 4096 && budget().left() != 0) return searched_structure::helpers_of(i);
    // Looking beyond the group would cost O(n) for each of n positions.
    const std::size_t g = groups().block_at(i);
    helper_bounds found = part(groups()[g]).helpers_of(i - groups().start(g));
    if (found.exists != verdict::yes) return {};
    for (std::size_t& member : found.set.members) member += groups().start(g);
    found.set.lower = helper_floor({i});
    return found;
  }

 protected:
  [[nodiscard]] const block_layout& groups() const { return code<grouped_codec>().groups(); }
  structure& part(const code_handle& handle) { return parts_.of(handle, budget()); }

  std::size_t count_floor() override {
    return std::max<std::size_t>(1, code().designed_distance());
  }

  natural helper_floor(const positions& targets) override {
    return std::max(floor_by_independence(targets),
                    targets.size() == 1 ? floor_by_size(targets[0]) : 1);
  }

  // A set that touches fewer other groups than are independent learns nothing from them.
  natural floor_by_independence(const positions& targets) {
    if (!independent_) {
      independent_ = code<grouped_codec>().independent_groups();
      smallest_ = moduli()[moduli().ascending(moduli().all()).front()];
    }
    if (*independent_ == 0) return 1;
    const std::size_t g = groups().block_at(targets[0]);
    const helper_bounds local = part(groups()[g]).helpers_of(targets[0] - groups().start(g));
    if (local.exists != verdict::yes) return 1;
    const std::size_t enough = local.set.lower.bits() / (smallest_.bits() - 1) + 1;
    return std::min(local.set.lower, power(smallest_, std::min(*independent_, enough)));
  }

  /// The steps that codec::recovers takes.
  [[nodiscard]] virtual std::uint64_t decision_cost() const {
    return 100 + moduli().height() * (8 + moduli().height() / 128);
  }

  /// Light subsets of `allowed` from which the decoder is likely to find the message.
  virtual std::vector<positions> information_sets(const positions& allowed) = 0;

  /// The lightest part of `allowed` that gives the value of group g, in the code's positions.
  std::optional<positions> group_reads(std::size_t g, const positions& allowed) {
    const helper_bounds found =
        part(groups()[g]).helpers(groups()[g]->moduli().all(), groups().part(allowed, g));
    if (found.exists != verdict::yes) return std::nullopt;
    positions reads;
    append_shifted(reads, found.set.members, groups().start(g));
    return reads;
  }

  /// Messages whose words are likely to agree on `known`.
  ///
  /// If the groups hold remainders, two messages that are x apart differ by some v_g = x modulo its
  /// size in group g, and agree there if the weight that is known divides v_g. That is a lattice.
  virtual std::vector<message_pair> look_alikes(const positions& known) {
    if (!code<grouped_codec>().holds_remainders()) return {};
    const positions erased = without(moduli().all(), known);
    natural step = 1;
    std::vector<natural> units{code().size()};
    std::vector<natural> divisors{1};
    for (const std::size_t g : groups().touched(known)) {
      const natural& size = groups()[g]->size();
      const natural weight = code<grouped_codec>().weight_left(g, erased);
      if (weight >= size || (size % weight).is_zero()) {
        step = lcm(step, std::min(size, weight));
      } else {
        units.push_back(size);
        divisors.push_back(weight);
      }
    }
    if (!budget().affords(std::pow(units.size(), 3))) return {};
    bigint_matrix vectors{std::vector<bigint>(units.size(), step)};
    for (std::size_t k = 1; k < units.size(); ++k) vectors.emplace_back(units.size())[k] = units[k];
    if (!shorten_multiples(vectors, units, divisors)) return {};
    std::vector<message_pair> pairs;
    for (const std::vector<bigint>& vector : vectors) {
      const natural& x = vector[0].abs();
      // From most first messages, a short step wraps no remainder.
      for (limb k = 0; k < 8 && x < code().size(); ++k) {
        const natural first = power(3, code().size().bits()) * k % (code().size() - x);
        pairs.push_back({first, first + x});
      }
    }
    return pairs;
  }

  /// A short basis of the vectors in which divisors[i] divides coordinate i. Returns false if the
  /// budget ended first.
  bool shorten_multiples(bigint_matrix& vectors, const std::vector<natural>& units,
                         const std::vector<natural>& divisors) {
    for (std::size_t i = 0; i < divisors.size(); ++i) {
      if (divisors[i] == 1) continue;
      if (!budget().spend(divisors[i].bits() * vectors.size() * divisors.size() * 4)) return false;
      keep_multiples(vectors, i, divisors[i]);
      if (!lattice_reduction(vectors, units, budget()).run()) return false;
    }
    return true;
  }

 private:
  // A code that is nearly as large as its distance and its groups allow has no short relations but
  // those. So a helper set holds the rest of the group, or has many members.
  natural floor_by_size(std::size_t i) {
    if (!fewest_outside_) fewest_outside_ = count_fewest_outside();
    if (*fewest_outside_ == 0) return 1;
    const std::size_t g = groups().block_at(i);
    const positions order = moduli().ascending(moduli().all());
    return std::min(code<grouped_codec>().weight_left(g, {i}),
                    moduli().weight(std::span(order).first(*fewest_outside_)));
  }

  // Suppose that j positions, which lack a member of its group, determine a position. Erase d - 1
  // others, in as few groups as can be. The rest determines the message, and still does without
  // that position and without one member of each whole group. If K exceeds any such weight, there
  // is no such set. The worst case spreads the j + 1 positions over the largest groups.
  std::size_t count_fewest_outside() {
    const std::size_t d = code().designed_distance();
    positions free;
    for (std::size_t g = 0; g < groups().size(); ++g) {
      if (groups()[g]->designed_distance() < 2) return 0;
      free.push_back(groups()[g]->length());
    }
    std::sort(free.begin(), free.end());
    std::reverse(free.begin(), free.end());
    const std::size_t largest = free[0];
    const positions order = moduli().ascending(moduli().all());
    const std::size_t needed = moduli().prefix_reaching(reversed(order), code().size());
    for (std::size_t j = 0; j < largest; ++j) {
      --*(std::upper_bound(free.begin(), free.end(), free[0], std::greater()) - 1);
      std::size_t spoiled = 0;
      for (std::size_t erased = 0; erased + 1 < d; erased += free[spoiled++]) {
        if (spoiled == free.size()) return j;
      }
      if (order.size() + spoiled >= needed + d + free.size()) return j;
    }
    return std::min(largest, order.size());
  }

  bool is_local(const positions& known, const positions& targets) {
    const positions touched = groups().touched(targets);
    return std::all_of(touched.begin(), touched.end(), [&](std::size_t g) {
      return part(groups()[g])
                 .determines(groups().part(known, g), groups().part(targets, g))
                 .determined == verdict::yes;
    });
  }

  bool is_global(const positions& known) {
    budget().spend(decision_cost());
    return code().recovers(without(moduli().all(), known));
  }

  bool proves(const positions& known, const positions& targets) override {
    return is_local(known, targets) || is_global(known);
  }

  bool rules_out(const positions& known, const positions& targets) override {
    if (code<grouped_codec>().too_light(without(moduli().all(), known)) &&
        is_global(united(known, targets)))
      return true;
    for (const message_pair& pair : look_alikes(known)) {
      if (!budget().spend(2 * encoding_cost())) break;
      const positions differ = support(pair);
      if (without(differ, known) == differ && without(differ, targets) != differ) return true;
    }
    return false;
  }

  std::optional<positions> local_reads(const positions& targets, const positions& allowed) {
    positions reads;
    for (const std::size_t g : groups().touched(targets)) {
      const helper_bounds local =
          part(groups()[g]).helpers(groups().part(targets, g), groups().part(allowed, g));
      if (local.exists != verdict::yes) return std::nullopt;
      append_shifted(reads, local.set.members, groups().start(g));
    }
    return reads;
  }

  std::optional<positions> global_reads(const positions& allowed) {
    if (!is_global(allowed)) return std::nullopt;
    std::vector<positions> sets = information_sets(allowed);
    // The distance vouches for any n - d + 1 positions.
    positions smallest = moduli().ascending(allowed);
    smallest.resize(std::min(smallest.size(), moduli().size() + 1 - count_floor()));
    sets.push_back(sorted(smallest));
    positions best = allowed;
    for (const positions& set : sets) {
      if (moduli().weight(set) < moduli().weight(best) && is_global(set)) best = set;
    }
    return pruned(best, [this](const positions& fewer) { return is_global(fewer); });
  }

  std::optional<positions> suggest(const positions& targets, const positions& allowed) override {
    std::optional<positions> local = local_reads(targets, allowed);
    // No information set weighs less than K.
    if (local && moduli().weight(*local) <= code().size()) return local;
    std::optional<positions> global = global_reads(allowed);
    if (!local || !global) return local ? local : global;
    return moduli().weight(*global) < moduli().weight(*local) ? global : local;
  }

  structure_cache parts_;
  std::optional<std::size_t> independent_;
  natural smallest_;
  std::optional<std::size_t> fewest_outside_;
};

}  // namespace intcodes::detail
