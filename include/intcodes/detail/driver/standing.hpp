// The standing of a computation: what its replies show so far. Also the failure that the user is
// given for each standing that has no result.
#pragma once

#include <cassert>
#include <string>

#include <intcodes/detail/driver/target.hpp>
#include <intcodes/detail/numbers/reject.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes::detail {

enum class standing {
  open,  // more replies are needed

  // There is a result.
  proven,     // no other is possible within the bounds and the limits on faults
  confirmed,  // many more primes agree with it than it took to find it
  checked,    // the user's check passed it

  // There will be none.
  too_many_malformed,  // more workers than may lie have sent something other than residues
  too_many_wrong,      // more replies are wrong than the limits allow, or the bound is too small
  refused,             // the user's check turns down a result with which the primes keep agreeing
  too_large,           // there is no bound, and no result of up to max_bits fits
};

inline bool is_accepted(standing found) {
  return found == standing::proven || found == standing::confirmed || found == standing::checked;
}

/// Those of compute_options.
struct fault_limits {
  std::size_t faulty;
  std::size_t unlucky;
  std::size_t check_primes;
  bool as_needed = false;  // whether more than `unlucky` primes are allowed for once they show
};

/// `near_miss` is the number of replies against a result that only the limits ruled out, or 0 if
/// there was no such result. Needs a standing that is not accepted.
inline failure failure_for(standing found, const target& goal, const fault_limits& limits,
                           std::size_t near_miss) {
  assert(!is_accepted(found));
  using why = failure_reason;
  const auto about_near_miss = [&] {
    return sentence({"a result fits all but ", near_miss, " of the replies, which is more than ",
                     "faulty = ", limits.faulty, " and unlucky = ", limits.unlucky, " allow",
                     goal.check ? "" : "; to allow for any number, set unlucky = as_needed"});
  };
  switch (found) {
    case standing::too_many_malformed:
      return {why::too_many_errors,
              sentence({"more than ", limits.faulty,
                        " of the workers sent something other than residues"})};
    case standing::too_many_wrong:
      if (!goal.bounds) return {why::too_many_errors, about_near_miss()};
      return {
          why::too_many_errors,
          sentence({"no result within the bound fits all but ", limits.faulty, " of the workers",
                    limits.unlucky == 0 ? "" : sentence({" and ", limits.unlucky, " primes"}),
                    ": more of them are wrong, or the bound is too small"})};
    case standing::refused:
      return {why::error_detected, "the check refuses a result that prime after prime confirms"};
    case standing::too_large:
      return {why::out_of_reach,
              sentence({"no result of up to max_bits = ", goal.max_bits,
                        " bits fits: it is larger, or too many replies are wrong"})};
    default:
      if (goal.bounds)
        return {why::too_many_erasures, "the residues in hand do not prove the result yet"};
      return {why::too_many_erasures, sentence({"the residues in hand do not confirm a result yet",
                                                near_miss == 0 ? "" : "; " + about_near_miss()})};
  }
}

}  // namespace intcodes::detail
