// Decodes the residues of a message in [0, K), modulo moduli that share factors.
//
// The moduli are products of powers of some pairwise coprime numbers, the *factors*. A position
// *holds* the powers that divide its modulus, and its symbol gives the message modulo each of them.
// The moduli (6, 10, 15) have the factors 2, 3 and 5, each with two holders.
//
// Erasures are filled whenever the lcm of the moduli that are left reaches K. For errors there are
// four methods. They are tried in turn, and the designed distance is the best of theirs.
//
// 1. A symbol whose modulus is at least K is the message itself. Those positions vote.
// 2. The holders of the highest power of each factor vote on it, and a CR decoder corrects the
//    results; see factor_vote.hpp.
// 3. The same on lower powers, which have more holders: as many as can be while the powers reach K.
//    If K is the lcm, this or method 2 reaches the true Hamming distance.
// 4. In a short code, each set of t positions is erased in turn. That reaches the true distance.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/residue/factor_vote.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class shared_factor_codec final : public range_codec {
 public:
  static bool includes(std::string_view name) { return name == "residue"; }

  /// Needs size >= 2.
  shared_factor_codec(shared_basis shared, natural size)
      : range_codec(word_functions_of<shared_factor_codec>, "residue", std::move(shared),
                    std::move(size)),
        base_(coprime_base(moduli())) {
    assert(this->size() >= 2);
    for (std::size_t i = 0; i < length(); ++i) {
      if (moduli()[i] >= this->size()) whole_message_at_.push_back(i);
    }
    votes_.push_back(factor_vote::make(moduli(), base_, 1, this->size()).value());
    if (const std::size_t quorum = largest_quorum(); quorum > 1) {
      votes_.push_back(factor_vote::make(moduli(), base_, quorum, this->size()).value());
    }
    voting_distance_ =
        std::max({whole_message_at_.size(), votes_.front().distance(), votes_.back().distance()});
    distance_ =
        length() <= short_length ? length() - most_with_short_period(0, 1) : voting_distance_;
  }

  /// The factors, each with its holders.
  [[nodiscard]] const std::vector<base_factor>& base() const { return base_; }

  /// The lcm of the moduli in a sorted set. Messages that far apart agree on the set.
  [[nodiscard]] natural period(const positions& set) const {
    static const natural one = 1;
    return product_of(0, base_.size(), [&](std::size_t j) {
      const auto* holder = base_[j].top_holder(set);
      return holder != nullptr ? holder->power.view() : one.view();
    });
  }

  [[nodiscard]] std::size_t designed_distance() const { return distance_; }

  [[nodiscard]] bool recovers(const positions& erased) const {
    return period(moduli().all_but(erased)) >= size();
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    out.errors.clear();
    if (erased.empty()) {
      if (map().lift(word, out.message) == lift_status::exact && out.message < size())
        return std::nullopt;
    } else if (!recovers(erased)) {
      const positions left = moduli().all_but(erased);
      const bool found = try_lift(word, left, [&](const natural& residue) {
        out.message = residue;
        return is_alone(residue, period(left)) &&
               confirm(word, erased, decode_mode::detect_only, out);
      });
      return found ? decode_status(std::nullopt) : failure_reason::too_many_erasures;
    }
    const auto accept = [&](const natural& message) {
      out.message = message;
      return message < size() && confirm(word, erased, mode, out);
    };
    const positions kept = moduli().all_but(erased);
    if (!erased.empty() && try_lift(word, kept, accept)) return std::nullopt;
    if (mode == decode_mode::detect_only) return damaged(mode);

    std::vector<natural> ballots;
    for (const std::size_t i : without(whole_message_at_, erased))
      ballots.emplace_back(moduli().symbol(word, i));
    if (!ballots.empty() && accept(election::hold(ballots, whole_message_at_.size()).winner))
      return std::nullopt;
    for (const factor_vote& vote : votes_) {
      if (vote.decode(moduli(), word, erased, accept)) return std::nullopt;
    }
    const std::size_t radius =
        distance_ > voting_distance_ ? hamming_radius(erased).value_or(0) : 0;
    if (radius == 0) return damaged(mode);
    positions trusted = position_range(0, kept.size() - radius);
    do {
      if (try_lift(word, picked(kept, trusted), accept)) return std::nullopt;
    } while (next_subset(trusted, kept.size()));
    return damaged(mode);
  }

 private:
  /// Method 4 and its distance go through sets of positions. At this length they are at most 2^12.
  static constexpr std::size_t short_length = 12;

  /// Offers `accept` the one candidate that the `trusted` positions give.
  bool try_lift(const limb* word, const positions& trusted,
                function_ref<bool(const natural&)> accept) const {
    // Each factor is read at the highest power that a trusted position holds.
    const basis& powers = votes_.front().powers();
    std::vector<limb> symbols(powers.moduli().limb_count());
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

  /// The largest c for which the highest powers that c positions hold, one of each factor, reach K.
  [[nodiscard]] std::size_t largest_quorum() const {
    for (std::size_t quorum = 2;; ++quorum) {
      natural held = 1;
      for (const base_factor& factor : base_) {
        if (factor.holders.size() >= quorum) held *= factor.holders[quorum - 1].power;
      }
      if (held < size()) return quorum - 1;
    }
  }

  /// The most positions, from `from` on, whose lcm with `so_far` stays below K. Two words can agree
  /// on just such sets, so this gives the Hamming distance.
  [[nodiscard]] std::size_t most_with_short_period(std::size_t from, const natural& so_far) const {
    std::size_t most = 0;
    for (std::size_t i = from; i + most < length(); ++i) {
      if (const natural next = lcm(so_far, moduli()[i]); next < size())
        most = std::max(most, 1 + most_with_short_period(i + 1, next));
    }
    return most;
  }

  std::vector<base_factor> base_;
  positions whole_message_at_;       // the voters of method 1
  std::vector<factor_vote> votes_;   // method 2, then method 3 if it differs
  std::size_t voting_distance_ = 0;  // of methods 1 to 3
  std::size_t distance_ = 0;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
