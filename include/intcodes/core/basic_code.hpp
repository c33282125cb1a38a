// The members that every code has.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/core/integer_code.hpp>
#include <intcodes/core/matrix_view.hpp>
#include <intcodes/core/search.hpp>
#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/batches.hpp>
#include <intcodes/detail/border/typed_code.hpp>
#include <intcodes/detail/code/batch.hpp>
#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes {

/// The members of every code in the library; it is not used on its own. A code is an immutable
/// value: validated once, cheap to copy, and safe to share between threads. A bad argument throws
/// std::invalid_argument.
template <integer Int, symbol_for<Int> Symbol>
class basic_code {
 public:
  using int_type = Int;        ///< of messages
  using symbol_type = Symbol;  ///< of residues and moduli

  /// Copies share their tables. There is no move: a code that was moved from stays whole.
  basic_code(const basic_code&) = default;
  /// The same.
  basic_code& operator=(const basic_code&) = default;

  /// n, the number of moduli.
  [[nodiscard]] std::size_t length() const { return state_->moduli.size(); }
  /// The moduli, in their given order.
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return state_->moduli; }
  /// K. The messages are the integers in [0, K).
  [[nodiscard]] Int size() const { return detail::to_integer<Int>(code().size()); }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return detail::to_integer<Int>(state_->amplitude); }

  /// A d such that any t errors and f erasures with 2t + f < d are corrected in Hamming mode.
  [[nodiscard]] std::size_t designed_distance() const { return code().designed_distance(); }

  /// The most wrong symbols that are sure to be corrected.
  [[nodiscard]] std::size_t hamming_radius() const { return hamming_radius({}).value_or(0); }
  /// The same beside some erasures; nothing if those alone are not sure to be survived.
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return code().hamming_radius(code().moduli().checked("erased", erased));
  }

  /// The greatest weight of wrong symbols that is sure to be corrected.
  [[nodiscard]] Int weighted_radius() const {
    return weighted_radius({}).value_or(detail::constant<Int>(1));
  }
  /// The same beside some erasures; nothing if those alone are not sure to be survived.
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
  /// The same, as a new vector.
  [[nodiscard]] std::vector<Symbol> encode(const Int& message) const {
    std::vector<Symbol> word(length());
    encode(message, word);
    return word;
  }

  /// The message and the wrong positions, or why they cannot be had. The symbols at `erased` are
  /// ignored. One in (-q, 0) is a centred residue, and any other outside [0, q) counts as wrong.
  /// The answer is checked against the word before it is returned. The result is true on success.
  result<decoded<Int>> decode(view<Symbol> word, const positions& erased = {},
                              decode_mode mode = decode_mode::automatic) const {
    result<decoded<Int>> got(std::in_place);
    if (const auto failed = decode_into(word, *got, erased, mode)) got = detail::explain(*failed);
    return got;
  }

  /// The same into `out`, reusing its storage. Returns nothing on success, else the reason. So,
  /// unlike that of decode, its result is true on failure: `if (auto why = code.decode_into(...))`.
  [[nodiscard]] INTCODES_ALWAYS_INLINE std::optional<failure_reason> decode_into(
      view<Symbol> word, decoded<Int>& out, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    return detail::decode_word<Symbol>(
        code(), word, out, erased, mode,
        [](Int& x, detail::limbs value) { detail::assign(x, value); });
  }

  /// Encodes many messages. symbols[i * messages.size() + b] is symbol i of word b.
  void encode_batch(view<Int> messages, std::span<Symbol> symbols, threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::encode_batch(tiles(), detail::source_of_numbers<Int>(messages),
                         detail::sink_of_symbols(symbols.data(), messages.size()), limit);
  }

  /// Decodes many words that share their erasures, as decode would one by one. A damaged word is
  /// corrected or reported, and does not hold up the others. Clean words and rows that are wrong
  /// throughout take the batch kernels, in the codes that have them. So do scattered single errors,
  /// in a CR code of up to 256 moduli below 2^64. Any other damaged word costs a decode.
  batch_report decode_batch(view<Symbol> symbols, std::span<Int> messages,
                            const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                            threads limit = {}) const {
    batch_report report;
    decode_batch_into(symbols, messages, report, erased, mode, limit);
    return report;
  }

  /// The same into `report`, reusing its storage. That spares an allocation for each corrected
  /// word.
  void decode_batch_into(view<Symbol> symbols, std::span<Int> messages, batch_report& report,
                         const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                         threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::decode_batch(tiles(), {}, detail::source_of_symbols(symbols.data(), messages.size()),
                         detail::sink_of_numbers(messages), erased, mode, limit, report);
  }

  /// The limbs that a message needs. Limbs are words of 64 bits, the least significant first.
  [[nodiscard]] std::size_t limb_count() const { return (code().size() - 1).size(); }

  /// encode, for the message with these limbs, which may be any number.
  void encode_limbs(view<std::uint64_t> message, std::span<Symbol> word) const {
    const detail::limbs value = detail::trimmed(message);
    if (std::is_gteq(detail::compare(value, code().size())))
      detail::below("message", detail::natural(value), code().size());
    detail::fill_word(code().moduli(), word, [&](detail::limb* out) { code().encode(value, out); });
  }

  /// decode, into at least limb_count() limbs, which the result refers to. A failure leaves them
  /// alone.
  result<decoded<std::span<std::uint64_t>>> decode_limbs(
      view<Symbol> word, std::span<std::uint64_t> message, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    if (message.size() < code().message_limb_count() && message.size() < limb_count())
      detail::reject_room(message.size(), limb_count());
    decoded<std::span<std::uint64_t>> got{message, {}};
    const auto store = [](std::span<std::uint64_t> x, detail::limbs value) {
      detail::copy_padded(value, x);
    };
    if (const auto failed = detail::decode_word<Symbol>(code(), word, got, erased, mode, store))
      return detail::explain(*failed);
    return got;
  }

  /// encode_batch on limbs. `messages` has a row for each word, and `symbols` one for each
  /// position.
  void encode_limbs_batch(matrix_view<const std::uint64_t> messages, matrix_view<Symbol> symbols,
                          threads limit = {}) const {
    detail::require_rows(symbols, length(), messages.rows());
    detail::encode_batch(tiles(), detail::source_of_limbs(messages),
                         detail::sink_of_symbols(symbols.data(), symbols.stride()), limit);
  }

  /// decode_batch on limbs. A row of `messages` has at least limb_count() limbs.
  batch_report decode_limbs_batch(matrix_view<const Symbol> symbols,
                                  matrix_view<std::uint64_t> messages, const positions& erased = {},
                                  decode_mode mode = decode_mode::automatic,
                                  threads limit = {}) const {
    detail::require_rows(symbols, length(), messages.rows());
    batch_report report;
    detail::decode_batch(tiles(), {}, detail::source_of_symbols(symbols.data(), symbols.stride()),
                         detail::sink_of_limbs(messages, limb_count()), erased, mode, limit,
                         report);
    return report;
  }

 protected:
  /// \cond
  /// Without `jobs` it is a CR code, whose members each name the job that they need. So a program
  /// that only encodes and decodes words compiles no batches and no analysis.
  explicit basic_code(detail::shared_codec engine, const detail::code_jobs* jobs = nullptr)
      : state_(detail::share<const state>(std::move(engine))),
        code_(state_->engine.get()),
        jobs_(jobs) {}
  ~basic_code() = default;

  [[nodiscard]] const std::shared_ptr<const detail::codec>& engine() const {
    return state_->engine;
  }
  [[nodiscard]] const detail::codec& code() const { return *code_; }
  [[nodiscard]] const detail::code_jobs* jobs() const { return jobs_; }
  [[nodiscard]] const detail::tile_codec& tiles() const {
    return jobs_ != nullptr ? jobs_->tiles(code()) : detail::cr_tiles(code());
  }
  /// \endcond

 private:
  friend struct detail::access;

  using state = detail::typed_code<Int, Symbol>;

  std::shared_ptr<const state> state_;
  const detail::codec* code_;  // state_->engine, one load nearer
  const detail::code_jobs* jobs_;
};

}  // namespace intcodes
