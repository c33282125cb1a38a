// Corrects errors by votes, in a residue code whose moduli share factors.
//
// Each position whose modulus a power of a factor divides repeats the message modulo that power.
// Those positions are its *voters*. Take one power of each factor. The powers are coprime, so the
// message modulo each of them is a word of a CR code, and each symbol of that word is repeated.
// That is a concatenated code, except that one position may vote several times. It is decoded like
// one: hold each vote, then run the CR decoder with the closest votes erased (see
// erase_by_doubt.hpp).
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/erase_by_doubt.hpp>
#include <intcodes/detail/crt/coprime_base.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The result of a vote.
struct election {
  natural winner;  // the value with a majority of the ballots, if there is one
  double doubt;    // from 0 if all voters agree, to 1 if there is no majority

  /// Of the `voters`, those that are erased have cast no ballot.
  static election hold(const std::vector<natural>& ballots, std::size_t voters) {
    natural leader;
    std::size_t lead = 0;
    // Unequal ballots cancel in pairs, and a majority outlasts that (Boyer and Moore, "MJRTY: a
    // fast majority vote algorithm", 1991).
    for (const natural& ballot : ballots) {
      if (lead == 0) leader = ballot;
      lead = ballot == leader ? lead + 1 : lead - 1;
    }
    const auto votes = static_cast<std::size_t>(std::count(ballots.begin(), ballots.end(), leader));
    return {leader, doubt_after(ballots.size() - votes, voters - ballots.size(), voters)};
  }
};

class factor_vote {
 public:
  /// Takes from each factor the highest power that has at least `quorum` voters. Returns nothing if
  /// those powers cannot hold `size` messages.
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
    return factor_vote(moduli, std::move(voters), share<const cr_codec>(make_basis(powers), size),
                       quorum);
  }

  /// It finds the message from any t errors and f erasures with 2t + f below this.
  [[nodiscard]] std::size_t distance() const { return distance_; }

  /// The map onto the powers that are voted on.
  [[nodiscard]] const basis& powers() const { return outer_->map(); }

  /// Offers candidate messages until `accept` takes one.
  bool decode(const alphabet& moduli, const limb* word, const positions& erased,
              function_ref<bool(const natural&)> accept) const {
    const alphabet& powers = outer_->moduli();
    word_buffer winners(powers.limb_count());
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
  /// Works out the distance. Count an erasure as one unit of damage, and an error as two.
  ///
  /// 1. With fewer units than the quorum, every vote is right.
  /// 2. Beyond that, erase_by_doubt succeeds while the sum over the votes of (units among its
  ///    voters) / (its voters) is below the distance of the CR code.
  /// 3. A unit at one position adds that position's *load* to the sum: 1 / voters for each vote in
  ///    which it takes part.
  /// 4. The worst damage puts two units at each position, by falling load. Count the units until
  ///    the sum reaches that distance.
  factor_vote(const alphabet& moduli, std::vector<positions> voters,
              std::shared_ptr<const cr_codec> outer, std::size_t quorum)
      : voters_(std::move(voters)), outer_(std::move(outer)) {
    // Loads are rounded up to multiples of 1 / unit. Every count up to 16 divides it, so the usual
    // ones are exact.
    constexpr limb unit = limb{720720} << 12;
    std::vector<limb> loads(moduli.size());
    for (const positions& group : voters_) {
      for (const std::size_t i : group) loads[i] += ceil_div(unit, group.size());
    }
    std::sort(loads.begin(), loads.end());
    std::reverse(loads.begin(), loads.end());
    limb total = 0;
    while (total < unit * outer_->designed_distance() && distance_ < loads.size())
      total += loads[distance_++ / 2];
    distance_ = std::max(distance_, quorum);
  }

  std::vector<positions> voters_;          // for each power
  std::shared_ptr<const cr_codec> outer_;  // the CR code on the powers
  std::size_t distance_ = 0;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
