// Residues of signed integers.
#pragma once

#include <span>
#include <vector>

#include <intcodes/codes/residue_code.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/border/signed_codes.hpp>

namespace intcodes {

/// The residues of the integers in [-bound, bound], as a computation modulo each q_i gives them.
/// It corrects what the residue_code of size 2 bound + 1 does, at the same cost, and every decoder
/// for CR codes takes it. Its messages do not start at 0, so it is no integer_code: analyse
/// unsigned_code(), which has the same distances and helper sets.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
requires detail::has_sign<Int>
class signed_code {
 public:
  using int_type = Int;        ///< of messages
  using symbol_type = Symbol;  ///< of residues and moduli

  /// Needs 2 bound < lcm(moduli).
  signed_code(const std::vector<Symbol>& moduli, const Int& bound)
      : map_(moduli),
        code_(moduli, size_for(bound)),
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
  /// The code of the messages plus `bound`. Ask it for the radii.
  [[nodiscard]] residue_code<Int, Symbol> unsigned_code() const { return code_; }

  /// The residues of a message within the bound.
  [[nodiscard]] std::vector<Symbol> encode(const Int& message) const {
    require_message(message);
    return map_.reduce(message);
  }

  /// As basic_code::encode_batch.
  void encode_batch(view<Int> messages, std::span<Symbol> symbols, threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    detail::reduce_batch(detail::access::engine(map_), detail::source_of_numbers<Int>(messages),
                         &shift_.bound, detail::sink_of_symbols(symbols.data(), messages.size()),
                         limit);
  }

  /// As basic_code::decode.
  result<decoded<Int>> decode(view<Symbol> word, const positions& erased = {},
                              decode_mode mode = decode_mode::automatic) const {
    const detail::codec& code = *engine();
    detail::decoding got;
    const auto failed = code.decode(detail::read_word<Symbol>(code, shift_, word).data(),
                                    code.moduli().checked("erased", erased), mode, got);
    if (failed) return detail::explain(*failed);
    return detail::to_decoded<Int>(shift_, got);
  }

  /// As basic_code::decode_batch.
  batch_report decode_batch(view<Symbol> symbols, std::span<Int> messages,
                            const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                            threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), messages.size());
    batch_report report;
    detail::decode_batch(*engine(), shift_,
                         detail::source_of_symbols(symbols.data(), messages.size()),
                         detail::sink_of_numbers(messages), erased, mode, limit, report);
    return report;
  }

 private:
  friend struct detail::access;
  [[nodiscard]] const detail::shared_codec& engine() const { return detail::access::engine(code_); }

  [[nodiscard]] Int size_for(const Int& bound) const {
    const detail::natural size = detail::checked_natural("bound", bound) * 2 + 1;
    const detail::natural& period = detail::access::engine(map_).lcm();
    if (size > period)
      detail::reject({"bound = ", size >> 1, " is not below half of ", period,
                      ", the least common multiple of the moduli"});
    return detail::to_integer<Int>(size);
  }

  void require_message(const Int& message) const {
    if (std::is_lteq(detail::compare(detail::magnitude<Int>(message).view(), shift_.bound))) return;
    detail::reject_beyond(detail::to_bigint(message), shift_.bound);
  }

  residue_map<Int, Symbol> map_;
  residue_code<Int, Symbol> code_;
  Int bound_;
  detail::message_shift shift_;
};

}  // namespace intcodes
