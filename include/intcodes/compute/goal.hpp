// What a computation is to produce.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include <intcodes/compute/answer.hpp>
#include <intcodes/decode/fraction.hpp>
#include <intcodes/detail/driver/target.hpp>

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
template <class Value = detail::default_int>
struct unbounded {
  std::size_t size = 1;  ///< of a vector
  /// If set, it decides in place of further primes. It is called on the calling thread, once for
  /// each guess, and a guess may be a liar's.
  std::function<bool(const Value&)> check{};
  /// Beyond entries of this size, numerator and denominator together, the search ends with an
  /// `out_of_reach` failure. So a job whose residues belong to no number does not run forever.
  std::size_t max_bits = std::size_t{1} << 24;
};

namespace detail {

template <class Value>
struct value_traits {};

template <has_sign Int>
struct value_traits<Int> {
  using integer_type = Int;
  static constexpr bool fractions = false;
  static constexpr bool list = false;

  static void set(Int& x, const candidate::entry& from) {
    detail::assign(x, from.numerator);
    if (from.negative) detail::negate(x);
  }
};

template <has_sign Int>
struct value_traits<fraction<Int>> : value_traits<Int> {
  static constexpr bool fractions = true;

  static void set(fraction<Int>& x, const candidate::entry& from) {
    value_traits<Int>::set(x.numerator, from);
    detail::assign(x.denominator, from.denominator);
  }
};

template <class Entry>
requires(!value_traits<Entry>::list) struct value_traits<std::vector<Entry>> : value_traits<Entry> {
  static constexpr bool list = true;

  static void set(std::vector<Entry>& xs, const candidate::entry& from) {
    value_traits<Entry>::set(xs.emplace_back(), from);
  }
};

template <class Value>
concept goal_value = requires {
  value_traits<Value>::list;
};

template <goal_value Value>
inline constexpr std::size_t room_in = capacity_bits<typename value_traits<Value>::integer_type>();

template <goal_value Value>
Value to_value(candidate found) {
  if (found.longest_bits() > room_in<Value>)
    reject({"the result needs ", found.longest_bits(), " bits, and Int has ", room_in<Value>});
  Value value{};
  if constexpr (value_traits<Value>::list) value.reserve(found.size());
  found.drain([&](const candidate::entry& next) { value_traits<Value>::set(value, next); });
  return value;
}

template <goal_value Value>
result<answer<Value>> to_answer(result<answer<candidate>> found) {
  if (!found) return found.error();
  return answer<Value>{to_value<Value>(std::move(found->value)),
                       std::move(found->wrong),
                       std::move(found->missing),
                       found->residues,
                       found->proven,
                       std::move(found->unlucky),
                       found->confirmed_by};
}

template <goal_value Value>
struct target_of : target {
  using value = Value;
};

template <has_sign Int>
target_of<std::vector<Int>> target_for(const bounded_vector<Int>& goal) {
  return {{goal.size, false, rational_bounds{checked_natural("bound", goal.bound)}}};
}
template <has_sign Int>
target_of<Int> target_for(const bounded_integer<Int>& goal) {
  return {target_for(bounded_vector<Int>{1, goal.bound})};
}
template <has_sign Int>
target_of<std::vector<fraction<Int>>> target_for(const bounded_fraction_vector<Int>& goal) {
  return {{goal.size, true,
           rational_bounds{checked_natural("max_numerator", goal.max_numerator),
                           checked_natural("max_denominator", goal.max_denominator, 1)}}};
}
template <has_sign Int>
target_of<fraction<Int>> target_for(const bounded_fraction<Int>& goal) {
  return {target_for(bounded_fraction_vector<Int>{1, goal.max_numerator, goal.max_denominator})};
}
template <goal_value Value>
target_of<Value> target_for(const unbounded<Value>& goal) {
  if (!value_traits<Value>::list && goal.size != 1)
    reject({"size = ", goal.size, ", but the value is no vector"});
  target_of<Value> made{{goal.size, value_traits<Value>::fractions, std::nullopt, goal.max_bits}};
  if (goal.check) {
    made.check = [check = goal.check](const candidate& guess) {
      return guess.longest_bits() <= room_in<Value> && check(to_value<Value>(guess));
    };
  }
  return made;
}

template <class Goal>
using value_of = typename decltype(target_for(std::declval<const Goal&>()))::value;

}  // namespace detail

/// One of the five goals above, on a signed integer type.
template <class Goal>
concept compute_goal = requires {
  typename detail::value_of<Goal>;
};

}  // namespace intcodes
