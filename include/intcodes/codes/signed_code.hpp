// Residues of signed integers.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <optional>
#include <span>
#include <vector>

#include <intcodes/codes/residue_code.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/border/signed_codes.hpp>
#include <intcodes/detail/border/signed_limbs.hpp>

namespace intcodes {

/// The residues of the integers in [-bound, bound], as a computation modulo each q_i gives them.
/// It corrects what the residue_code of size 2 bound + 1 does, at the same cost. It has every
/// member of basic_code but size(), and every decoder for CR codes takes it.
///
/// Its messages do not start at 0, so it is no integer_code: analyse unsigned_code(), which has the
/// same distances and helper sets.
///
/// @code
/// const ic::signed_code<> code({101, 103, 107, 109}, /*bound=*/5000);
/// auto word = code.encode(-42);
/// word[1] = 0;
/// assert(code.decode(word)->message == -42);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
requires detail::has_sign<Int>
class signed_code {
 public:
  using int_type = Int;        ///< of messages
  using symbol_type = Symbol;  ///< of residues and moduli

  /// Needs 2 bound < lcm(moduli).
  signed_code(const std::vector<Symbol>& moduli, const Int& bound)
      : map_(moduli),
        code_(moduli, detail::signed_size(detail::access::engine(map_), bound)),
        bound_(bound),
        shift_(*engine(), detail::to_natural(bound)) {}
  /// Copies share their tables. There is no move: a code that was moved from stays whole.
  signed_code(const signed_code&) = default;
  /// The same.
  signed_code& operator=(const signed_code&) = default;

  /// n, the number of moduli.
  [[nodiscard]] std::size_t length() const { return code_.length(); }
  /// The moduli, in their given order.
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return code_.moduli(); }
  /// The largest absolute value of a message.
  [[nodiscard]] Int bound() const { return bound_; }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return code_.amplitude(); }
  /// The code of the messages plus `bound`.
  [[nodiscard]] residue_code<Int, Symbol> unsigned_code() const { return code_; }

  /// As basic_code::designed_distance.
  [[nodiscard]] std::size_t designed_distance() const { return code_.designed_distance(); }
  /// As basic_code::hamming_radius.
  [[nodiscard]] std::size_t hamming_radius() const { return code_.hamming_radius(); }
  /// The same beside some erasures.
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return code_.hamming_radius(erased);
  }
  /// As basic_code::weighted_radius.
  [[nodiscard]] Int weighted_radius() const { return code_.weighted_radius(); }
  /// The same beside some erasures.
  [[nodiscard]] std::optional<Int> weighted_radius(const positions& erased) const {
    return code_.weighted_radius(erased);
  }

  /// The residues of a message within the bound. Costs one reduction.
  void encode(const Int& message, std::span<Symbol> word) const {
    if (std::is_gt(detail::compare(detail::magnitude<Int>(message).view(), shift_.bound)))
      detail::reject_beyond(detail::to_bigint(message), shift_.bound);
    map_.reduce(message, word);
  }
  /// The same, as a new vector.
  [[nodiscard]] std::vector<Symbol> encode(const Int& message) const {
    std::vector<Symbol> word(length());
    encode(message, word);
    return word;
  }

  /// As basic_code::decode: true on success.
  result<decoded<Int>> decode(view<Symbol> word, const positions& erased = {},
                              decode_mode mode = decode_mode::automatic) const {
    result<decoded<Int>> got(std::in_place);
    if (const auto failed = decode_into(word, *got, erased, mode)) got = detail::explain(*failed);
    return got;
  }

  /// As basic_code::decode_into: true on failure.
  [[nodiscard]] std::optional<failure_reason> decode_into(
      view<Symbol> word, decoded<Int>& out, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    return detail::decode_signed<Symbol>(*engine(), shift_, word, erased, mode, out,
                                         [](const detail::bigint& value, Int& x) {
                                           detail::assign(x, value.abs().view());
                                           if (value.negative()) detail::negate(x);
                                         });
  }

  /// As basic_code::encode_batch.
  void encode_batch(view<Int> messages, std::span<Symbol> symbols, threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::reduce_batch(detail::access::engine(map_), detail::source_of_numbers<Int>(messages),
                         &shift_.bound, detail::sink_of_symbols(symbols.data(), messages.size()),
                         limit);
  }

  /// As basic_code::decode_batch.
  batch_report decode_batch(view<Symbol> symbols, std::span<Int> messages,
                            const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                            threads limit = {}) const {
    batch_report report;
    decode_batch_into(symbols, messages, report, erased, mode, limit);
    return report;
  }

  /// As basic_code::decode_batch_into.
  void decode_batch_into(view<Symbol> symbols, std::span<Int> messages, batch_report& report,
                         const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                         threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::decode_batch(detail::borrow(code_).tiles(), shift_,
                         detail::source_of_symbols(symbols.data(), messages.size()),
                         detail::sink_of_numbers(messages), erased, mode, limit, report);
  }

  /// The limbs that a message needs. Limbs are words of 64 bits, the least significant first, in
  /// two's complement: the top bit of the last limb is the sign.
  [[nodiscard]] std::size_t limb_count() const { return detail::signed_limb_count(shift_.bound); }

  /// encode, for the message with these limbs in two's complement, which may be any number.
  void encode_limbs(view<std::uint64_t> message, std::span<Symbol> word) const {
    detail::encode_signed(detail::access::engine(map_), shift_.bound,
                          detail::from_twos_complement(message), word);
  }

  /// decode, into at least limb_count() limbs, which the result refers to. The sign extends through
  /// all of them. A failure leaves them alone.
  result<decoded<std::span<std::uint64_t>>> decode_limbs(
      view<Symbol> word, std::span<std::uint64_t> message, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    if (message.size() < limb_count()) detail::reject_room(message.size(), limb_count());
    decoded<std::span<std::uint64_t>> got{message, {}};
    if (const auto failed = detail::decode_signed<Symbol>(*engine(), shift_, word, erased, mode,
                                                          got, detail::to_twos_complement))
      return detail::explain(*failed);
    return got;
  }

  /// As basic_code::encode_limbs_batch, with each row of `messages` in two's complement.
  void encode_limbs_batch(matrix_view<const std::uint64_t> messages, matrix_view<Symbol> symbols,
                          threads limit = {}) const {
    detail::require_rows(symbols, length(), messages.rows());
    detail::reduce_batch(detail::access::engine(map_), detail::source_of_signed_limbs(messages),
                         &shift_.bound, detail::sink_of_symbols(symbols.data(), symbols.stride()),
                         limit);
  }

  /// As basic_code::decode_limbs_batch, with each row of `messages` in two's complement.
  batch_report decode_limbs_batch(matrix_view<const Symbol> symbols,
                                  matrix_view<std::uint64_t> messages, const positions& erased = {},
                                  decode_mode mode = decode_mode::automatic,
                                  threads limit = {}) const {
    detail::require_rows(symbols, length(), messages.rows());
    batch_report report;
    detail::decode_batch(detail::borrow(code_).tiles(), shift_,
                         detail::source_of_symbols(symbols.data(), symbols.stride()),
                         detail::sink_of_signed_limbs(messages, limb_count()), erased, mode, limit,
                         report);
    return report;
  }

 private:
  friend struct detail::access;
  [[nodiscard]] const detail::shared_codec& engine() const { return detail::access::engine(code_); }

  residue_map<Int, Symbol> map_;
  residue_code<Int, Symbol> code_;
  Int bound_;
  detail::message_shift shift_;
};

}  // namespace intcodes
