// Computing on words of residues, symbol by symbol.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include <intcodes/detail/border/symbolwise.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/types/view.hpp>

namespace intcodes {

/// The arithmetic of a residue number system: symbol i of the result comes from symbol i of each
/// operand, modulo modulus i. So a wrong symbol stays at its position. An immutable value: cheap to
/// copy, and safe to share between threads.
///
/// An operand is one word, or a batch with a row for each modulus, as reduce_batch and encode_batch
/// lay it out. A symbol is taken modulo its modulus. The output may be one of the operands. Sizes
/// that do not match, and any other overlap, throw std::invalid_argument.
///
/// From the residues of x and y come those of x + y, x - y or x y. They are a codeword of a
/// cr_code, a residue_code or a signed_code if that integer is one of its messages.
///
/// A symbol costs O(1) on moduli below 2^64, and the vector kernels serve those below 2^62. With
/// symbols of type std::uint64_t or std::uint32_t, nothing is allocated.
///
/// @code
/// const ic::cr_code<> code({101, 103, 107, 109}, /*size=*/10000);
/// const ic::residue_arithmetic<> rns(code.moduli());
/// auto word = code.encode(90);
/// rns.multiply(word, code.encode(80), word);
/// assert(word == code.encode(7200));
/// @endcode
template <integer Symbol = std::uint64_t>
class residue_arithmetic {
 public:
  /// Takes any moduli from 2 up. Costs a few divisions for each.
  explicit residue_arithmetic(const std::vector<Symbol>& moduli)
      : engine_(detail::share<const detail::symbol_arithmetic>(detail::to_alphabet(moduli))) {}
  /// The same from a braced list.
  residue_arithmetic(std::initializer_list<Symbol> moduli)
      : residue_arithmetic(std::vector<Symbol>(moduli)) {}
  /// Copies share their tables. There is no move: an object that was moved from stays whole.
  residue_arithmetic(const residue_arithmetic&) = default;
  /// The same.
  residue_arithmetic& operator=(const residue_arithmetic&) = default;

  /// out = a + b.
  void add(view<Symbol> a, view<Symbol> b, std::span<Symbol> out) const {
    engine_->combine<detail::symbol_operation::add, Symbol>(a, b, out);
  }

  /// out = a - b.
  void subtract(view<Symbol> a, view<Symbol> b, std::span<Symbol> out) const {
    engine_->combine<detail::symbol_operation::subtract, Symbol>(a, b, out);
  }

  /// out = a b.
  void multiply(view<Symbol> a, view<Symbol> b, std::span<Symbol> out) const {
    engine_->combine<detail::symbol_operation::multiply, Symbol>(a, b, out);
  }

 private:
  std::shared_ptr<const detail::symbol_arithmetic> engine_;
};

}  // namespace intcodes
