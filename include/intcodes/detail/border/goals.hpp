// Converts between the goals of a computation, which hold the user's integers, and the engine,
// which is no template. On the way in, a goal becomes a `target`. On the way out, the engine's
// `candidate`, a packed list of fractions, becomes the goal's kind of value.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/integer_concepts.hpp>
#include <intcodes/detail/border/integers.hpp>
#include <intcodes/detail/driver/target.hpp>
#include <intcodes/types/answer.hpp>
#include <intcodes/types/executor.hpp>

namespace intcodes {

// decode/fraction.hpp and compute/goal.hpp define these.
/// \cond
template <integer Int>
struct fraction;
template <integer Int>
struct bounded_integer;
template <integer Int>
struct bounded_vector;
template <integer Int>
struct bounded_fraction;
template <integer Int>
struct bounded_fraction_vector;
template <class Value>
struct unbounded;
template <class Value>
class unknown_shape;
/// \endcond

namespace detail {

/// Describes the kinds of value: a signed integer, a fraction, and a dense or sparse vector of
/// either. It is empty for any other type. set(x, entry) stores the entry in a number, and
/// append(xs, key, entry) stores it at the end of a vector.
template <class Value>
struct value_traits {};

template <has_sign Int>
struct value_traits<Int> {
  using integer_type = Int;
  static constexpr bool fractions = false;
  static constexpr bool list = false;
  static constexpr bool sparse = false;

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

  /// Zeros fill the places before it.
  static void append(std::vector<Entry>& xs, limb key, const candidate::entry& from) {
    const limb one = 1;
    while (xs.size() < key) value_traits<Entry>::set(xs.emplace_back(), {false, {}, {&one, 1}});
    value_traits<Entry>::set(xs.emplace_back(), from);
  }
};

template <class Entry>
requires(!value_traits<Entry>::list) struct value_traits<sparse_vector<Entry>>
    : value_traits<Entry> {
  static constexpr bool list = true;
  static constexpr bool sparse = true;

  static void append(sparse_vector<Entry>& xs, limb key, const candidate::entry& from) {
    xs.emplace_back().first = key;
    value_traits<Entry>::set(xs.back().second, from);
  }
};

/// One of those kinds.
template <class Value>
concept goal_value = requires {
  value_traits<Value>::list;
};

template <class Value>
concept sparse_value = goal_value<Value> && value_traits<Value>::sparse;

/// The most bits that a numerator or a denominator of the value can have.
template <goal_value Value>
inline constexpr std::size_t room_in = capacity_bits<typename value_traits<Value>::integer_type>();

/// Throws std::invalid_argument if a number does not fit the user's integer type.
template <goal_value Value>
Value to_value(candidate found) {
  if (found.longest_bits() > room_in<Value>)
    reject({"the result needs ", found.longest_bits(), " bits, and Int has ", room_in<Value>});
  Value value{};
  if constexpr (value_traits<Value>::list) {
    const limbs keys = found.keys();
    const bool has_gaps = !sparse_value<Value> && !keys.empty();
    value.reserve(has_gaps ? static_cast<std::size_t>(keys.back()) + 1 : found.size());
    std::size_t j = 0;
    found.drain([&](const candidate::entry& next) {
      value_traits<Value>::append(value, keys.empty() ? j : keys[j], next);
      ++j;
    });
  } else {
    found.drain([&](const candidate::entry& only) { value_traits<Value>::set(value, only); });
  }
  return value;
}

/// The same for a whole answer. A failure is passed on.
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

/// The same for what is known so far.
template <goal_value Value>
partial_answer<Value> to_partial(partial_answer<candidate> seen) {
  return {to_value<Value>(std::move(seen.value)), std::move(seen.open), seen.more_bits};
}

/// A target that remembers, in its type, which kind of value is wanted.
template <goal_value Value>
struct target_of : target {
  using value = Value;
};

/// The user's check, as the engine calls it. A guess that does not fit the user's type may be a
/// liar's, so it fails the check and throws nothing.
template <goal_value Value>
std::function<bool(candidate)> check_of(const std::function<bool(const Value&)>& check) {
  if (!check) return {};
  return [check](candidate guess) {
    return guess.longest_bits() <= room_in<Value> && check(to_value<Value>(std::move(guess)));
  };
}

// One overload for each goal. Each refuses a bound or a size that the goal cannot have.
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
requires(!sparse_value<Value>) target_of<Value> target_for(const unbounded<Value>& goal) {
  if (!value_traits<Value>::list && goal.size != 1)
    reject({"size = ", goal.size, ", but the value is no vector"});
  return {{goal.size, value_traits<Value>::fractions, std::nullopt, goal.max_bits,
           check_of(goal.check)}};
}
template <goal_value Value>
target_of<Value> target_for(const unknown_shape<Value>& goal) {
  const std::optional<rational_bounds>& bounds = access::engine(goal);
  return {{goal.max_entries, value_traits<Value>::fractions, bounds, goal.max_bits,
           check_of(goal.check), nullptr,
           sparse_value<Value> ? layout::sparse : layout::any_length}};
}

template <class Goal>
inline constexpr bool has_unknown_shape = false;
template <class Value>
inline constexpr bool has_unknown_shape<unknown_shape<Value>> = true;

/// The type of a goal's result.
template <class Goal>
using value_of = typename decltype(target_for(std::declval<const Goal&>()))::value;

}  // namespace detail
}  // namespace intcodes
