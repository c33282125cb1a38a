// The members that every code has.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/core/integer_code.hpp>
#include <intcodes/core/search.hpp>
#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/batches.hpp>
#include <intcodes/detail/code/batch.hpp>

namespace intcodes {

/// The members of every code in the library; it is not used on its own. A code is an immutable
/// value: validated once, cheap to copy, and safe to share between threads. A bad argument throws
/// std::invalid_argument.
template <integer Int, symbol_for<Int> Symbol>
class basic_code {
 public:
  using int_type = Int;
  using symbol_type = Symbol;

  // No move operations: a code that was moved from stays whole.
  basic_code(const basic_code&) = default;
  basic_code& operator=(const basic_code&) = default;

  [[nodiscard]] std::size_t length() const { return state_->moduli.size(); }
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return state_->moduli; }
  /// K. The messages are the integers in [0, K).
  [[nodiscard]] Int size() const { return detail::to_integer<Int>(code().size()); }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return detail::to_integer<Int>(state_->amplitude); }

  /// A d such that any t errors and f erasures with 2t + f < d are corrected in Hamming mode.
  [[nodiscard]] std::size_t designed_distance() const { return code().designed_distance(); }

  /// The most wrong symbols that are sure to be corrected, and the same beside some erasures
  /// (nothing if those alone are not sure to be survived).
  [[nodiscard]] std::size_t hamming_radius() const { return hamming_radius({}).value_or(0); }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return code().hamming_radius(code().moduli().checked("erased", erased));
  }

  /// The same for the weight of the wrong symbols.
  [[nodiscard]] Int weighted_radius() const { return weighted_radius({}).value_or(1); }
  [[nodiscard]] std::optional<Int> weighted_radius(const positions& erased) const {
    const auto radius = code().weighted_radius(code().moduli().checked("erased", erased));
    if (!radius) return std::nullopt;
    return detail::to_integer<Int>(*radius);
  }

  /// The codeword of a message in [0, K).
  void encode(const Int& message, std::span<Symbol> word) const {
    const detail::magnitude<Int> value(message);
    if (detail::is_negative(message) ||
        std::is_gteq(detail::compare(value.view(), code().size()))) {
      detail::checked_below("message", message, code().size());
    }
    detail::fill_word(code().moduli(), word,
                      [&](detail::limb* out) { code().encode(value.view(), out); });
  }
  [[nodiscard]] std::vector<Symbol> encode(const Int& message) const {
    std::vector<Symbol> word(length());
    encode(message, word);
    return word;
  }

  /// The message and the wrong positions, or why they cannot be had. The symbols at `erased` are
  /// ignored. One in (-q, 0) is a centred residue, and any other outside [0, q) counts as wrong.
  /// The answer is checked against the word before it is returned.
  result<decoded<Int>> decode(view<Symbol> word, const positions& erased = {},
                              decode_mode mode = decode_mode::automatic) const {
    result<decoded<Int>> got(std::in_place);
    if (const auto failed = decode_into(word, *got, erased, mode)) got = detail::explain(*failed);
    return got;
  }

  /// The same into `out`, reusing its storage. Returns nothing on success, else the reason.
  [[nodiscard, gnu::always_inline]] std::optional<failure_reason> decode_into(
      view<Symbol> word, decoded<Int>& out, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    std::array<detail::limb, 160> storage;
    detail::decoding got;
    got.message.borrow(storage);
    const detail::decode_status failed = detail::with_word<Symbol>(
        code().moduli(), word, detail::stray::is_wrong, [&](const detail::limb* received) {
          if (erased.empty()) return code().decode(received, erased, mode, got);
          return code().decode(received, code().moduli().checked("erased", erased), mode, got);
        });
    if (failed) return *failed;
    detail::assign(out.message, got.message.view());
    if (out.errors != got.errors) out.errors.swap(got.errors);
    out.ambiguous = got.ambiguous;
    return std::nullopt;
  }

  /// Encodes many messages. symbols[i * messages.size() + b] is symbol i of word b.
  void encode_batch(view<Int> messages, std::span<Symbol> symbols, threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::encode_batch(code(), detail::source_of_numbers<Int>(messages),
                         detail::sink_of_symbols(symbols.data(), messages.size()), limit);
  }

  /// Decodes many words that share their erasures, as decode would one by one. Clean words take the
  /// batch kernels. A damaged word is corrected or reported, and does not hold up the others.
  batch_report decode_batch(view<Symbol> symbols, std::span<Int> messages,
                            const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                            threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    return detail::decode_batch(code(), {},
                                detail::source_of_symbols(symbols.data(), messages.size()),
                                detail::sink_of_numbers(messages), erased, mode, limit);
  }

 protected:
  explicit basic_code(std::shared_ptr<const detail::codec> engine)
      : state_(std::make_shared<const state>(std::move(engine))), code_(state_->engine.get()) {}
  ~basic_code() = default;

  [[nodiscard]] const std::shared_ptr<const detail::codec>& engine() const {
    return state_->engine;
  }
  /// The codec, as the type that the derived class made.
  template <class Codec = detail::codec>
  [[nodiscard]] const Codec& code() const {
    return static_cast<const Codec&>(*code_);
  }

 private:
  friend struct detail::access;

  struct state {
    explicit state(std::shared_ptr<const detail::codec> made)
        : engine(std::move(made)),
          moduli(detail::to_moduli<Symbol>(engine->moduli())),
          amplitude(engine->moduli().weight(engine->moduli().all())) {
      detail::require_fit<Int>("the product of the moduli", amplitude, "Int");
    }
    std::shared_ptr<const detail::codec> engine;
    std::vector<Symbol> moduli;
    detail::natural amplitude;
  };

  std::shared_ptr<const state> state_;
  const detail::codec* code_;
};

}  // namespace intcodes
