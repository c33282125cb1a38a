// The residue map: an integer to its residues, and back.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <intcodes/core/convert.hpp>
#include <intcodes/core/matrix_view.hpp>
#include <intcodes/core/threads.hpp>
#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/batches.hpp>
#include <intcodes/detail/crt/batch.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes {

/// The map x -> (x mod q_0, ..., x mod q_(n-1)), which is called reducing, and its inverse by the
/// Chinese remainder theorem, which is called lifting. An immutable value: cheap to copy, and safe
/// to share between threads.
///
/// For moduli below 2^64, one reduction or lift takes O(n^2) time with a small constant while n is
/// below some hundreds. Beyond that it takes O(M(n) log n), where M(n) is the cost of a product of
/// n words. An integer of L words more than the product of the moduli takes O(n L) more to reduce.
///
/// Up to 64 moduli, nothing is allocated once the outputs have room, apart from one table that the
/// map builds if it is given several integers longer than that product. On some hundreds of
/// moduli or more, the tables for each direction are built when it is first used. On thousands, a
/// value that is near 0 or near the product of the moduli is lifted in time O(n) for each word of
/// its distance from there.
///
/// @code
/// const ic::residue_map<> map({101, 103, 107});
/// const std::vector<std::uint64_t> residues = map.reduce(1000);
/// assert((residues == std::vector<std::uint64_t>{91, 73, 37}));
/// assert(map.lift(residues) == 1000);
/// assert(map.lift_signed(map.reduce(-5)) == -5);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class residue_map {
 public:
  using int_type = Int;        ///< of the integers
  using symbol_type = Symbol;  ///< of residues and moduli

  /// Takes any moduli from 2 up, coprime or not, whose product fits Int.
  explicit residue_map(std::vector<Symbol> moduli)
      : state_(detail::share<const state>(std::move(moduli))) {}
  /// Copies share their tables. There is no move: a map that was moved from stays whole.
  residue_map(const residue_map&) = default;
  /// The same.
  residue_map& operator=(const residue_map&) = default;

  /// n, the number of moduli.
  [[nodiscard]] std::size_t length() const { return state_->moduli.size(); }
  /// The moduli, in their given order.
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return state_->moduli; }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return detail::to_integer<Int>(engine().product()); }
  /// The period of the map. It is N exactly when the moduli are pairwise coprime.
  [[nodiscard]] Int lcm() const { return detail::to_integer<Int>(engine().lcm()); }

  /// Writes the residues of any x, negative or large, each in [0, q_i).
  void reduce(const Int& x, std::span<Symbol> residues) const {
    detail::fill_word(engine().moduli(), residues,
                      [&](detail::limb* word) { reduce_any(x, word); });
  }
  /// The same, as a new vector.
  [[nodiscard]] std::vector<Symbol> reduce(const Int& x) const {
    std::vector<Symbol> residues(length());
    reduce(x, residues);
    return residues;
  }

  /// Takes a built-in negative number as it is; it would wrap on its way into an unsigned Int.
  template <std::signed_integral Signed>
  requires detail::has_no_sign<Int>
  void reduce(Signed x, std::span<Symbol> residues) const {
    detail::fill_word(engine().moduli(), residues,
                      [&](detail::limb* word) { reduce_any(x, word); });
  }
  /// The same, as a new vector.
  template <std::signed_integral Signed>
  requires detail::has_no_sign<Int>
  [[nodiscard]] std::vector<Symbol> reduce(Signed x) const {
    std::vector<Symbol> residues(length());
    reduce(x, residues);
    return residues;
  }

  /// Sets x to the integer in [0, lcm) with these residues, each taken modulo its modulus. If the
  /// residues contradict each other, which takes shared factors, returns false and leaves x alone.
  [[nodiscard]] bool try_lift(view<Symbol> residues, Int& x) const {
    if constexpr (std::same_as<Symbol, detail::limb>) {
      const detail::short_lift& unrolled = engine().unrolled_lift();
      detail::limb value[detail::short_lift::max_moduli];
      if (unrolled(residues.data(), residues.size(), value)) {
        detail::assign(x, {value, unrolled.height});
        return true;
      }
    }
    return try_any_lift(residues, x);
  }

  /// The same, but a contradiction throws std::domain_error.
  void lift(view<Symbol> residues, Int& x) const {
    if (!try_lift(residues, x)) detail::reject_contradiction("the residues");
  }
  /// The same, as a new integer.
  [[nodiscard]] Int lift(view<Symbol> residues) const {
    Int x{};
    lift(residues, x);
    return x;
  }

  /// The centred lift, in (-lcm / 2, lcm / 2].
  void lift_signed(view<Symbol> residues, Int& x) const requires detail::has_sign<Int> {
    detail::natural value;
    const bool solved = lift_into(residues, value.overwrite(engine().lift_limb_count()).data());
    if (!solved) detail::reject_contradiction("the residues");
    value.trim();
    const detail::natural below = engine().lcm() - value;
    detail::assign(x, below < value ? below : value);
    if (below < value) detail::negate(x);
  }
  /// The same, as a new integer.
  [[nodiscard]] Int lift_signed(view<Symbol> residues) const requires detail::has_sign<Int> {
    Int x{};
    lift_signed(residues, x);
    return x;
  }

  /// Reduces many integers. symbols[i * xs.size() + b] is xs[b] mod q_i: row i is what node i
  /// holds.
  void reduce_batch(view<Int> xs, std::span<Symbol> symbols, threads limit = {}) const {
    detail::require_batch(symbols.size(), length(), xs.size());
    detail::reduce_batch(engine(), detail::source_of_numbers<Int>(xs), nullptr,
                         detail::sink_of_symbols(symbols.data(), xs.size()), limit);
  }

  /// The inverse of reduce_batch. A contradiction throws std::domain_error, naming the word.
  void lift_batch(view<Symbol> symbols, std::span<Int> xs, threads limit = {}) const {
    lift_all(symbols, xs, /*centred=*/false, limit);
  }

  /// lift_batch, centred as lift_signed is.
  void lift_signed_batch(view<Symbol> symbols, std::span<Int> xs,
                         threads limit = {}) const requires detail::has_sign<Int> {
    lift_all(symbols, xs, /*centred=*/true, limit);
  }

  /// The limbs that a lift needs. Limbs are words of 64 bits, the least significant first, as in
  /// GMP.
  [[nodiscard]] std::size_t limb_count() const { return engine().lift_limb_count(); }

  /// reduce, for the nonnegative integer with these limbs, which may be any number.
  void reduce_limbs(view<std::uint64_t> x, std::span<Symbol> residues) const {
    detail::fill_word(engine().moduli(), residues,
                      [&](detail::limb* word) { engine().reduce(detail::trimmed(x), word); });
  }

  /// lift, into at least limb_count() limbs. Those that the value does not need are set to 0.
  void lift_limbs(view<Symbol> residues, std::span<std::uint64_t> x) const {
    if constexpr (std::same_as<Symbol, detail::limb>) {
      const detail::short_lift& unrolled = engine().unrolled_lift();
      if (x.size() == unrolled.height && unrolled(residues.data(), residues.size(), x.data()))
        return;
    }
    if (x.size() != limb_count()) [[unlikely]] {
      if (x.size() < limb_count()) detail::reject_room(x.size(), limb_count());
      std::fill(x.data() + limb_count(), x.data() + x.size(), 0);
    }
    if (!lift_into(residues, x.data())) detail::reject_contradiction("the residues");
  }

  /// reduce_batch on limbs. `xs` has a row for each integer, and `symbols` one for each modulus.
  void reduce_limbs_batch(matrix_view<const std::uint64_t> xs, matrix_view<Symbol> symbols,
                          threads limit = {}) const {
    detail::require_rows(symbols, length(), xs.rows());
    detail::reduce_batch(engine(), detail::source_of_limbs(xs), nullptr,
                         detail::sink_of_symbols(symbols.data(), symbols.stride()), limit);
  }

  /// Its inverse. A row of `xs` has at least limb_count() limbs.
  void lift_limbs_batch(matrix_view<const Symbol> symbols, matrix_view<std::uint64_t> xs,
                        threads limit = {}) const {
    detail::require_rows(symbols, length(), xs.rows());
    detail::lift_batch(engine(), detail::source_of_symbols(symbols.data(), symbols.stride()),
                       detail::sink_of_limbs(xs, limb_count()), /*centred=*/false, limit);
  }

 private:
  friend struct detail::access;

  struct state {
    explicit state(std::vector<Symbol> list)
        : moduli(std::move(list)), engine(detail::to_alphabet(moduli)) {
      detail::require_fit<Int>("the product of the moduli", engine.product(), "Int");
    }
    std::vector<Symbol> moduli;
    detail::basis engine;
  };

  [[nodiscard]] const detail::basis& engine() const { return state_->engine; }

  template <integer T>
  void reduce_any(const T& x, detail::limb* word) const {
    engine().reduce(detail::magnitude<T>(x).view(), word);
    if (detail::is_negative(x)) engine().negate(word);
  }

  bool try_any_lift(view<Symbol> residues, Int& x) const {
    detail::word_buffer value(engine().lift_limb_count());
    if (!lift_into(residues, value.data())) return false;
    detail::assign(x, value.all());
    return true;
  }

  bool lift_into(view<Symbol> residues, detail::limb* value) const {
    return detail::with_word<Symbol>(
        engine().moduli(), residues, detail::stray::is_reduced, [&](const detail::limb* word) {
          return engine().lift(word, value) != detail::lift_status::contradiction;
        });
  }

  void lift_all(view<Symbol> symbols, std::span<Int> xs, bool centred, threads limit) const {
    detail::require_batch(symbols.size(), length(), xs.size());
    detail::lift_batch(engine(), detail::source_of_symbols(symbols.data(), xs.size()),
                       detail::sink_of_numbers(xs), centred, limit);
  }

  std::shared_ptr<const state> state_;
};

/// The integer in [0, lcm) with these residues, each taken modulo its modulus. The moduli are any
/// from 2 up, coprime or not, whose product fits Int. Residues that contradict each other, which
/// takes shared factors, throw std::domain_error.
///
/// It gives what residue_map::lift gives, and for coprime moduli below 2^64 builds none of a map's
/// tables. It takes O(M(n) log n) time for n moduli, and a factor of log n more if they share
/// factors. To lift on the same moduli many times, keep a residue_map.
///
/// @code
/// assert(ic::chinese_remainder({3, 5, 7}, {2, 3, 2}) == 23);
/// assert(ic::chinese_remainder<std::uint64_t>({6, 10}, {5, 3}) == 23);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
[[nodiscard]] Int chinese_remainder(const std::vector<Symbol>& moduli,
                                    std::type_identity_t<view<Symbol>> residues) {
  const detail::alphabet layout = detail::to_alphabet(moduli);
  detail::require_length("the list of residues", residues.size(), moduli.size());
  detail::natural x;
  detail::natural product;
  const auto lift = [&](const detail::limb* word) {
    return detail::lift_once(layout.all_limbs(), word, x, product);
  };
  if (!layout.is_word_size() ||
      !detail::with_word<Symbol>(layout, residues, detail::stray::is_reduced, lift))
    return residue_map<Int, Symbol>(moduli).lift(residues);
  detail::require_fit<Int>("the product of the moduli", product, "Int");
  return detail::to_integer<Int>(x);
}

}  // namespace intcodes
