// What a computation is to produce, and the answer that it gives.
#pragma once

#include <vector>

#include <intcodes/compute/evidence.hpp>

namespace intcodes {

// The bounds are trusted. If the true result lies outside them, the answer can be wrong.

/// An integer x with |x| <= bound.
template <integer Int = detail::default_int>
struct bounded_integer {
  Int bound;
};

/// `size` such integers.
template <integer Int = detail::default_int>
struct bounded_vector {
  std::size_t size;
  Int bound;
};

/// A fraction a / b with |a| <= max_numerator and 0 < b <= max_denominator. A job must reject a
/// prime that divides b.
template <integer Int = detail::default_int>
struct bounded_fraction {
  Int max_numerator;
  Int max_denominator;
};

template <class Value>
struct answer {
  Value value;
  std::vector<std::size_t> wrong;    ///< the workers that sent something else
  std::vector<std::size_t> missing;  ///< those that failed, never replied, or were left far behind
  std::size_t residues = 0;          ///< how many replies it was drawn from
  bool proven = true;                ///< false only after an early stop
};

namespace detail {

template <integer Int>
evidence evidence_for(const bounded_vector<Int>& goal, std::size_t faulty) {
  if (goal.size == 0) reject({"size = 0; a vector needs at least one entry"});
  return {{checked_natural("bound", goal.bound)}, goal.size, faulty};
}
template <integer Int>
evidence evidence_for(const bounded_integer<Int>& goal, std::size_t faulty) {
  return evidence_for(bounded_vector<Int>{1, goal.bound}, faulty);
}
template <integer Int>
evidence evidence_for(const bounded_fraction<Int>& goal, std::size_t faulty) {
  return {{checked_natural("max_numerator", goal.max_numerator),
           checked_natural("max_denominator", goal.max_denominator, 1)},
          1,
          faulty};
}

template <has_sign Int>
std::vector<Int> value_for(const bounded_vector<Int>& /*goal*/, const candidate& found) {
  std::vector<Int> values;
  for (const rational& x : found) values.push_back(to_signed<Int>(x.numerator));
  return values;
}
template <has_sign Int>
Int value_for(const bounded_integer<Int>& /*goal*/, const candidate& found) {
  return to_signed<Int>(found[0].numerator);
}
template <has_sign Int>
fraction<Int> value_for(const bounded_fraction<Int>& /*goal*/, const candidate& found) {
  return {to_signed<Int>(found[0].numerator), to_integer<Int>(found[0].denominator)};
}

template <class Goal>
using value_of = decltype(value_for(std::declval<const Goal&>(), std::declval<const candidate&>()));

inline failure overrun(const evidence& known, std::size_t faulty, const complaints& flaws) {
  if (known.has_too_many_flaws()) {
    return {failure_reason::too_many_errors,
            sentence({"more than ", faulty, " of the workers sent something other than residues",
                      flaws.text()})};
  }
  return {failure_reason::too_many_errors,
          sentence({"no result within the bound fits all but ", faulty,
                    " of the workers: more of them are wrong, or the bound is too small",
                    flaws.text()})};
}

}  // namespace detail

/// One of the three above, on a signed integer type.
template <class Goal>
concept compute_goal = requires {
  typename detail::value_of<Goal>;
};

}  // namespace intcodes
