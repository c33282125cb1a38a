// How the decoders for special damage see a code: as a CR codec, perhaps with signed messages.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/core/convert.hpp>
#include <intcodes/detail/families/cr/codec.hpp>

namespace intcodes::detail {

/// A code of the library, or a signed_code. Whether it is a CR code is checked at run time, since
/// an any_code may hold one.
template <class Code>
concept library_code = requires(const Code& code) {
  { access::engine(code) } -> std::convertible_to<shared_codec>;
};

/// Adds the word `shift` to columns of words. A symbol that is not below its modulus stays as it
/// is.
inline void shift_words(const alphabet& moduli, const limb* shift, rows words, std::size_t count) {
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    const rows symbols = words.from(moduli.offset(i));
    if (moduli.width(i) == 1) {
      const limb q = moduli.modulus(i)[0];
      const limb back = q - shift[moduli.offset(i)];
      for (limb& x : std::span(symbols.data, count)) x = x >= q ? x : x - back + (x < back ? q : 0);
      continue;
    }
    for (std::size_t c = 0; c < count; ++c) {
      natural x;
      read_column(symbols, c, x.overwrite(moduli.width(i)));
      x.trim();
      if (x < moduli[i])
        write_column(symbols, c, moduli.width(i),
                     (x + natural(moduli.symbol(shift, i))) % moduli[i]);
    }
  }
}

template <integer Int, symbol_for<Int> Symbol>
class range_access {
 public:
  /// The caller's message m is the message m + bound of the codec.
  range_access(shared_codec code, const Int& bound) : code_(std::move(code)), bound_(bound) {
    if (bound_ != 0) shift_ = code_->codeword(to_natural(bound_));
  }

  [[nodiscard]] bool is_shifted() const { return !shift_.empty(); }
  [[nodiscard]] const codec& code() const { return *code_; }

  [[nodiscard]] const cr_codec& cr(const char* purpose) const {
    const auto* found = dynamic_cast<const cr_codec*>(code_.get());
    if (found == nullptr)
      reject({purpose, " needs a CR code: the integers below a size, on coprime moduli"});
    return *found;
  }

  /// Copies `count` columns of received symbols, as words of the unsigned code.
  void read(const Symbol* symbols, std::size_t stride, rows out, std::size_t count) const {
    read_symbols(code_->moduli(), symbols, stride, out, count);
    if (is_shifted()) shift_words(code_->moduli(), shift_.data(), out, count);
  }

  [[nodiscard]] std::vector<limb> read(view<Symbol> word) const {
    require_length("the word", word.size(), code_->length());
    std::vector<limb> out(code_->moduli().height());
    read(word.data(), 1, {out.data(), 1}, 1);
    return out;
  }

  template <std::invocable<const_rows> Use>
  void with_tile(const Symbol* symbols, std::size_t stride, std::size_t count,
                 const Use& use) const {
    if (!is_shifted())
      return detail::with_tile(code_->moduli(), symbols, stride, count, stray::is_wrong, use);
    tile copy(code_->moduli().height());
    read(symbols, stride, copy.all(), count);
    use(copy.all());
  }

  /// Turns a message of the unsigned code into the caller's.
  void finish(Int& message) const {
    if (is_shifted()) message -= bound_;
  }

  [[nodiscard]] decoded<Int> finished(const decoding& got) const {
    decoded<Int> out{to_integer<Int>(got.message), got.errors, got.ambiguous};
    finish(out.message);
    return out;
  }

 private:
  shared_codec code_;
  Int bound_;
  std::vector<limb> shift_;
};

template <library_code Code>
range_access<typename Code::int_type, typename Code::symbol_type> range_of(const Code& code) {
  if constexpr (requires { code.bound(); }) {
    return {access::engine(code), code.bound()};
  } else {
    return {access::engine(code), 0};
  }
}

}  // namespace intcodes::detail
