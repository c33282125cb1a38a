// What a computation is to produce.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <cstddef>
#include <functional>
#include <optional>

#include <intcodes/compute/answer.hpp>
#include <intcodes/decode/fraction.hpp>
#include <intcodes/detail/border/goals.hpp>

namespace intcodes {

/// An integer x with |x| <= bound. Bounds are trusted: if the true result lies outside them the
/// answer can be wrong, unless compute_options::check_primes shows it.
template <integer Int = detail::default_int>
struct bounded_integer {
  Int bound;  ///< at least 0
};

/// `size` such integers.
template <integer Int = detail::default_int>
struct bounded_vector {
  std::size_t size;  ///< at least 1
  Int bound;         ///< for each entry
};

/// A fraction a / b with |a| <= max_numerator and 0 < b <= max_denominator. A job must reject a
/// prime that divides b, or that prime is unlucky.
template <integer Int = detail::default_int>
struct bounded_fraction {
  Int max_numerator;    ///< at least 0
  Int max_denominator;  ///< at least 1
};

/// `size` such fractions, each in lowest terms. They are found much faster if they keep the bounds
/// over a common denominator, as the solution of a linear system does.
template <integer Int = detail::default_int>
struct bounded_fraction_vector {
  std::size_t size;     ///< at least 1
  Int max_numerator;    ///< for each entry
  Int max_denominator;  ///< for each entry
};

/// A value of unknown size: a signed integer, a `fraction`, or a std::vector of either. It is
/// accepted once the primes that agree with it have 96 bits more than it takes to write its
/// largest entry, or once `check` passes it. It is never called proven. A result that does not
/// fit a fixed-width integer throws std::invalid_argument.
///
/// @code
/// #include <intcodes/compute/compute.hpp>
/// const auto job = [](std::uint64_t p) { return p / 2; };  // -1/2 modulo p
/// const auto got = ic::compute(ic::unbounded<ic::fraction<Int>>{}, job);
/// assert(got->value.numerator == -1 && got->value.denominator == 2);
/// @endcode
template <class Value = detail::default_int>
struct unbounded {
  std::size_t size = 1;  ///< of a vector
  /// If set, it decides in place of further primes, even where more replies are wrong than the
  /// options allow. It is called on the calling thread, once for each guess. A guess may be a
  /// liar's, or one that was made before.
  std::function<bool(const Value&)> check{};
  /// Beyond entries of this size, numerator and denominator together, the search ends with an
  /// `out_of_reach` failure. So a job whose residues belong to no number does not run forever.
  std::size_t max_bits = std::size_t{1} << 24;
};

/// A vector of which you know neither the length nor where it is 0, such as a gcd or an echelon
/// form. With E a signed integer or a `fraction`, `Value` is one of these:
///  - `sparse_vector<E>`. The job returns pairs of a key and a residue, in any order. A key that is
///    absent is 0, and a repeated key makes its worker a liar.
///  - `std::vector<E>`. The job returns a vector of any length, and the entries beyond it are 0.
///    The answer ends with its last entry that is not 0.
///
/// A reply of another shape is a wrong reply like any other, which the options `unlucky` and
/// `faulty` allow for. With bounds the result is proven; without, it is accepted as `unbounded`
/// says.
///
/// @code
/// #include <intcodes/compute/compute.hpp>
/// const auto job = [](std::uint64_t p) {
///   return ic::sparse_vector<std::uint64_t>{{900, p - 1}, {7, 42}, {8, 0}};
/// };
/// const auto got = ic::compute(ic::unknown_shape<ic::sparse_vector<Int>>(), job);
/// assert(got->value == (ic::sparse_vector<Int>{{7, 42}, {900, -1}}));
/// @endcode
template <class Value>
class unknown_shape {
  static_assert(
      requires { requires detail::value_traits<Value>::list; },
      "Value must be a std::vector or a sparse_vector, of signed integers or of fractions");
  using traits = detail::value_traits<Value>;
  using number = typename traits::integer_type;

 public:
  /// With no bound on the entries.
  unknown_shape() = default;

  /// Integers x with |x| <= bound. It is trusted, as that of bounded_integer is.
  explicit unknown_shape(const number& bound) requires(!traits::fractions)
      : bounds_(detail::rational_bounds{detail::checked_natural("bound", bound)}) {}

  /// Fractions within bounds, as in bounded_fraction.
  unknown_shape(const number& max_numerator,
                const number& max_denominator) requires traits::fractions
      : bounds_(detail::rational_bounds{
            detail::checked_natural("max_numerator", max_numerator),
            detail::checked_natural("max_denominator", max_denominator, 1)}) {}

  /// As unbounded::check. With bounds, it lets a result pass before they prove it, which for
  /// fractions over one denominator is at little more than half the primes.
  std::function<bool(const Value&)> check{};
  /// As unbounded::max_bits, if there are no bounds.
  std::size_t max_bits = std::size_t{1} << 24;
  /// A reply with more entries makes its worker a liar, and is not kept. One that is kept takes at
  /// most 16 bytes for each of its own entries, whatever keys the others have.
  std::size_t max_entries = std::size_t{1} << 26;

 private:
  friend struct detail::access;
  [[nodiscard]] const auto& engine() const { return bounds_; }

  std::optional<detail::rational_bounds> bounds_;
};

/// One of the six goals above, on a signed integer type.
template <class Goal>
concept compute_goal = requires {
  typename detail::value_of<Goal>;
};

}  // namespace intcodes
