// Analysis and repair of a code that is another one, the base, with some positions left out or with
// constant symbols put in.
//
// The two have the same messages, so questions go to the base, with the positions renumbered. A
// constant determines nothing and needs no helpers. Only the distance after positions were left out
// takes a search of its own.
#pragma once

#include <memory>
#include <vector>

#include <intcodes/detail/families/derived/rearranged_codec.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class rearranged_structure final : public searched_structure {
 public:
  rearranged_structure(const code_handle& changed, search_budget& budget)
      : searched_structure(changed, budget), base_(analyse(own().base(), budget)) {}

  finding determines(const positions& known, const positions& targets) override {
    finding found = base_->determines(own().to_base(known), own().to_base(targets));
    renumber(found.route, without(targets, known));
    return found;
  }

  bool rules_out(const positions& known, const positions& targets) override {
    return base_->rules_out(own().to_base(known), own().to_base(targets));
  }

  verdict recovers(const positions& erased) override {
    return base_->recovers(own().missing(erased));
  }

  finding find_confusion(const positions& erased) override {
    return base_->find_confusion(own().missing(erased));
  }

  distance_bounds distance(measure by) override {
    return own().dropped().empty() ? base_->distance(by) : searched_structure::distance(by);
  }

  std::optional<distance_counts> count_by_shortcut() override {
    return own().dropped().empty() ? base_->count_by_shortcut() : std::nullopt;
  }

  routed_helpers helpers(const positions& targets, const positions& allowed) override {
    routed_helpers found{helper_bounds::none_needed()};
    if (const positions varying = own().to_base(targets); !varying.empty()) {
      // The whole word of this code stands for the message, and so for the whole word of the base.
      // Such a set is never the reads of a repair, so its route is dropped.
      const bool whole = targets.size() == moduli().size() && !allowed.empty();
      found = base_->helpers(whole ? base_->moduli().all() : varying, own().to_base(allowed));
      if (whole) return {renumbered(found)};
    }
    found.set.members = own().from_base(found.set.members);
    renumber(found.route, targets);
    return found;
  }

  helper_bounds helpers_of(std::size_t i) override {
    if (!own().dropped().empty() || contains(own().constants(), i)) return structure::helpers_of(i);
    return renumbered(base_->helpers_of(own().to_base({i})[0]));
  }

  chosen_reads cheapest(const repair_goal& goal) override {
    repair_goal seen{own().to_base(goal.targets), own().to_base(goal.allowed),
                     std::vector<std::uint64_t>(base_->moduli().size()), goal.checks};
    const positions places = own().from_base(seen.allowed);
    for (std::size_t k = 0; k < places.size(); ++k)
      seen.costs[seen.allowed[k]] = goal.costs[places[k]];
    chosen_reads chosen =
        seen.targets.empty() ? chosen_reads::none_needed() : base_->cheapest(seen);
    chosen.reads = own().from_base(chosen.reads);
    renumber(chosen.route, goal.targets);
    return chosen;
  }

 private:
  [[nodiscard]] const rearranged_codec& own() const { return code<rearranged_codec>(); }

  [[nodiscard]] helper_bounds renumbered(helper_bounds found) const {
    found.set.members = own().from_base(found.set.members);
    return found;
  }

  /// Puts a route of the base into this code's positions, and adds the constants among the targets.
  void renumber(repair_route& route, const positions& targets) const {
    for (repair_leg& leg : route) {
      leg.from = own().from_base(leg.from);
      leg.to = own().from_base(leg.to);
    }
    const positions constant = picked(own().constants(), places_in(own().constants(), targets));
    if (!constant.empty()) append_shifted(route, route_by(repair_way::constant, {}, constant), 0);
  }

  std::size_t count_floor() override { return own().distance_by_base(); }
  std::vector<message_pair> close_pairs() override {
    return {base_->distance(measure::count).witness};
  }

  std::unique_ptr<structure> base_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
