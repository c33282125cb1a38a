// Decoding by votes: positions whose moduli share a factor repeat the message modulo that factor.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/erase_by_doubt.hpp>
#include <intcodes/detail/crt/coprime_base.hpp>
#include <intcodes/detail/families/cr/codec.hpp>

namespace intcodes::detail {

/// The winner among `ballots` from `voters` positions, if it has a majority of those cast.
struct election {
  natural winner;
  double doubt;

  static election hold(const std::vector<natural>& ballots, std::size_t voters) {
    natural leader;
    std::size_t lead = 0;
    for (const natural& ballot : ballots) {  // Boyer and Moore's majority vote
      if (lead == 0) leader = ballot;
      lead = ballot == leader ? lead + 1 : lead - 1;
    }
    const auto votes = static_cast<std::size_t>(std::count(ballots.begin(), ballots.end(), leader));
    return {leader, doubt_after(ballots.size() - votes, voters - ballots.size(), voters)};
  }
};

/// Takes from each factor the highest power that `quorum` positions hold. Those powers form a CR
/// code, and each of its symbols is repeated: a concatenated code whose blocks overlap.
class factor_vote {
 public:
  /// Nothing if those powers cannot hold `size` messages.
  static std::optional<factor_vote> make(const alphabet& moduli,
                                         const std::vector<base_factor>& base, std::size_t quorum,
                                         const natural& size) {
    alphabet powers;
    std::vector<positions> voters;
    for (const base_factor& factor : base) {
      if (factor.holders.size() < quorum) continue;
      const natural& power = factor.holders[quorum - 1].power;
      powers.push_back(power);
      voters.emplace_back();
      for (const auto& holder : factor.holders) {
        if (holder.power >= power) voters.back().push_back(holder.position);
      }
    }
    if (voters.empty() || powers.weight(powers.all()) < size) return std::nullopt;
    return factor_vote(moduli, std::move(voters),
                       std::make_shared<const cr_codec>(make_basis(powers), size), quorum);
  }

  /// It finds the message from any t errors and f erasures with 2t + f below this.
  [[nodiscard]] std::size_t distance() const { return distance_; }

  /// The map onto the powers that are voted on.
  [[nodiscard]] const basis& powers() const { return outer_->map(); }

  /// Offers candidate messages until `accept` takes one.
  bool decode(const alphabet& moduli, const limb* word, const positions& erased,
              function_ref<bool(const natural&)> accept) const {
    const alphabet& powers = outer_->moduli();
    word_buffer winners(powers.height());
    std::vector<double> doubts;
    for (std::size_t j = 0; j < powers.size(); ++j) {
      std::vector<natural> ballots;
      for (const std::size_t i : voters_[j]) {
        if (!contains(erased, i)) ballots.push_back(natural(moduli.symbol(word, i)) % powers[j]);
      }
      const election vote = election::hold(ballots, voters_[j].size());
      copy_padded(vote.winner, powers.symbol(winners.data(), j));
      doubts.push_back(vote.doubt);
    }
    decoding got;
    return erase_by_doubt(doubts, outer_->designed_distance(), [&](const positions& disputed) {
      return !outer_->decode(winners.data(), disputed, decode_mode::hamming, got) &&
             accept(got.message);
    });
  }

 private:
  // Below the quorum, every vote is right. Beyond it, a unit of damage at a position adds its load,
  // the sum of 1 / voters over its votes, to the total that must stay below the outer distance.
  factor_vote(const alphabet& moduli, std::vector<positions> voters,
              std::shared_ptr<const cr_codec> outer, std::size_t quorum)
      : voters_(std::move(voters)), outer_(std::move(outer)) {
    constexpr limb unit = limb{720720} << 12;  // loads are rounded up to multiples of 1 / unit
    std::vector<limb> loads(moduli.size());
    for (const positions& group : voters_) {
      for (const std::size_t i : group) loads[i] += ceil_div(unit, group.size());
    }
    std::sort(loads.begin(), loads.end());
    std::reverse(loads.begin(), loads.end());
    // An error is two units at one position, so the worst case takes each heavy position twice.
    limb total = 0;
    while (total < unit * outer_->designed_distance() && distance_ < loads.size())
      total += loads[distance_++ / 2];
    distance_ = std::max(distance_, quorum);
  }

  std::vector<positions> voters_;
  std::shared_ptr<const cr_codec> outer_;
  std::size_t distance_ = 0;
};

}  // namespace intcodes::detail
