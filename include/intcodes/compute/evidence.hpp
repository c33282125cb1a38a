// The residues in hand, by worker, and what they prove.
//
// Let K be the range of the result, and f the most workers that may lie. A candidate is proven when
// the workers that agree with it still weigh K after the f heaviest of them are set aside: whoever
// the liars are, the true result then agrees with it modulo K, and so equals it. Decoding only
// proposes candidates; no answer rests on it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/decode/fraction.hpp>
#include <intcodes/detail/border/signed_codes.hpp>
#include <intcodes/detail/crt/signs.hpp>
#include <intcodes/detail/driver/complaints.hpp>
#include <intcodes/detail/families/cr/codec.hpp>

namespace intcodes::detail {

using candidate = std::vector<rational>;

class evidence {
 public:
  enum class state { open, proven, overrun };

  /// A result is `width` numbers within the bounds.
  evidence(rational_bounds bounds, std::size_t width, std::size_t faulty)
      : bounds_(std::move(bounds)), range_(bounds_.range()), width_(width), faulty_(faulty) {
    if (bounds_.numerator.is_zero()) bounds_.denominator = 1;
  }

  /// Workers are numbered densely. A reply that is no list of residues convicts its worker. The
  /// first time, this returns what is wrong with it; otherwise nothing.
  std::string add(std::size_t worker, limb prime, limbs residues) {
    workers_.resize(std::max(workers_.size(), worker + 1));
    record& sender = workers_[worker];
    if (std::string flaw = flaw_in(residues, width_, prime); !flaw.empty()) {
      if (std::exchange(sender.convicted, true)) return {};
      ++convicted_;
      tried_ = 0;
      return flaw;
    }
    sender.replies.push_back(primes_.size());
    sender.weight.multiply_add(prime);
    primes_.push_back(prime);
    residues_.insert(residues_.end(), residues.begin(), residues.end());
    total_bits_ += log2_estimate({&prime, 1});
    if (best_ && !agrees(*best_, primes_.size() - 1)) sender.disagrees = true;
    return {};
  }

  /// O(1) until the residues in hand come near K, and then up to a decode. Unless `now` is set, a
  /// decode that failed is repeated only after 3% more replies.
  state settle(bool now = true) {
    if (has_too_many_flaws()) return state::overrun;
    if (total_bits_ + 1 < log2_estimate(range_)) return state::open;
    if (!best_ || wrong().size() > faulty_) {
      best_.reset();
      for (record& worker : workers_) worker.disagrees = false;
      if (!now && primes_.size() <= tried_ + tried_ / 32) return standing_;
      if (weight_without(faulty_, range_) < range_ ||
          std::exchange(tried_, primes_.size()) == primes_.size())
        return standing_;

      if (!search(bounds_)) return standing_ = search_is_complete() ? state::overrun : state::open;
    }
    return weight_without(faulty_, range_) >= range_ ? state::proven : state::open;
  }

  /// Looks for a result far smaller than the residues in hand could show. It is not proven.
  bool guess() {
    const std::size_t bits = weight_without(2 * hidden_liars(), 1).bits();
    if (bits < 24) return false;
    const natural denominator = std::min(bounds_.denominator, natural::power_of_two(bits / 2 - 10));
    return search(
        {std::min(bounds_.numerator, natural::power_of_two(bits - 20) / denominator), denominator});
  }

  /// The current candidate; at most f workers disagreed with it when it was found.
  [[nodiscard]] const std::optional<candidate>& best() const { return best_; }

  /// Changes whenever the candidate does.
  [[nodiscard]] std::size_t best_number() const { return adopted_; }

  /// The workers that contradict it, or that sent something other than residues.
  [[nodiscard]] positions wrong() const {
    positions found;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      if (workers_[w].is_wrong()) found.push_back(w);
    }
    return found;
  }

  /// Whether more than f workers sent something other than residues.
  [[nodiscard]] bool has_too_many_flaws() const { return convicted_ > faulty_; }

  [[nodiscard]] std::size_t size() const { return primes_.size(); }
  [[nodiscard]] double total_bits() const { return total_bits_; }
  [[nodiscard]] const natural& range() const { return range_; }

 private:
  struct record {
    positions replies;
    natural weight = 1;
    bool convicted = false;
    bool disagrees = false;

    [[nodiscard]] bool is_wrong() const { return convicted || disagrees; }
  };

  [[nodiscard]] bool agrees(const candidate& values, std::size_t reply) const {
    for (std::size_t j = 0; j < width_; ++j) {
      if (!values[j].fits(residues_[reply * width_ + j], primes_[reply])) return false;
    }
    return true;
  }

  /// The most liars among the workers that are not convicted.
  [[nodiscard]] std::size_t hidden_liars() const {
    return std::min(faulty_ - convicted_, workers_.size());
  }

  /// The workers that are not known to be wrong, the heaviest first.
  [[nodiscard]] positions trusted() const {
    positions order = without(position_range(0, workers_.size()), wrong());
    std::sort(order.begin(), order.end(), [this](std::size_t a, std::size_t b) {
      return workers_[a].weight > workers_[b].weight;
    });
    return order;
  }

  /// Their weight without the `count` heaviest; or 0, if it is plainly below `wanted`.
  [[nodiscard]] natural weight_without(std::size_t count, const natural& wanted) const {
    const positions order = trusted();
    count = std::min(count, order.size());
    double bits = 1;
    for (const std::size_t w : std::span(order).subspan(count))
      bits += log2_estimate(workers_[w].weight);
    if (bits < log2_estimate(wanted)) return 0;
    return product_of(count, order.size(),
                      [&](std::size_t k) { return workers_[order[k]].weight.view(); });
  }

  // A fast liar could outweigh the rest, so the heaviest workers are left out, two more each time.
  // That finds any result that can be proven, whatever the primes. Go up from the lightest worker
  // until the honest ones weigh K. There are f more honest ones above, and b liars. Go on until the
  // honest ones on this stretch first outnumber its liars by f - b. Each liar so far is then
  // matched by a heavier honest worker of the stretch, so the errors are within the weighted
  // radius. The workers left above are even in number, and at most 2f.
  bool search(const rational_bounds& bounds) {
    for (record& worker : workers_) worker.disagrees = false;
    const positions order = trusted();
    for (std::size_t out = 0; out <= 2 * hidden_liars() && out < order.size(); out += 2) {
      positions heard;
      for (const std::size_t w : std::span(order).subspan(out))
        heard.insert(heard.end(), workers_[w].replies.begin(), workers_[w].replies.end());
      if (heard.empty()) break;
      if (auto values = decode(heard, bounds); values && adopt(std::move(*values))) return true;
    }
    best_.reset();
    return false;
  }

  /// Whether search is sure to find a result that the limit allows.
  [[nodiscard]] bool search_is_complete() const {
    return weight_without(2 * hidden_liars(), range_) >= range_;
  }

  [[nodiscard]] std::optional<candidate> decode(const positions& heard,
                                                const rational_bounds& bounds) const {
    const shared_basis map = make_basis(alphabet(primes_).select(heard));
    if (map->product() < bounds.range()) return std::nullopt;
    const cr_codec integers(map, bounds.numerator * 2 + 1);
    const std::vector<limb> shift = map->residues(bounds.numerator);
    std::vector<limb> word(heard.size());
    positions erased;  // what was wrong in one entry is left out of the next
    candidate values;
    while (values.size() < width_) {
      for (std::size_t i = 0; i < word.size(); ++i)
        word[i] = residues_[heard[i] * width_ + values.size()];
      decoded<rational> got;
      if (bounds.denominator == 1) {
        shift_words(map->moduli(), shift.data(), {word.data(), 1}, {word.data(), 1}, 1);
        decoding whole;
        if (integers.decode(word.data(), erased, decode_mode::weighted, whole)) return std::nullopt;
        got = {{bigint(whole.message) - bounds.numerator}, whole.errors};
      } else if (decode_rational(*map, word.data(), erased, bounds, got)) {
        return std::nullopt;
      }
      values.push_back(got.message);
      erased = united(erased, got.errors);
    }
    return values;
  }

  /// Compares a candidate with every reply, and keeps it if the limit allows its opponents.
  bool adopt(candidate values) {
    const basis map{alphabet(primes_)};
    for (std::size_t j = 0; j < width_; ++j) {
      std::vector<limb> tops = map.residues(values[j].numerator.abs());
      if (values[j].numerator.negative()) map.negate(tops.data());
      const std::vector<limb> bottoms = map.residues(values[j].denominator);
      for (record& worker : workers_) {
        for (const std::size_t i : worker.replies) {
          worker.disagrees |=
              word_modulus(primes_[i]).mul(residues_[i * width_ + j], bottoms[i]) != tops[i];
        }
      }
    }
    best_ = std::move(values);
    ++adopted_;
    if (wrong().size() <= faulty_) return true;
    for (record& worker : workers_) worker.disagrees = false;
    return false;
  }

  rational_bounds bounds_;
  natural range_;
  std::size_t width_;
  std::size_t faulty_;
  std::vector<record> workers_;
  std::vector<limb> primes_;
  std::vector<limb> residues_;
  double total_bits_ = 0;
  std::optional<candidate> best_;
  std::size_t convicted_ = 0;
  std::size_t adopted_ = 0;
  std::size_t tried_ = 0;  // the replies at the last search
  state standing_ = state::open;
};

}  // namespace intcodes::detail
