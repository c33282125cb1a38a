// Analysis and repair of a matrix code. Whether some known symbols determine some targets is asked
// in this order:
//
// 1. Yes, if each target has a check whose known members weigh enough.
// 2. Yes, if the known symbols give the whole message.
// 3. Yes, if a symbol_relation leads from them to the targets.
// 4. No, if the lattice of the pattern has a vector that fits the box and changes a target.
//
// None of those lists any words. What they leave open goes to the book.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/matrix/relation.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class matrix_structure final : public searched_structure {
 public:
  using searched_structure::searched_structure;

  finding determines(const positions& known, const positions& targets) override {
    const positions open = without(targets, known);
    const auto all_known = [&](const matrix_check& check) -> std::optional<positions> {
      if (!check.recovers(moduli().all_but(known))) return std::nullopt;
      return picked(check.members(), places_in(check.members(), known));
    };
    if (auto local = by_checks(open, all_known, bits()))
      return {verdict::yes, {}, std::move(local->route)};
    finding found = by_decoder(known, open);
    if (found.determined == verdict::yes ||
        (found.determined == verdict::no && splits(found.witness, open)))
      return found;
    found = by_lattice(known, open);
    return found.determined != verdict::unknown ? found
                                                : searched_structure::determines(known, open);
  }

  chosen_reads cheapest(const repair_goal& goal) override {
    const auto reads_of = [&](const matrix_check& check) -> std::optional<positions> {
      const chosen_reads found = part(check).cheapest(goal.seen_from(check.members()));
      if (found.exists != verdict::yes) return std::nullopt;
      return picked(check.members(), found.reads);
    };
    const auto local = by_checks(goal.targets, reads_of, {goal.costs.begin(), goal.costs.end()});
    if (!local) return cheapest_from(goal, {});
    return cheapest_from(goal, {verdict::yes, local->reads, false, local->route});
  }

 private:
  using read_chooser = function_ref<std::optional<positions>(const matrix_check&)>;

  /// The search of step 4 goes through every vector that fits, and harmless ones may be countless.
  static constexpr std::uint64_t steps_for_a_collision = 300'000;

  [[nodiscard]] const matrix_codec& own() const { return code<matrix_codec>(); }
  structure& part(const matrix_check& check) { return parts_.of(check.local(), budget()); }

  [[nodiscard]] std::vector<double> bits() const {
    std::vector<double> all(moduli().size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = log2_estimate(moduli().modulus(i));
    return all;
  }

  /// Whether the words of two messages differ at a target.
  [[nodiscard]] bool splits(const message_pair& pair, const positions& targets) const {
    budget().spend(2 * encoding_cost());
    return without(targets, support(pair)) != targets;
  }

  /// Covers the targets with checks. It takes the check that costs least for each target that it
  /// adds, again and again. `reads_of` gives members that determine the whole check.
  std::optional<routed_reads> by_checks(positions targets, read_chooser reads_of,
                                        const std::vector<double>& costs) {
    const std::vector<matrix_check>& checks = own().checks();
    budget().spend(20 + 4 * checks.size() * moduli().size());
    std::vector<positions> reads(checks.size());
    const positions able = filtered(position_range(0, checks.size()), [&](std::size_t k) {
      if (without(targets, checks[k].members()) == targets) return false;
      const std::optional<positions> found = reads_of(checks[k]);
      reads[k] = found.value_or(positions());
      return found.has_value();
    });
    routed_reads all;
    while (!targets.empty()) {
      std::optional<std::size_t> best;
      double least = 0;
      for (const std::size_t k : able) {
        const std::size_t count = places_in(checks[k].members(), targets).size();
        if (count == 0) continue;
        double cost = 0;
        for (const std::size_t i : without(reads[k], all.reads)) cost += costs[i];
        cost /= static_cast<double>(count);
        if (best && cost >= least) continue;
        best = k;
        least = cost;
      }
      if (!best) return std::nullopt;
      positions rest = without(targets, checks[*best].members());
      all.route.push_back(checks[*best].leg(reads[*best], without(targets, rest)));
      all.reads = united(std::move(all.reads), reads[*best]);
      targets = std::move(rest);
    }
    return all;
  }

  /// Step 2. A "no" is about the message, and its two words may agree at the targets.
  finding by_decoder(const positions& known, const positions& targets) {
    const positions left = own().left_by_checks(moduli().all_but(known));
    if (own().is_too_light(left)) return {};
    const auto search = [&](search_budget& steps) { return own().erasures().decide(left, steps); };
    finding found = left.empty() ? finding{verdict::yes} : unless_listing_is_quicker(search);
    if (found.determined == verdict::yes)
      found.route = route_by(repair_way::decoder, known, targets);
    return found;
  }

  /// Steps 3 and 4.
  finding by_lattice(const positions& known, const positions& targets) {
    const auto pattern =
        share<const erasure_pattern>(*own().erasures().model(), moduli().all_but(known), budget());
    if (!pattern->has_lattice()) return {};
    // A basis vector that fits is the quickest answer, so a first search gets few steps.
    for (const std::uint64_t steps : {steps_for_a_collision / 100, steps_for_a_collision}) {
      const std::uint64_t allowed = std::min(steps, budget().left());
      search_budget brief({.budget = allowed});
      finding found = pattern->find_collision(brief, [&](const message_pair& pair) {
        return brief.spend(2 * encoding_cost()), splits(pair, targets);
      });
      budget().spend(allowed - brief.left());
      if (found.determined == verdict::no) return found;
      if (steps == steps_for_a_collision) break;
      const auto relation = share<symbol_relation>(own(), pattern, targets);
      if (relation->prove(budget())) return {verdict::yes, {}, route_of(relation, known, targets)};
    }
    return {};
  }

  [[nodiscard]] repair_route route_of(const std::shared_ptr<const symbol_relation>& relation,
                                      const positions& known, const positions& targets) const {
    repair_route route = route_by(repair_way::decoder, known, targets);
    route[0].reader = [relation, height = moduli().limb_count()](const_rows words, rows,
                                                                 rows filled, std::size_t count) {
      return by_column(words, height, filled, height, count, [&](const limb* word, limb* out) {
        std::fill_n(out, height, 0);
        return relation->apply(word, out);
      });
    };
    return route;
  }

  std::optional<routed_reads> suggest(const positions& targets, const positions& allowed) override {
    if (without(targets, allowed) != targets) return std::nullopt;  // it asks for the message
    const auto lightest = [&](const matrix_check& check) -> std::optional<positions> {
      const routed_helpers found = part(check).helpers(places_in(check.members(), targets),
                                                       places_in(check.members(), allowed));
      if (found.exists != verdict::yes) return std::nullopt;
      return picked(check.members(), found.set.members);
    };
    return by_checks(targets, lightest, bits());
  }

  std::optional<repair_route> comparing_route(const positions& reads,
                                              const positions& targets) override {
    finding found = by_decoder(reads, targets);
    if (found.determined == verdict::yes) return std::move(found.route);
    return searched_structure::comparing_route(reads, targets);
  }

  /// Only a distance that was given, since the search would find any other again.
  std::size_t count_floor() override { return std::max<std::size_t>(own().facts().distance, 1); }

  [[nodiscard]] std::uint64_t encoding_cost() const override {
    return 30 + own().facts().rows.size() * (20 + 4 * moduli().limb_count());
  }

  structure_cache parts_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
