// Residue codes on any moduli and any set of integers, and the repetition code.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/codes/cr_code.hpp>
#include <intcodes/codes/explicit_code.hpp>
#include <intcodes/detail/families/residue/codec.hpp>

namespace intcodes {
namespace detail {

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

/// The residues of [0, size), by whichever codec suits the moduli.
inline code_handle make_range_code(const shared_basis& map, const natural& size) {
  if (map->coprime()) return make_handle<cr_structure>(std::make_shared<const cr_codec>(map, size));
  if (size == 1) return make_explicit(map->moduli(), map->residues({}), {0});
  return make_handle<shared_factor_structure>(
      std::make_shared<const shared_factor_codec>(map, size));
}

}  // namespace detail

/// The residues of a set of integers, on moduli that may share factors.
///
/// On [0, K) with coprime moduli it is the CR code. With shared factors it repairs locally, fills
/// any erasures that leave an lcm of K, and corrects errors by votes among the holders of each
/// factor. Nothing is factored or enumerated; building it takes O(n^2) gcds.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class residue_code : public any_code<Int, Symbol> {
 public:
  /// The integers [0, size), for 1 <= size <= lcm(moduli).
  residue_code(const std::vector<Symbol>& moduli, const Int& size)
      : residue_code(detail::make_range_code(detail::make_basis(detail::to_alphabet(moduli)),
                                             detail::checked_natural("size", size, 1))) {}

  /// The listed integers, from [0, N), whose residues must all differ. Message m stands for
  /// integers[m]. Such a code decodes as an explicit_code does.
  static residue_code on(const std::vector<Symbol>& moduli, const std::vector<Int>& integers) {
    using namespace detail;
    const basis map(to_alphabet(moduli));
    const std::size_t height = map.product().size();
    std::vector<limb> words(integers.size() * map.moduli().height());
    std::vector<limb> listed(integers.size() * height);
    for (std::size_t m = 0; m < integers.size(); ++m) {
      const natural x = checked_below("a listed message", integers[m], map.product());
      map.reduce(x, &words[m * map.moduli().height()]);
      copy_padded(x, {&listed[m * height], height});
    }
    return residue_code(make_explicit(map.moduli(), std::move(words), std::move(listed)));
  }

 private:
  explicit residue_code(const detail::code_handle& handle) : any_code<Int, Symbol>(handle) {}
};

/// The words (x, x, ..., x) for x below the smallest modulus. The moduli may be equal.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
[[nodiscard]] residue_code<Int, Symbol> repetition_code(
    const std::vector<std::type_identity_t<Symbol>>& moduli) {
  const detail::alphabet list = detail::to_alphabet(moduli);
  const detail::natural least = list[list.ascending(list.all()).front()];
  detail::require_fit<Int>("the smallest modulus", least, "Int");
  return {moduli, detail::to_integer<Int>(least)};
}

}  // namespace intcodes
