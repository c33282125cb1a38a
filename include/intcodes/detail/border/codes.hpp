// From any integer_code to the codec and the structure that the algorithms work on.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/families/table/codec.hpp>
#include <intcodes/core/integer_code.hpp>

namespace intcodes::detail {

/// The optional member through which a code offers its own knowledge.
template <class Code>
concept knows_itself = requires(const Code& code) {
  access::handle(code);
};

template <integer_code Code>
using size_type_of = std::remove_cvref_t<decltype(std::declval<const Code&>().size())>;

/// The type of weights and messages in results. For a user's type, N need not fit size()'s type.
template <integer_code Code>
using int_of = std::conditional_t<knows_itself<Code>, size_type_of<Code>, default_int>;

template <integer_code Code>
using symbol_of =
    entry_of<decltype(std::declval<const Code&>().encode(std::declval<const Code&>().size()))>;

template <integer_list List>
std::vector<entry_of<List>> to_vector(const List& list) {
  return {std::begin(list), std::end(list)};
}

/// A user's type, as a codec. Every word that it encodes is checked.
template <integer_code Code>
class user_codec final : public table_codec {
 public:
  explicit user_codec(std::shared_ptr<const Code> code)
      : table_codec(to_alphabet(to_vector(code->moduli())),
                    checked_natural("size()", code->size(), 1)),
        code_(std::move(code)) {}

  void encode(limbs message, limb* word) const override {
    const auto symbols = to_vector(code_->encode(to_integer<size_type_of<Code>>(message)));
    require_length("the result of encode", symbols.size(), length());
    read_symbols(moduli(), symbols.data(), 1, {word, 1}, 1, stray::is_invalid);
    for (std::size_t i = 0; i < length(); ++i) {
      if (std::is_lt(compare(moduli().symbol(word, i), moduli().modulus(i)))) continue;
      checked_below(sentence({"symbol ", i, " of encode(", message, ")"}), symbols[i], moduli()[i]);
    }
  }

 private:
  std::shared_ptr<const Code> code_;
};

/// A handle that may refer to `code`, and must not outlive it.
template <integer_code Code>
code_handle borrow(const Code& code) {
  if constexpr (knows_itself<Code>) {
    return access::handle(code);
  } else {
    const std::shared_ptr<const Code> unowned(std::shared_ptr<void>(), &code);
    return make_handle<table_structure>(std::make_shared<user_codec<Code>>(unowned));
  }
}

/// A handle that owns what it needs.
template <integer_code Code>
code_handle keep(const Code& code) {
  if constexpr (knows_itself<Code>) {
    return access::handle(code);
  } else {
    return make_handle<table_structure>(
        std::make_shared<user_codec<Code>>(std::make_shared<const Code>(code)));
  }
}

/// One search on one code.
class inquiry {
 public:
  template <integer_code Code>
  inquiry(const Code& code, const search_options& options)
      : budget_(options), structure_(borrow(code).analyse(budget_)) {}

  structure* operator->() { return structure_.get(); }
  structure& operator*() { return *structure_; }

 private:
  search budget_;
  std::unique_ptr<structure> structure_;
};

}  // namespace intcodes::detail
