// Decoding the residues of [0, K) when the moduli share factors.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/residue/factor_vote.hpp>

namespace intcodes::detail {

/// Erasures are filled whenever the lcm of what is left reaches K. For errors it takes the best of
/// four methods; docs/decoding.md says what each is sure of. With K = lcm, or with at most
/// `short_length` positions, the designed distance is the Hamming distance.
class shared_factor_codec final : public range_codec {
 public:
  static bool includes(std::string_view name) { return name == "residue"; }
  [[nodiscard]] std::string_view family() const override { return "residue"; }

  static constexpr std::size_t short_length = 12;

  shared_factor_codec(shared_basis shared, natural size)
      : range_codec(std::move(shared), std::move(size)), base_(coprime_base(moduli())) {
    for (std::size_t i = 0; i < length(); ++i) {
      if (moduli()[i] >= this->size()) outright_.push_back(i);
    }
    votes_.push_back(*factor_vote::make(moduli(), base_, 1, this->size()));
    if (const std::size_t quorum = largest_quorum(); quorum > 1) {
      votes_.push_back(*factor_vote::make(moduli(), base_, quorum, this->size()));
    }
    quick_distance_ =
        std::max({outright_.size(), votes_.front().distance(), votes_.back().distance()});
    distance_ = length() <= short_length ? length() - most_that_miss(0, 1) : quick_distance_;
  }

  [[nodiscard]] const std::vector<base_factor>& base() const { return base_; }

  /// The lcm of the moduli in a sorted set.
  [[nodiscard]] natural period(const positions& set) const {
    static const natural one = 1;
    return product_of(0, base_.size(), [&](std::size_t j) {
      const auto* holder = base_[j].top_holder(set);
      return holder != nullptr ? holder->power.view() : one.view();
    });
  }

  [[nodiscard]] std::size_t designed_distance() const override { return distance_; }

  [[nodiscard]] bool recovers(const positions& erased) const override {
    return period(without(moduli().all(), erased)) >= size();
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const override {
    out.errors.clear();
    if (erased.empty()) {
      if (map().lift(word, out.message) == lift_status::exact && out.message < size())
        return std::nullopt;
    } else if (!recovers(erased)) {
      return failure_reason::too_many_erasures;
    }
    const auto accept = [&](const natural& message) {
      out.message = message;
      return message < size() && confirm(word, erased, mode, out);
    };
    const positions kept = without(moduli().all(), erased);
    if (!erased.empty() && try_lift(word, kept, accept)) return std::nullopt;
    if (mode == decode_mode::detect_only) return damaged(mode);

    std::vector<natural> ballots;
    for (const std::size_t i : without(outright_, erased))
      ballots.emplace_back(moduli().symbol(word, i));
    if (!ballots.empty() && accept(election::hold(ballots, outright_.size()).winner))
      return std::nullopt;
    for (const factor_vote& vote : votes_) {
      if (vote.decode(moduli(), word, erased, accept)) return std::nullopt;
    }
    const std::size_t radius = distance_ > quick_distance_ ? hamming_radius(erased).value_or(0) : 0;
    if (radius == 0) return damaged(mode);
    positions trusted = position_range(0, kept.size() - radius);
    do {
      if (try_lift(word, picked(kept, trusted), accept)) return std::nullopt;
    } while (next_subset(trusted, kept.size()));
    return damaged(mode);
  }

 private:
  bool try_lift(const limb* word, const positions& trusted,
                function_ref<bool(const natural&)> accept) const {
    // Each factor is read at the highest power that a trusted position holds.
    const basis& powers = votes_.front().powers();
    std::vector<limb> symbols(powers.moduli().height());
    for (std::size_t j = 0; j < base_.size(); ++j) {
      if (const auto* holder = base_[j].top_holder(trusted)) {
        copy_padded(natural(moduli().symbol(word, holder->position)) % holder->power,
                    powers.moduli().symbol(symbols.data(), j));
      }
    }
    natural x;
    powers.lift(symbols.data(), x);
    return accept(x % period(trusted));
  }

  /// The most positions that hold enough of every factor to determine a message.
  [[nodiscard]] std::size_t largest_quorum() const {
    for (std::size_t quorum = 2;; ++quorum) {
      natural held = 1;
      for (const base_factor& factor : base_) {
        if (factor.holders.size() >= quorum) held *= factor.holders[quorum - 1].power;
      }
      if (held < size()) return quorum - 1;
    }
  }

  /// The most positions, from `from` on, that can join `period` and leave it below K.
  [[nodiscard]] std::size_t most_that_miss(std::size_t from, const natural& so_far) const {
    std::size_t most = 0;
    for (std::size_t i = from; i + most < length(); ++i) {
      if (const natural next = lcm(so_far, moduli()[i]); next < size())
        most = std::max(most, 1 + most_that_miss(i + 1, next));
    }
    return most;
  }

  std::vector<base_factor> base_;
  positions outright_;  // where the symbol is the message itself
  std::vector<factor_vote> votes_;
  std::size_t quick_distance_ = 0;
  std::size_t distance_ = 0;
};

}  // namespace intcodes::detail
