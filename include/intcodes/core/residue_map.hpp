// The residue map: an integer to its residues, and back.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/core/convert.hpp>
#include <intcodes/core/threads.hpp>

namespace intcodes {

/// The map x -> (x mod q_0, ..., x mod q_(n-1)) and its inverse. An immutable value: cheap to copy,
/// and safe to share between threads.
///
/// For word-size moduli, one reduction or lift takes O(n^2) time with a small constant while n is
/// below some hundreds, and O(M(n) log n) beyond. Up to 64 of them, nothing is allocated once the
/// outputs have room.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class residue_map {
 public:
  using int_type = Int;
  using symbol_type = Symbol;

  /// Takes any moduli from 2 up, coprime or not, whose product fits Int.
  explicit residue_map(std::vector<Symbol> moduli)
      : state_(std::make_shared<const state>(std::move(moduli))) {}
  // No move operations: a map that was moved from stays whole.
  residue_map(const residue_map&) = default;
  residue_map& operator=(const residue_map&) = default;
  ~residue_map() = default;

  [[nodiscard]] std::size_t length() const { return state_->moduli.size(); }
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return state_->moduli; }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return detail::to_integer<Int>(engine().product()); }
  /// The period of the map. It is N exactly when the moduli are pairwise coprime.
  [[nodiscard]] Int lcm() const { return detail::to_integer<Int>(engine().lcm()); }

  /// Writes the residues of any x, negative or large, each in [0, q_i).
  void reduce(const Int& x, std::span<Symbol> residues) const {
    detail::fill_word(engine().moduli(), residues,
                      [&](detail::limb* word) { reduce_limbs(x, word); });
  }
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
                      [&](detail::limb* word) { reduce_limbs(x, word); });
  }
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
    detail::word_buffer value(engine().lift_height());
    if (!lift_limbs(residues, value.data())) return false;
    detail::assign(x, value.all());
    return true;
  }

  /// The same, but a contradiction throws std::domain_error.
  void lift(view<Symbol> residues, Int& x) const {
    if (!try_lift(residues, x)) contradiction("the residues");
  }
  [[nodiscard]] Int lift(view<Symbol> residues) const {
    Int x{};
    lift(residues, x);
    return x;
  }

  /// The centred lift, in (-lcm / 2, lcm / 2].
  void lift_signed(view<Symbol> residues, Int& x) const requires detail::has_sign<Int> {
    detail::natural value;
    const bool solved = lift_limbs(residues, value.overwrite(engine().lift_height()).data());
    if (!solved) contradiction("the residues");
    value.trim();
    const detail::natural below = engine().lcm() - value;
    detail::assign(x, below < value ? below : value);
    if (below < value) x = -x;
  }
  [[nodiscard]] Int lift_signed(view<Symbol> residues) const requires detail::has_sign<Int> {
    Int x{};
    lift_signed(residues, x);
    return x;
  }

  /// Reduces many integers. symbols[i * xs.size() + b] is xs[b] mod q_i: row i is what node i
  /// holds.
  void reduce_batch(view<Int> xs, std::span<Symbol> symbols, threads limit = {}) const {
    using namespace detail;
    const alphabet& moduli = engine().moduli();
    require_batch(symbols.size(), length(), xs.size());
    const std::size_t bits = engine().product().bits();
    const std::size_t height = engine().product().size();
    const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
      tile numbers(height);
      column_mask unfit = read_integers(&xs[first], numbers.all(), height, count);
      unfit |= columns_above(numbers[height - 1], low_mask(bits - (height - 1) * limb_bits), count);
      fill_tile(moduli, &symbols[first], xs.size(), count, [&](rows words) {
        engine().reduce_tile(numbers.all(), bits, words, count);
        for (std::size_t c = 0; unfit != 0 && c < count; ++c) {
          if (!has_column(unfit, c)) continue;
          word_buffer word(moduli.height());
          reduce_limbs(xs[first + c], word.data());
          write_column(words, c, word.size(), word.all());
        }
      });
    };
    for_each_tile(xs.size(), split_batch(xs.size(), moduli.height(), limit), work);
  }

  /// The inverse of reduce_batch. A contradiction throws std::domain_error, naming the word.
  void lift_batch(view<Symbol> symbols, std::span<Int> xs, threads limit = {}) const {
    using namespace detail;
    const alphabet& moduli = engine().moduli();
    require_batch(symbols.size(), length(), xs.size());
    const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
      tile numbers(engine().lift_height());
      with_tile(moduli, &symbols[first], xs.size(), count, stray::is_reduced,
                [&](const_rows words) {
                  const column_mask inexact = engine().lift_tile(words, numbers.all(), count);
                  if (inexact != 0 && !engine().coprime()) require_solutions(words, inexact, first);
                });
      write_integers(numbers.all(), engine().lift_height(), &xs[first], count);
    };
    for_each_tile(xs.size(), split_batch(xs.size(), moduli.height(), limit), work);
  }

  /// lift_batch, centred as lift_signed is.
  void lift_signed_batch(view<Symbol> symbols, std::span<Int> xs,
                         threads limit = {}) const requires detail::has_sign<Int> {
    lift_batch(symbols, xs, limit);
    const Int period = lcm();
    const Int half = period >> 1;
    for (Int& x : xs) {
      if (x > half) x -= period;
    }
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
  void reduce_limbs(const T& x, detail::limb* word) const {
    engine().reduce(detail::magnitude<T>(x).view(), word);
    if (detail::is_negative(x)) engine().negate(word);
  }

  bool lift_limbs(view<Symbol> residues, detail::limb* value) const {
    return detail::with_word<Symbol>(
        engine().moduli(), residues, detail::stray::is_reduced, [&](const detail::limb* word) {
          return engine().lift(word, value) != detail::lift_status::contradiction;
        });
  }

  void require_solutions(detail::const_rows words, detail::column_mask suspects,
                         std::size_t first) const {
    detail::word_buffer word(engine().moduli().height());
    detail::natural x;
    for (std::size_t c = 0; c < detail::tile_width; ++c) {
      if (!detail::has_column(suspects, c)) continue;
      detail::read_column(words, c, word.all());
      if (engine().lift(word.data(), x) == detail::lift_status::contradiction) {
        contradiction(detail::sentence({"the residues of word ", first + c}));
      }
    }
  }

  [[noreturn]] static void contradiction(detail::phrase subject) {
    throw std::domain_error(detail::sentence(
        {subject, " disagree modulo a factor that their moduli share; there is no solution"}));
  }

  std::shared_ptr<const state> state_;
};

}  // namespace intcodes
