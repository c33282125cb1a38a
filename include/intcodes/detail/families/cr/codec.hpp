// Decoding Chinese remainder codes, to the full weighted radius and the full Hamming radius.
//
// Let N be the weight of the positions that were not erased, R the lift of the word modulo N, and
// m the message. If the wrong positions weigh e, then R - m is a multiple of N / e. So with
// c = K / 2, the fraction (R - c) / N lies within c / N of some k / e. Its denominator divides e,
// and m is R modulo N with that factor removed. docs/decoding.md has the proofs of the radii.
#pragma once

#include <optional>
#include <utility>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/families/cr/range_codec.hpp>
#include <intcodes/detail/families/cr/single_error.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

class cr_codec final : public range_codec {
 public:
  static bool includes(std::string_view name) { return name == "cr"; }
  [[nodiscard]] std::string_view family() const override { return "cr"; }

  /// Needs coprime moduli.
  cr_codec(shared_basis coprime, natural size)
      : range_codec(std::move(coprime), std::move(size)),
        half_(this->size() >> 1),
        whole_(survey(moduli().ascending(moduli().all()), map().product())),
        lead_(make_lead()) {}

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const override {
    out.errors.clear();
    if (lead_ && read_from_lead(word, erased, out.message)) return std::nullopt;
    const bool exact = map().lift(word, out.message) == lift_status::exact;
    if (exact && erased.empty() && std::is_lt(compare(out.message, size()))) return std::nullopt;
    return decode_damaged(word, erased, mode, out);
  }

  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    if (!moduli().is_word_size() || length() > single_error_guesser::max_moduli ||
        hamming_radius(erased).value_or(0) == 0)
      return {};
    const positions kept = without(moduli().all(), erased);
    return single_error_guesser(erased.empty() ? shared_map() : make_basis(moduli().select(kept)),
                                kept, size());
  }

  [[nodiscard]] std::size_t designed_distance() const override {
    return length() + 1 - whole_.needed;
  }

  [[nodiscard]] bool recovers(const positions& erased) const override {
    return size() * moduli().weight(erased) <= map().product();
  }

  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const override {
    const natural left = weight_left(erased);
    if (left < size()) return std::nullopt;
    return survey(without(whole_.kept, erased), left).errors;
  }

  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const override {
    const natural left = weight_left(erased);
    if (left < size()) return std::nullopt;
    return heaviest_unique(left);
  }

 private:
  /// What the positions that were not erased can do.
  struct reach {
    positions kept;      // by increasing modulus
    natural weight;      // N
    std::size_t needed;  // the shortest prefix of `kept` that weighs at least K
    std::size_t errors;  // the Hamming radius
    natural unique;      // the weighted radius
    natural heaviest;    // the weight of the `errors` largest moduli
  };

  // At a low rate, a clean word is cheaper to lift on its first positions, and to check on the
  // rest. A few more than a message needs make up for erasures.
  [[nodiscard]] shared_basis make_lead() const {
    if (length() < 48 || size().bits() > map().product().bits() / 3) return nullptr;
    const std::size_t count = moduli().prefix_reaching(moduli().all(), size()) + 4;
    return 3 * count > length() ? nullptr : make_basis(moduli().select(position_range(0, count)));
  }

  INTCODES_NOINLINE bool read_from_lead(const limb* word, const positions& erased,
                                        natural& message) const {
    lead_->lift(word, message);
    if (const positions gone = window(erased, 0, lead_->moduli().size()); !gone.empty()) {
      const natural weight = lead_->product() / moduli().weight(gone);
      if (weight < size()) return false;
      message = message % weight;
    }
    if (message >= size()) return false;
    word_buffer sent(moduli().height());
    encode(message, sent.data());
    for (const std::size_t j : moduli().rows_of(erased)) sent[j] = word[j];
    return std::equal(word, word + sent.size(), sent.data());
  }

  [[nodiscard]] natural weight_left(const positions& erased) const {
    return map().product() / moduli().weight(erased);
  }

  /// The largest e <= N with e^2 (K - 1) < N.
  [[nodiscard]] natural heaviest_unique(const natural& weight) const {
    return size() == 1 ? weight : square_root((weight - 1) / (size() - 1));
  }

  [[nodiscard]] INTCODES_NOINLINE reach survey(positions kept, const natural& weight) const {
    const std::size_t needed = moduli().prefix_reaching(kept, size());
    const std::size_t errors = (kept.size() - needed) / 2;
    natural heaviest = moduli().weight(std::span(kept).last(errors));
    return {std::move(kept), weight, needed, errors, heaviest_unique(weight), std::move(heaviest)};
  }

  /// One received word on its way through the decoder.
  struct attempt {
    const limb* word;
    const positions& erased;
    const reach& left;
    decode_mode mode;
    decoding& out;
    bool found = false;  // `out` holds an answer within the Hamming radius
  };

  INTCODES_NOINLINE decode_status decode_damaged(const limb* word, const positions& erased,
                                                 decode_mode mode, decoding& out) const {
    const natural weight = erased.empty() ? whole_.weight : weight_left(erased);
    if (weight < size()) return failure_reason::too_many_erasures;
    const natural lifted = erased.empty() ? std::move(out.message) : out.message % weight;
    if (lifted < size() && !has_stray_symbol(word, erased)) {
      out.message = lifted;
      return std::nullopt;
    }
    if (mode == decode_mode::detect_only) return failure_reason::error_detected;
    std::optional<reach> part;
    if (!erased.empty()) part = survey(without(whole_.kept, erased), weight);
    attempt run{word, erased, part ? *part : whole_, mode, out};
    if (!correct(run, lifted) && !run.found) return failure_reason::too_many_errors;
    // A rival needs an answer beyond the Hamming radius, and a Hamming radius beyond the weighted.
    if (out.errors.size() > run.left.errors && mode == decode_mode::automatic && size() != 1 &&
        run.left.heaviest > run.left.unique) {
      decoding rival;
      attempt second{word, erased, run.left, decode_mode::hamming, rival};
      if (correct(second, lifted)) out.ambiguous = true;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has_stray_symbol(const limb* word, const positions& erased) const {
    for (std::size_t i = 0; i < length(); ++i) {
      if (std::is_gteq(compare(moduli().symbol(word, i), moduli().modulus(i))) &&
          !contains(erased, i)) {
        return true;
      }
    }
    return false;
  }

  bool correct(attempt& run, const natural& lifted) const {
    const reach& left = run.left;
    if (size() == 1) return judge(run, 0);
    if (run.mode == decode_mode::weighted || left.heaviest <= left.unique) {
      return search(run, lifted, left.weight, left.unique);
    }
    // With nearly equal moduli the Hamming radius lies just past the weighted one, and the
    // neighbours of the last convergent cover it.
    if (left.heaviest.bits() <= left.unique.bits() + 1) {
      return search(run, lifted, left.weight, left.heaviest);
    }
    if (search(run, lifted, left.weight, left.unique) || run.found) return true;
    // Otherwise erase the largest moduli. Some prefix of needed + 2j positions has its errors
    // within its own weighted radius.
    run.mode = decode_mode::hamming;
    natural weight = left.weight;
    natural rest = lifted;
    for (std::size_t count = left.kept.size(); count-- > left.needed;) {
      weight = weight / moduli()[left.kept[count]];
      if ((count - left.needed) % 2 != 0) continue;
      rest = rest % weight;
      if (search(run, rest, weight, heaviest_unique(weight))) return true;
    }
    return false;
  }

  /// Tries every message whose errors, modulo `weight`, weigh at most `bound`.
  INTCODES_NOINLINE bool search(attempt& run, const natural& lifted, const natural& weight,
                                const natural& bound) const {
    const natural centred = subtract_mod(lifted, half_, weight);
    return for_each_close_denominator(centred, weight, half_, bound, [&](const natural& e) {
      const division right = divide(weight, e);
      return right.remainder.is_zero() && judge(run, lifted % right.quotient);
    });
  }

  /// Checks a candidate against the word. Returns whether the search is over.
  INTCODES_NOINLINE bool judge(attempt& run, const natural& message) const {
    if (message >= size()) return false;
    word_buffer sent(moduli().height());
    encode(message, sent.data());
    positions errors = moduli().differences(run.word, sent.data(), run.erased);
    const bool few = run.mode != decode_mode::weighted && errors.size() <= run.left.errors;
    const bool final =
        run.mode == decode_mode::hamming ? few : moduli().weight(errors) <= run.left.unique;
    if (few || final) {
      run.out.message = message;
      run.out.errors = std::move(errors);
      run.found = true;
    }
    return final;
  }

  natural half_;
  reach whole_;
  shared_basis lead_;
};

inline const cr_codec& require_cr(const codec& code, const char* purpose) {
  const auto* found = as<cr_codec>(code);
  if (found == nullptr)
    reject({purpose, " needs a CR code: the integers below a size, on coprime moduli"});
  return *found;
}

}  // namespace intcodes::detail
