// Syndromes of CR codes, and base extension.
#pragma once

#include <type_traits>
#include <vector>

#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/border/signed_codes.hpp>

namespace intcodes {

/// Whether a word is in the code. It corrects nothing; for a CR code it costs one lift.
template <detail::library_code Code>
[[nodiscard]] bool is_codeword(const Code& code, view<typename Code::symbol_type> word) {
  return code.decode(word, {}, decode_mode::detect_only).has_value();
}

/// floor(R / K), where R is the lift of the word. It is 0 exactly for codewords, and has only
/// log(N / K) bits. Needs a CR code, and each symbol below its modulus. One lift and one division.
template <detail::library_code Code>
[[nodiscard]] typename Code::int_type syndrome(const Code& code,
                                               view<typename Code::symbol_type> word) {
  const auto range = detail::range_of(code);
  const detail::cr_codec& cr = range.cr("a syndrome");
  detail::natural lifted;
  if (cr.map().lift(range.read(word).data(), lifted) != detail::lift_status::exact) {
    detail::reject({"a symbol is not below its modulus, which a syndrome cannot show; use decode"});
  }
  return detail::to_integer<typename Code::int_type>(lifted / cr.size());
}

/// The error word, from the syndrome alone: subtract it from the received word, symbol by symbol,
/// to get the codeword. The syndrome places the error's lift in a window of 2K - 1 integers, so
/// this corrects what CR(q, 2K - 1) does; in particular, errors of weight e with 2 e^2 (K - 1) < N.
/// Costs one decode.
template <detail::library_code Code>
result<decoded<std::vector<typename Code::symbol_type>>> decode_syndrome(
    const Code& code, const typename Code::int_type& value) {
  using namespace detail;
  using word = std::vector<typename Code::symbol_type>;
  const auto range = range_of(code);
  const cr_codec& cr = range.cr("a syndrome");
  const natural& amplitude = cr.map().product();
  const natural quotient = checked_below("the syndrome", value, divide_up(amplitude, cr.size()));
  if (quotient.is_zero()) return decoded<word>{word(cr.length()), {}};
  const natural top = (quotient + 1) * cr.size() - 1;
  const cr_codec wider(cr.shared_map(), std::min(cr.size() * 2 - 1, amplitude));
  decoding got;
  if (wider.decode(cr.map().residues(top).data(), {}, decode_mode::automatic, got) ||
      got.errors.empty()) {
    return explain(failure_reason::too_many_errors);
  }
  const natural error = subtract_mod(top % amplitude, got.message, amplitude);
  return decoded<word>{
      to_symbols<typename Code::symbol_type>(cr.moduli(), cr.map().residues(error).data()),
      got.errors, got.ambiguous};
}

/// The residues on `to` of the integer in [0, lcm) that has these residues on `from`. One lift and
/// one reduction; for a signed integer, write to.reduce(from.lift_signed(residues)).
template <integer Int, symbol_for<Int> Symbol>
[[nodiscard]] std::vector<Symbol> extend_base(const residue_map<Int, Symbol>& from,
                                              const residue_map<Int, Symbol>& to,
                                              view<std::type_identity_t<Symbol>> residues) {
  return to.reduce(from.lift(residues));
}

/// The same for a batch, laid out as for reduce_batch.
template <integer Int, symbol_for<Int> Symbol>
[[nodiscard]] std::vector<Symbol> extend_base_batch(const residue_map<Int, Symbol>& from,
                                                    const residue_map<Int, Symbol>& to,
                                                    view<std::type_identity_t<Symbol>> symbols) {
  std::vector<Int> xs(symbols.size() / from.length());
  std::vector<Symbol> extended(xs.size() * to.length());
  from.lift_batch(symbols, xs);
  to.reduce_batch(xs, extended);
  return extended;
}

}  // namespace intcodes
