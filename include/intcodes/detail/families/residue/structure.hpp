// Analysis and repair of the residues of [0, K), modulo moduli that share factors.
//
// The *period* of a set S of positions is the lcm of its moduli, and S gives the message modulo
// that. So S determines position i exactly when its period is at least K, or is a multiple of q_i.
// Otherwise the messages 0 and the period agree on S and differ at i. That settles every question
// of this kind, and the searches need no list of words.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/residue/codec.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class shared_factor_structure final : public searched_structure {
 public:
  using searched_structure::searched_structure;

 private:
  [[nodiscard]] const shared_factor_codec& own() const { return code<shared_factor_codec>(); }

  /// Whether a set with this period fails to determine some target.
  [[nodiscard]] bool leaves_open(const natural& period, const positions& targets) const {
    return period < code().size() &&
           std::any_of(targets.begin(), targets.end(),
                       [&](std::size_t i) { return !(period % moduli()[i]).is_zero(); });
  }

  std::optional<repair_route> proves(const positions& known, const positions& targets) override {
    budget().spend(20 + own().base().size() * (3 + own().base().size() / 64));
    if (leaves_open(own().period(known), targets)) return std::nullopt;
    return comparing_route(known, targets);
  }

  std::optional<repair_route> comparing_route(const positions& reads,
                                              const positions& targets) override {
    return route_by(repair_way::residues, reads, targets);
  }

  /// It adds positions to the set for as long as a target stays open. The two words then differ in
  /// few positions, which rules out more sets in a search.
  std::optional<message_pair> refutes(const positions& known, const positions& targets) override {
    natural period = own().period(known);
    for (const std::size_t i : without(moduli().ascending(moduli().all()), known)) {
      if (!budget().spend(40 + 3 * period.size())) break;
      if (natural larger = lcm(period, moduli()[i]); leaves_open(larger, targets))
        period = std::move(larger);
    }
    return message_pair{0, period};
  }

  /// For each factor of the targets, an allowed position whose modulus has as high a power of it.
  std::optional<routed_reads> suggest(const positions& targets, const positions& allowed) override {
    positions holders;
    for (const base_factor& factor : own().base()) {
      const auto* wanted = factor.top_holder(targets);
      if (wanted == nullptr) continue;
      const auto* found = factor.top_holder(allowed);
      if (found == nullptr || found->power < wanted->power) return std::nullopt;
      holders.push_back(found->position);
    }
    holders = sorted(holders);
    return routed_reads{holders, route_by(repair_way::residues, holders, targets)};
  }

  /// For a factor p, the message lcm / p agrees with 0 except where p has its highest power.
  std::vector<message_pair> close_pairs() override {
    std::vector<message_pair> pairs{refutes({}, moduli().all()).value()};
    for (const base_factor& factor : own().base()) {
      const natural x = own().map().lcm() / factor.element;
      if (x < code().size() && budget().spend(x.size() * moduli().size() / 8))
        pairs.push_back({0, x});
    }
    return pairs;
  }

  std::size_t count_floor() override { return code().designed_distance(); }
  [[nodiscard]] bool enumerates() const override { return false; }
};

INTCODES_END_COLD
}  // namespace intcodes::detail
