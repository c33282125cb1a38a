// Decoding Chinese remainder (CR) codes, whose word is the residues of a message m in [0, K) modulo
// coprime moduli.
//
// The *weight* of some positions is the product of their moduli. Let N be the weight of those that
// were not erased, e the weight of the wrong ones among them, and R the *lift* of the word: the
// integer below N that has its residues. A word without errors has R = m.
//
// The weighted radius: any errors with e^2 (K - 1) < N.
//
// 1. R and m agree at the right positions, so R - m = j N / e for some integer j.
// 2. Put c = K / 2, rounded down. Then |m - c| <= c, so (R - c) / N is within c / N of j / e.
// 3. Within the radius, c / N is about 1 / (2 e^2) or less. A fraction so close is a convergent of
//    the continued fraction of (R - c) / N, or a neighbour of one.
// 4. With its denominator removed from N, what is left is a modulus on which R is m.
//
// Take the moduli (3, 5, 7, 11), K = 15 and m = 8. A wrong symbol 4 modulo 5 gives R = 239. Then
// (239 - 7) / 1155 is close to 1 / 5, and 239 modulo 1155 / 5 is 8. For the method, see Goldreich,
// Ron and Sudan, "Chinese remaindering with errors", IEEE Transactions on Information Theory 46
// (2000).
//
// The Hamming radius: any t errors with 2t <= n - k, where n positions are not erased, and the k
// smallest of their moduli reach K. Errors at large moduli may be beyond the weighted radius. But
// they are within that of the k + 2j smallest moduli, for some j, and the decoder tries each j.
//
// 1. Sort the positions by modulus, and let a of the first k be wrong.
// 2. From position k on, count +1 for a right position and -1 for a wrong one. The total is
//    n - k - 2 (t - a) >= 2a. Stop where the count first reaches 2a, after an even number of steps.
// 3. Each wrong position counted can then be paired with a later, larger, right one of its own.
//    That leaves 2a right ones, each larger than any of the first k.
// 4. Of those, a outweigh the wrong ones among the first k. The other a stand in for them, to bring
//    the right ones among the first k to a weight of at least K.
// 5. So up to there, the right positions weigh at least K e, which is the weighted condition.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/families/cr/range_codec.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

class cr_codec final : public range_codec {
 public:
  static bool includes(std::string_view name) { return name == "cr"; }

  /// Needs coprime moduli.
  INTCODES_COLD cr_codec(shared_basis coprime, natural size)
      : range_codec(word_functions_of<cr_codec>, "cr", std::move(coprime), std::move(size)),
        half_(this->size() >> 1),
        whole_(radii_of(moduli().ascending(moduli().all()), map().product())),
        prefix_(make_prefix()) {
    assert(map().coprime());
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    out.errors.clear();
    if (prefix_ && read_from_prefix(word, erased, out.message)) return std::nullopt;
    const bool exact = map().lift(word, out.message) == lift_status::exact;
    if (exact && erased.empty() && std::is_lt(compare(out.message, size()))) return std::nullopt;
    return decode_damaged(word, erased, mode, out);
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    return nearest_by_erasing(*this, word, erased, out, steps_to_decode(*this), /*is_cr=*/true);
  }

  /// n - k + 1, which is the true Hamming distance.
  [[nodiscard]] std::size_t designed_distance() const { return length() + 1 - whole_.needed; }

  [[nodiscard]] bool recovers(const positions& erased) const {
    return size() * moduli().weight(erased) <= map().product();
  }

  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    const natural left = weight_left(erased);
    if (left < size()) return std::nullopt;
    return radii_of(without(whole_.kept, erased), left).by_count;
  }

  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    const natural left = weight_left(erased);
    if (left < size()) return std::nullopt;
    return radius_for_weight(left);
  }

 private:
  /// What the positions that were not erased can correct.
  struct radii {
    positions kept;        // by increasing modulus
    natural weight;        // N
    std::size_t needed;    // k, the shortest prefix of `kept` that weighs at least K
    std::size_t by_count;  // the Hamming radius
    natural by_weight;     // the weighted radius
    natural heaviest;      // the most that `by_count` errors can weigh
  };

  /// One received word on its way through the decoder.
  struct attempt {
    const limb* word;
    const positions& erased;
    const radii& left;
    decode_mode mode;
    decoding& out;
    bool found = false;  // `out` holds an answer within one of the mode's radii
  };

  /// In a long code of low rate, it is cheaper to lift a clean word on its first positions and to
  /// encode the result as a check, than to lift all of it. This is the map on those positions, or
  /// null where that would not pay.
  [[nodiscard]] INTCODES_COLD shared_basis make_prefix() const {
    constexpr std::size_t shortest = 48;  // below this, the whole lift is cheap anyway
    constexpr std::size_t share = 3;      // the prefix is at most a third, to pay for the check
    constexpr std::size_t spare = 4;      // positions, so that it survives a few erasures
    if (length() < shortest || size().bits() > map().product().bits() / share) return nullptr;
    const std::size_t count = moduli().prefix_reaching(moduli().all(), size()) + spare;
    if (share * count > length()) return nullptr;
    return make_basis(moduli().select(position_range(0, count)));
  }

  /// Returns true only if the word has no errors, and `message` is its message.
  INTCODES_NOINLINE bool read_from_prefix(const limb* word, const positions& erased,
                                          natural& message) const {
    prefix_->lift(word, message);
    if (const positions gone = window(erased, 0, prefix_->moduli().size()); !gone.empty()) {
      const natural weight = prefix_->product() / moduli().weight(gone);
      if (weight < size()) return false;
      message = message % weight;
    }
    if (message >= size()) return false;
    word_buffer sent(moduli().limb_count());
    encode(message, sent.data());
    for (const std::size_t j : moduli().rows_of(erased)) sent[j] = word[j];
    return std::equal(word, word + sent.size(), sent.data());
  }

  /// N.
  [[nodiscard]] natural weight_left(const positions& erased) const {
    return map().product() / moduli().weight(erased);
  }

  /// The largest e <= N with e^2 (K - 1) < N.
  [[nodiscard]] natural radius_for_weight(const natural& weight) const {
    return size() == 1 ? weight : square_root((weight - 1) / (size() - 1));
  }

  /// `kept` is by increasing modulus, and its `weight` is at least K.
  [[nodiscard]] INTCODES_NOINLINE radii radii_of(positions kept, const natural& weight) const {
    const std::size_t needed = moduli().prefix_reaching(kept, size());
    const std::size_t count = (kept.size() - needed) / 2;
    natural heaviest = moduli().weight(std::span(kept).last(count));
    return {std::move(kept), weight, needed, count, radius_for_weight(weight), std::move(heaviest)};
  }

  /// On entry, out.message is the lift of the whole word, with whatever stood at the erasures.
  /// Modulo N that is R.
  INTCODES_NOINLINE decode_status decode_damaged(const limb* word, const positions& erased,
                                                 decode_mode mode, decoding& out) const {
    const natural weight = erased.empty() ? whole_.weight : weight_left(erased);
    const natural lifted = erased.empty() ? std::move(out.message) : out.message % weight;
    const bool enough = weight >= size();
    if ((enough ? lifted < size() : is_alone(lifted, weight)) &&
        !has_symbol_out_of_range(word, erased)) {
      out.message = lifted;
      return std::nullopt;
    }
    if (!enough) return failure_reason::too_many_erasures;
    if (mode == decode_mode::detect_only) return failure_reason::error_detected;
    std::optional<radii> part;
    if (!erased.empty()) part = radii_of(without(whole_.kept, erased), weight);
    attempt run{word, erased, part ? *part : whole_, mode, out};
    if (!correct(run, lifted) && !run.found) return failure_reason::too_many_errors;
    // The Hamming radius can hold a second message only if this answer is outside it, and only if
    // it reaches beyond the weighted radius.
    if (out.errors.size() > run.left.by_count && mode == decode_mode::automatic && size() != 1 &&
        run.left.heaviest > run.left.by_weight) {
      decoding rival;
      attempt second{word, erased, run.left, decode_mode::hamming, rival};
      if (correct(second, lifted)) out.ambiguous = true;
    }
    return std::nullopt;
  }

  /// The lift takes such a symbol modulo its modulus, but it counts as an error.
  [[nodiscard]] bool has_symbol_out_of_range(const limb* word, const positions& erased) const {
    for (std::size_t i = 0; i < length(); ++i) {
      if (std::is_gteq(compare(moduli().symbol(word, i), moduli().modulus(i))) &&
          !contains(erased, i)) {
        return true;
      }
    }
    return false;
  }

  /// Searches the radii of the mode. There is an answer if this returns true or sets run.found.
  bool correct(attempt& run, const natural& lifted) const {
    const radii& left = run.left;
    if (size() == 1) return judge(run, 0);
    if (run.mode == decode_mode::weighted || left.heaviest <= left.by_weight) {
      return search(run, lifted, left.weight, left.by_weight);
    }
    // With nearly equal moduli, the Hamming radius lies less than a factor of 4 past the weighted
    // one. A few more neighbours of the last convergent then cover it.
    if (left.heaviest.bits() <= left.by_weight.bits() + 1) {
      return search(run, lifted, left.weight, left.heaviest);
    }
    if (search(run, lifted, left.weight, left.by_weight) || run.found) return true;
    // Otherwise try the k + 2j smallest moduli, for each j from the largest down.
    run.mode = decode_mode::hamming;
    natural weight = left.weight;
    natural rest = lifted;
    for (std::size_t count = left.kept.size(); count-- > left.needed;) {
      weight = weight / moduli()[left.kept[count]];
      if ((count - left.needed) % 2 != 0) continue;
      rest = rest % weight;
      if (search(run, rest, weight, radius_for_weight(weight))) return true;
    }
    return false;
  }

  /// The four steps of the weighted radius, with `weight` for N. It tries every message whose
  /// errors among those positions weigh at most `bound`, until `judge` returns true.
  INTCODES_NOINLINE bool search(attempt& run, const natural& lifted, const natural& weight,
                                const natural& bound) const {
    const natural centred = subtract_mod(lifted, half_, weight);
    return for_each_close_denominator(centred, weight, half_, bound, [&](const natural& e) {
      const division right = divide(weight, e);
      return right.remainder.is_zero() && judge(run, lifted % right.quotient);
    });
  }

  /// Encodes a candidate, and keeps it if it is within a radius of the mode. Returns whether the
  /// search is over. The default mode prefers the weighted radius, so it keeps a candidate that is
  /// only within the Hamming one, and searches on.
  INTCODES_NOINLINE bool judge(attempt& run, const natural& message) const {
    if (message >= size()) return false;
    word_buffer sent(moduli().limb_count());
    encode(message, sent.data());
    positions errors = moduli().differences(run.word, sent.data(), run.erased);
    const bool few = run.mode != decode_mode::weighted && errors.size() <= run.left.by_count;
    const bool decisive =
        run.mode == decode_mode::hamming ? few : moduli().weight(errors) <= run.left.by_weight;
    if (few || decisive) {
      run.out.message = message;
      run.out.errors = std::move(errors);
      run.found = true;
    }
    return decisive;
  }

  natural half_;  // c
  radii whole_;   // with no erasures
  shared_basis prefix_;
};

/// How many positions of a CR code, whichever they are, take every combination of symbols. That is
/// how many of the largest moduli weigh at most K.
inline std::size_t free_positions(const alphabet& moduli, const natural& size) {
  const positions order = moduli.ascending(moduli.all());
  return moduli.prefix_reaching(reversed(order), size + 1) - 1;
}

/// The codec as a CR code. If it is none, this refuses it in the name of `purpose`.
inline const cr_codec& require_cr(const codec& code, const char* purpose) {
  const auto* found = as<cr_codec>(code);
  if (found == nullptr)
    reject({purpose, " needs a CR code: the integers below a size, on coprime moduli"});
  return *found;
}

}  // namespace intcodes::detail
