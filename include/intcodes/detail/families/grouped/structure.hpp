// Analysis and repair of codes whose positions are cut into groups, each a word of a small local
// code. The message of that local code is the group's "value".
//
// Such codes are mostly too large to enumerate, so this class tells the generic search what the
// construction proves. The question is always whether some known positions determine some targets:
// whether two codewords that agree on the former agree on the latter. A set that does is a "helper
// set", and its weight is the product of its moduli.
//
// - Yes, "locally", if each target's group gives it.
// - Yes, "globally", if the decoder finds the whole message from the known positions.
// - No, if counting shows that they hold too little, or if the complete erasure decoder finds two
//   codewords that agree there and differ on a target.
// - Two counting arguments bound the weight of a helper set from below. They often prove that the
//   rest of the group is the lightest.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Repairs inside the groups or through the whole decoder, whichever reads less.
class grouped_structure : public searched_structure {
 public:
  using searched_structure::searched_structure;

  verdict recovers(const positions& erased) override {
    const verdict found = decoder_recovers(erased);
    return found != verdict::unknown ? found : searched_structure::recovers(erased);
  }

  finding find_confusion(const positions& erased) override {
    if (decoder_recovers(erased) == verdict::yes) return {verdict::yes};
    finding found = search_pattern(erased);
    return found.determined != verdict::unknown ? found
                                                : searched_structure::find_confusion(erased);
  }

  /// The cheaper of the best local reads and the best global ones. Other sets are tried if there
  /// are neither, and on a small code. With checks they are the last resort, since they may pass
  /// over a wrong read that does not matter.
  chosen_reads cheapest(const repair_goal& goal) override {
    chosen_reads local = chosen_reads::none_needed();
    for (const std::size_t g : groups().touched(goal.targets)) {
      const positions places = position_range(groups().start(g), groups().start(g + 1));
      local.add_part(part(groups()[g]).cheapest(goal.seen_from(places)), groups().start(g));
    }
    // Whether the reads give the message even when any goal.checks of them are taken away.
    const auto decodes = [&](const positions& reads) -> finding {
      if (moduli().size() - reads.size() + goal.checks < code().designed_distance())
        return {verdict::yes, {}, route_by(repair_way::decoder, reads, goal.targets)};
      finding found = by_decoder(reads, goal.targets);
      if (found.determined != verdict::yes || goal.checks == 0) return found;
      found.determined = passes_without_any(
          moduli(), reads, goal.checks, budget(),
          [&](const positions& rest) { return decoder_recovers(moduli().all_but(rest)); });
      return found;
    };
    chosen_reads best =
        cheapest_search(moduli(), goal, code().size(), budget(), decodes).run(local);
    if (goal.checks == 0 && code().size() <= max_size_to_search) return cheapest_from(goal, best);
    if (best.exists != verdict::yes)
      return can_meet(goal) == verdict::no ? chosen_reads{verdict::no} : cheapest_from(goal, {});
    best.is_cheapest =
        cheapest_search(moduli(), goal, helper_floor(goal.targets), budget(), decodes)
            .nothing_beats(best.reads);
    return best;
  }

  helper_bounds helpers_of(std::size_t i) override {
    if (moduli().size() <= max_length_to_search && budget().left() != 0)
      return searched_structure::helpers_of(i);
    // Take the helpers within the group. The lower bound holds for sets outside it too.
    const std::size_t g = groups().block_at(i);
    helper_bounds found = part(groups()[g]).helpers_of(i - groups().start(g));
    if (found.exists != verdict::yes) return {};
    for (std::size_t& member : found.set.members) member += groups().start(g);
    found.set.lower = helper_floor({i});
    return found;
  }

 protected:
  [[nodiscard]] const grouped_codec& own() const { return code<grouped_codec>(); }
  [[nodiscard]] const block_layout& groups() const { return own().groups(); }
  /// The structure of a local code, or of another code that this one is built from.
  structure& part(const code_handle& handle) { return parts_.of(handle, budget()); }

  std::size_t count_floor() override {
    return std::max<std::size_t>(1, code().designed_distance());
  }

  natural helper_floor(const positions& targets) override {
    return std::max(floor_by_independence(targets),
                    targets.size() == 1 ? floor_by_size(targets[0]) : 1);
  }

  /// A lower bound on the weight of a helper set, for a code in which any t groups take their
  /// values independently.
  ///
  /// 1. If the set touches fewer than t groups beside that of the first target, those say nothing
  ///    about that group. So the set includes a helper set of the local code, and weighs as much.
  /// 2. Otherwise it has at least t members, and weighs at least the smallest modulus to the t.
  natural floor_by_independence(const positions& targets) {
    if (!independent_) {
      independent_ = own().independent_groups();
      smallest_ = moduli()[moduli().ascending(moduli().all()).front()];
    }
    if (*independent_ == 0) return 1;
    const std::size_t g = groups().block_at(targets[0]);
    const helper_bounds local = part(groups()[g]).helpers_of(targets[0] - groups().start(g));
    if (local.exists != verdict::yes) return 1;
    // From this exponent on, the second bound is above the first, so a larger power would be waste.
    const std::size_t enough = local.set.lower.bits() / (smallest_.bits() - 1) + 1;
    return std::min(local.set.lower, power(smallest_, std::min(*independent_, enough)));
  }

  /// About how many steps of the budget a call of recovers_directly takes: a product of the moduli.
  [[nodiscard]] virtual std::uint64_t decision_cost() const {
    return 100 + moduli().limb_count() * (8 + moduli().limb_count() / 128);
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

 private:
  /// Looking for helpers outside the group costs O(n) for each of the n positions, so longer codes
  /// do not.
  static constexpr std::size_t max_length_to_search = 4096;

  /// Trying any set of reads takes a pass over all the words, which is quick for up to this many.
  static constexpr std::size_t max_size_to_search = 4096;

  /// A lower bound on the weight of a helper set of position i. Such a set either includes all the
  /// rest of i's group, or has at least fewest_other_helpers() members.
  natural floor_by_size(std::size_t i) {
    if (!fewest_other_helpers_) fewest_other_helpers_ = fewest_other_helpers();
    if (*fewest_other_helpers_ == 0) return 1;
    const std::size_t g = groups().block_at(i);
    return std::min(own().weight_left(g, {i}),
                    moduli().weight(moduli().lightest(*fewest_other_helpers_)));
  }

  /// A lower bound on the members of any helper set that lacks another position of its target's
  /// group; 0 if nothing is known. The idea: each way to compute one symbol from others makes a
  /// symbol redundant, and a code near the largest possible size has none to spare.
  ///
  /// Let the code have n positions, m groups, K words and the distance d. Suppose that a set S of j
  /// positions determines position i, and lacks a position k of i's group.
  ///
  /// 1. Erase d - 1 positions outside S and i, within as few groups as possible, say t. By the
  ///    distance, the other n - d + 1 positions determine the message.
  /// 2. Also drop i, and one position of each of the m - t groups that step 1 left alone: in i's
  ///    group, k. They can all be computed again: first those of the other groups, then i from S,
  ///    and then k.
  /// 3. So n - d - m + t positions determine the message, and their moduli multiply to at least K.
  /// 4. If even that many of the largest moduli fall short of K, there is no such S.
  ///
  /// Nothing is known of where S lies, so t is taken for the worst case, in which each of the j + 1
  /// positions is taken from the group that has most left. It tries j up to the length of the
  /// largest group, beyond which the rest of the group is the smaller set anyway.
  std::size_t fewest_other_helpers() {
    const std::size_t n = moduli().size();
    const std::size_t m = groups().size();
    const std::size_t d = code().designed_distance();
    positions erasable;  // how many positions each group has outside S and i, the most first
    for (std::size_t g = 0; g < m; ++g) {
      if (groups()[g]->designed_distance() < 2) return 0;  // step 2 would fail
      erasable.push_back(groups()[g]->length());
    }
    std::sort(erasable.begin(), erasable.end());
    std::reverse(erasable.begin(), erasable.end());
    const std::size_t largest_group = erasable[0];
    const std::size_t needed =
        moduli().prefix_reaching(reversed(moduli().ascending(moduli().all())), code().size());
    for (std::size_t j = 0; j < largest_group; ++j) {
      // Taking from the last of the groups that have most keeps the list sorted.
      --*(std::upper_bound(erasable.begin(), erasable.end(), erasable[0], std::greater()) - 1);
      std::size_t t = 0;
      for (std::size_t erased = 0; erased + 1 < d; erased += erasable[t++]) {
        if (t == m) return j;  // step 1 fails
      }
      if (n + t >= needed + d + m) return j;  // step 4 finds no contradiction
    }
    return largest_group;
  }

  /// How each target follows from the known positions of its own group.
  std::optional<repair_route> local_route(const positions& known, const positions& targets) {
    repair_route route;
    for (const std::size_t g : groups().touched(targets)) {
      finding found =
          part(groups()[g]).determines(groups().part(known, g), groups().part(targets, g));
      if (found.determined != verdict::yes) return std::nullopt;
      append_shifted(route, std::move(found.route), groups().start(g));
    }
    return route;
  }

  finding search_pattern(const positions& erased) {
    return unless_listing_is_quicker(
        [&](search_budget& steps) { return own().erasures().decide(erased, steps); });
  }

  /// Whether the decoder is sure to fill these erasures. "No" means that no decoder could, and
  /// "unknown" that the search was too large.
  verdict decoder_recovers(const positions& erased) {
    budget().spend(decision_cost());
    if (own().too_light(erased)) return verdict::no;
    if (own().recovers_directly(erased)) return verdict::yes;
    // Losses that their groups mend make no difference, so many patterns share an answer.
    verdict& known =
        searched_.try_emplace(own().within(erased, own().lost_groups(erased)), verdict::unknown)
            .first->second;
    if (known == verdict::unknown) known = search_pattern(erased).determined;
    return known;
  }

  /// Whether the decoder is sure to find the message from the known positions.
  bool is_global(const positions& known) {
    return decoder_recovers(moduli().all_but(known)) == verdict::yes;
  }

  /// The same as a verdict, and with "yes" the route through the decoder. It has no witness.
  finding by_decoder(const positions& known, const positions& targets) {
    const verdict found = decoder_recovers(moduli().all_but(known));
    if (found != verdict::yes) return {found};
    return {found, {}, route_by(repair_way::decoder, known, targets)};
  }

  std::optional<repair_route> proves(const positions& known, const positions& targets) override {
    if (std::optional<repair_route> route = local_route(known, targets)) return route;
    if (!is_global(known)) return std::nullopt;
    return route_by(repair_way::decoder, known, targets);
  }

  std::optional<repair_route> comparing_route(const positions& reads,
                                              const positions& targets) override {
    if (is_global(reads)) return route_by(repair_way::decoder, reads, targets);
    return searched_structure::comparing_route(reads, targets);
  }

  bool rules_out(const positions& known, const positions& targets) override {
    // If the known positions cannot give the message, but do with the targets, they lack a target.
    const positions erased = moduli().all_but(known);
    if (decoder_recovers(erased) == verdict::no && is_global(united(known, targets))) return true;
    return own().erasures().finds_collision(erased, budget(), [&](const message_pair& pair) {
      budget().spend(2 * encoding_cost());
      const positions differ = support(pair);
      return without(differ, targets) != differ;
    });
  }

  /// The lightest part of `allowed` that gives each target within its group.
  std::optional<routed_reads> local_reads(const positions& targets, const positions& allowed) {
    routed_reads all;
    for (const std::size_t g : groups().touched(targets)) {
      routed_helpers local =
          part(groups()[g]).helpers(groups().part(targets, g), groups().part(allowed, g));
      if (local.exists != verdict::yes) return std::nullopt;
      append_shifted(all.reads, local.set.members, groups().start(g));
      append_shifted(all.route, std::move(local.route), groups().start(g));
    }
    return all;
  }

  /// A light part of `allowed` from which the decoder finds the message.
  std::optional<routed_reads> global_reads(const positions& targets, const positions& allowed) {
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
    return pruned({best, route_by(repair_way::decoder, best, targets)},
                  [&](const positions& fewer) { return by_decoder(fewer, targets); });
  }

  std::optional<routed_reads> suggest(const positions& targets, const positions& allowed) override {
    std::optional<routed_reads> local = local_reads(targets, allowed);
    // A set that gives the message weighs at least K, so it could not be lighter.
    if (local && moduli().weight(local->reads) <= code().size()) return local;
    std::optional<routed_reads> global = global_reads(targets, allowed);
    if (!local || !global) return local ? local : global;
    return moduli().weight(global->reads) < moduli().weight(local->reads) ? global : local;
  }

  structure_cache parts_;
  std::map<positions, verdict> searched_;  // by the losses in the groups that cannot mend them
  // These three are computed when they are first needed.
  std::optional<std::size_t> independent_;
  natural smallest_;  // of the moduli
  std::optional<std::size_t> fewest_other_helpers_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
