// A change of symbols that keeps every distance: c_i -> scale * c_i + shift_i, modulo q_i.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

class affine_map {
 public:
  /// `shift` is a word. Needs `scale` to be coprime to every modulus.
  affine_map(alphabet moduli, const natural& scale, const limb* shift)
      : moduli_(std::move(moduli)) {
    for (std::size_t i = 0; i < moduli_.size(); ++i) {
      const natural q = moduli_[i];
      const natural offset(moduli_.symbol(shift, i));
      const natural inverse = inverse_mod(scale, q).value();
      forward_.push_back({scale % q, offset});
      backward_.push_back({inverse, subtract_mod(0, offset * inverse % q, q)});
    }
  }

  // A symbol that is not below its modulus stays as it is, and so stays wrong.
  [[nodiscard]] std::vector<limb> apply(const limb* word) const { return mapped(forward_, word); }
  [[nodiscard]] std::vector<limb> undo(const limb* word) const { return mapped(backward_, word); }

 private:
  struct line {
    natural slope;
    natural offset;
  };

  [[nodiscard]] std::vector<limb> mapped(const std::vector<line>& lines, const limb* word) const {
    std::vector<limb> out(word, word + moduli_.height());
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const natural symbol(moduli_.symbol(word, i));
      if (symbol >= moduli_[i]) continue;
      copy_padded((symbol * lines[i].slope + lines[i].offset) % moduli_[i],
                  moduli_.symbol(out.data(), i));
    }
    return out;
  }

  alphabet moduli_;
  std::vector<line> forward_;
  std::vector<line> backward_;
};

}  // namespace intcodes::detail
