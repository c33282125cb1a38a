// From residues on one set of moduli to residues on another.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include <intcodes/core/matrix_view.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/crt/conversion.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes {

/// Which integer some residues stand for, when their moduli have the least common multiple M.
enum class representative {
  nonnegative,  ///< the one in [0, M)
  centred,      ///< the one in (-M / 2, M / 2]
};

/// Exact base conversion between two fixed sets of moduli. An immutable value: cheap to copy, and
/// safe to share between threads. From n moduli to m, an integer costs O(n m). For up to 128 moduli
/// of word size on each side, nothing is allocated.
///
/// A residue is taken modulo its modulus. Residues that contradict each other, which takes shared
/// factors, throw std::domain_error. The output must not overlap the input.
///
/// @code
/// const ic::base_converter<> converter({3, 5, 7}, {11, 13});
/// std::vector<std::uint64_t> out(2);
/// converter.convert({1, 0, 2}, out);  // the residues of 100
/// assert(out[0] == 100 % 11 && out[1] == 100 % 13);
/// @endcode
template <integer Symbol = std::uint64_t>
class base_converter {
 public:
  /// Takes any moduli from 2 up. Building the tables costs about as much as a few hundred words.
  base_converter(const std::vector<Symbol>& from, const std::vector<Symbol>& to)
      : state_(detail::share<const state>(detail::to_alphabet(from, "from"),
                                          detail::to_alphabet(to, "to"))) {}
  /// Copies share their tables. There is no move: a converter that was moved from stays whole.
  base_converter(const base_converter&) = default;
  /// The same.
  base_converter& operator=(const base_converter&) = default;

  /// Writes the residues on `to` of the integer that has these on `from`.
  void convert(view<Symbol> residues, std::span<Symbol> out,
               representative range = representative::nonnegative) const {
    detail::with_word<Symbol>(
        state_->from.moduli(), residues, detail::stray::is_reduced, [&](const detail::limb* word) {
          detail::fill_word(state_->to.moduli(), out, [&](detail::limb* converted) {
            state_->engine.convert(word, converted, range == representative::centred);
          });
        });
  }

  /// The same for a batch. Each side has a row for each of its moduli, and a column for each
  /// integer.
  void convert_batch(matrix_view<const Symbol> symbols, matrix_view<Symbol> out,
                     representative range = representative::nonnegative, threads limit = {}) const {
    detail::require_rows(symbols, state_->from.moduli().size(), symbols.columns());
    detail::require_rows(out, state_->to.moduli().size(), symbols.columns());
    state_->engine.convert_batch(detail::source_of_symbols(symbols.data(), symbols.stride()),
                                 detail::sink_of_symbols(out.data(), out.stride()),
                                 symbols.columns(), range == representative::centred, limit);
  }

  /// The same for rows without gaps, as reduce_batch lays them out.
  void convert_batch(view<Symbol> symbols, std::span<Symbol> out,
                     representative range = representative::nonnegative, threads limit = {}) const {
    const std::size_t n = state_->from.moduli().size();
    const std::size_t m = state_->to.moduli().size();
    detail::require_batch(symbols.size(), n, symbols.size() / n);
    detail::require_batch(out.size(), m, symbols.size() / n);
    convert_batch(matrix_view<const Symbol>(symbols, n, symbols.size() / n),
                  matrix_view<Symbol>(out, m, symbols.size() / n), range, limit);
  }

 private:
  struct state {
    state(const detail::alphabet& old_moduli, const detail::alphabet& new_moduli)
        : from(old_moduli), to(new_moduli), engine(from, to, /*with_tables=*/true) {}
    detail::basis from;
    detail::basis to;
    detail::conversion engine;
  };

  std::shared_ptr<const state> state_;
};

/// The residues on `to` of the integers in [0, lcm) that have these residues on `from`, laid out as
/// for reduce_batch. To convert often, or signed integers, keep a base_converter.
template <integer Int, symbol_for<Int> Symbol>
[[nodiscard]] std::vector<Symbol> extend_base_batch(const residue_map<Int, Symbol>& from,
                                                    const residue_map<Int, Symbol>& to,
                                                    view<std::type_identity_t<Symbol>> symbols) {
  const std::size_t total = symbols.size() / from.length();
  detail::require_batch(symbols.size(), from.length(), total);
  constexpr std::size_t repays_tables = 512;  // they cost as much as a few hundred words
  std::vector<Symbol> extended(total * to.length());
  detail::conversion(detail::access::engine(from), detail::access::engine(to),
                     /*with_tables=*/total >= repays_tables)
      .convert_batch(detail::source_of_symbols(symbols.data(), total),
                     detail::sink_of_symbols(extended.data(), total), total, /*centred=*/false, {});
  return extended;
}

/// The same for one integer: a lift and a reduction.
template <integer Int, symbol_for<Int> Symbol>
[[nodiscard]] std::vector<Symbol> extend_base(const residue_map<Int, Symbol>& from,
                                              const residue_map<Int, Symbol>& to,
                                              view<std::type_identity_t<Symbol>> residues) {
  const detail::basis& source = detail::access::engine(from);
  const detail::basis& target = detail::access::engine(to);
  std::vector<Symbol> extended(to.length());
  detail::with_word<Symbol>(
      source.moduli(), residues, detail::stray::is_reduced, [&](const detail::limb* word) {
        detail::fill_word<Symbol>(target.moduli(), extended, [&](detail::limb* converted) {
          detail::conversion(source, target, /*with_tables=*/false)
              .convert(word, converted, /*centred=*/false);
        });
      });
  return extended;
}

}  // namespace intcodes
