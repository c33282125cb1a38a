// Analysis and repair when the moduli share factors.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/residue/codec.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {

/// A set S determines position i exactly when lcm(S) >= K or q_i divides lcm(S). Otherwise the
/// messages 0 and lcm(S) agree on S and not at i.
class shared_factor_structure final : public searched_structure {
 public:
  using searched_structure::searched_structure;

  repair_steps steps(const positions& reads, const positions& writes) override {
    return {residue_step(moduli(), reads, writes, code().size())};
  }

 private:
  [[nodiscard]] const shared_factor_codec& shared() const { return code<shared_factor_codec>(); }

  [[nodiscard]] bool misses(const natural& period, const positions& targets) const {
    return period < code().size() &&
           std::any_of(targets.begin(), targets.end(),
                       [&](std::size_t i) { return !(period % moduli()[i]).is_zero(); });
  }

  bool proves(const positions& known, const positions& targets) override {
    budget().spend(20 + shared().base().size() * (3 + shared().base().size() / 64));
    return !misses(shared().period(known), targets);
  }

  // The larger the period, the smaller the support of the witness, and the more it teaches.
  std::optional<message_pair> refutes(const positions& known, const positions& targets) override {
    natural period = shared().period(known);
    for (const std::size_t i : without(moduli().ascending(moduli().all()), known)) {
      if (!budget().spend(40 + 3 * period.size())) break;
      if (natural larger = lcm(period, moduli()[i]); misses(larger, targets))
        period = std::move(larger);
    }
    return message_pair{0, period};
  }

  // The holders of the targets' factors suffice, if each factor has one that is allowed.
  std::optional<positions> suggest(const positions& targets, const positions& allowed) override {
    positions holders;
    for (const base_factor& factor : shared().base()) {
      const auto* wanted = factor.top_holder(targets);
      if (wanted == nullptr) continue;
      const auto* found = factor.top_holder(allowed);
      if (found == nullptr || found->power < wanted->power) return std::nullopt;
      holders.push_back(found->position);
    }
    return sorted(holders);
  }

  // lcm / element agrees with 0 at all but the holders of the element's top power.
  std::vector<message_pair> close_pairs() override {
    std::vector<message_pair> pairs{*refutes({}, moduli().all())};
    for (const base_factor& factor : shared().base()) {
      const natural x = shared().map().lcm() / factor.element;
      if (x < code().size() && budget().spend(x.size() * moduli().size() / 8))
        pairs.push_back({0, x});
    }
    return pairs;
  }

  std::size_t count_floor() override { return code().designed_distance(); }
  [[nodiscard]] bool enumerates() const override { return false; }
};

}  // namespace intcodes::detail
