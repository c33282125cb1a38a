// From residues on one set of moduli to residues on another.
#pragma once

#include <type_traits>
#include <vector>

#include <intcodes/core/residue_map.hpp>

namespace intcodes {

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
