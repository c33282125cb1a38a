// A change of the symbols of a word: c_i -> scale * c_i + shift_i, modulo q_i. It is one to one at
// each position, so two words differ at the same positions before and after, and all distances are
// kept.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

class affine_map {
 public:
  /// `shift` is a word. Needs `scale` to be coprime to every modulus.
  INTCODES_COLD affine_map(alphabet moduli, const natural& scale, const limb* shift)
      : moduli_(std::move(moduli)),
        forward_(moduli_.size()),
        backward_(moduli_.size()),
        word_forward_(moduli_.is_word_size() ? moduli_.size() : 0),
        word_backward_(word_forward_.size()) {
    for (std::size_t i = 0; i < moduli_.size(); ++i) {
      const natural q = moduli_[i];
      const natural offset(moduli_.symbol(shift, i));
      const natural inverse = inverse_mod(scale, q).value();
      forward_[i] = {scale % q, offset};
      backward_[i] = {inverse, subtract_mod(0, offset * inverse % q, q)};
      if (!moduli_.is_word_size()) continue;
      const word_modulus word(q.low());
      word_forward_[i] = {{forward_[i].slope.low(), word}, offset.low()};
      word_backward_[i] = {{inverse.low(), word}, backward_[i].offset.low()};
    }
  }

  // A symbol that is not below its modulus stays as it is, and so stays wrong.
  [[nodiscard]] std::vector<limb> apply(const limb* word) const { return mapped(forward_, word); }
  [[nodiscard]] std::vector<limb> undo(const limb* word) const { return mapped(backward_, word); }

  /// The same on the columns of a tile, for moduli of word size. `to` may be `from`.
  void apply(const_rows from, rows to, std::size_t count) const {
    map_words(word_forward_, from, to, count);
  }
  void undo(const_rows from, rows to, std::size_t count) const {
    map_words(word_backward_, from, to, count);
  }

 private:
  /// x -> slope * x + offset at one position, for a modulus of one limb.
  struct word_step {
    word_multiplier slope;
    limb offset;
  };

  static void map_words(const std::vector<word_step>& steps, const_rows from, rows to,
                        std::size_t count) {
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const auto [slope, offset] = steps[i];
      const limb down = slope.modulus() - offset;
      for (std::size_t c = 0; c < count; ++c) {
        const limb x = from[i][c];
        const limb scaled = slope(x);
        to[i][c] =
            x >= slope.modulus()
                ? x
                : scaled + offset - (slope.modulus() & (0 - static_cast<limb>(scaled >= down)));
      }
    }
  }

  /// The same for a modulus of any size.
  struct long_step {
    natural slope;
    natural offset;
  };

  [[nodiscard]] std::vector<limb> mapped(const std::vector<long_step>& steps,
                                         const limb* word) const {
    std::vector<limb> out(word, word + moduli_.limb_count());
    if (moduli_.is_word_size()) {
      map_words(&steps == &forward_ ? word_forward_ : word_backward_, {word, 1}, {out.data(), 1},
                1);
      return out;
    }
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const natural symbol(moduli_.symbol(word, i));
      if (symbol >= moduli_[i]) continue;
      copy_padded((symbol * steps[i].slope + steps[i].offset) % moduli_[i],
                  moduli_.symbol(out.data(), i));
    }
    return out;
  }

  alphabet moduli_;
  std::vector<long_step> forward_;
  std::vector<long_step> backward_;
  std::vector<word_step> word_forward_;
  std::vector<word_step> word_backward_;
};

/// The map c -> scale * c + shift on each modulus. Refuses a scale that shares a factor with one.
INTCODES_COLD inline affine_map affine_map_on(const alphabet& moduli, const natural& scale,
                                              const natural& shift) {
  std::vector<limb> shifts(moduli.limb_count());
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    if (gcd(scale, moduli[i]) != 1)
      reject({"scale = ", scale, " shares a factor with the modulus ", moduli.modulus(i)});
    copy_padded(shift % moduli[i], moduli.symbol(shifts.data(), i));
  }
  return {moduli, scale, shifts.data()};
}

}  // namespace intcodes::detail
