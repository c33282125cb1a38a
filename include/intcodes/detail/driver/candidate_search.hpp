// Looks for the result of a computation among replies of which some are lies.
//
// The weight of some replies is the product of their primes. Decoding replies of weight N finds a
// result with K possible values if the wrong ones weigh e with N >= K e^2. A fast liar can send so
// much that this fails, though the honest workers have sent enough. Nobody knows who lies, but a
// liar does harm only if it is heavy. So the search makes several attempts. The first hears all
// workers, the next all but the 2 heaviest, then all but 4, and so on up to 2f, for f liars.
//
// Example, with f = 1 and K = 2^100. A liar has sent primes of 300 bits in all, and two honest
// workers 100 bits each. The first attempt has N = 2^500 and e = 2^300, and fails. The second hears
// one honest worker alone, has N = 2^100 and e = 1, and succeeds.
//
// Claim. Let the replies on unlucky primes weigh V. If the honest workers, without their f
// heaviest, weigh K V^2, then some attempt succeeds, however unequal the primes are.
//
// Proof. It shows that a good attempt exists. The code cannot tell which it is, and tries each.
// 1. Line the workers up from the lightest to the heaviest. Call those before the f heaviest honest
//    ones the base. Its honest workers weigh at least K V^2. After it come f honest workers and b
//    liars, for some b, so the base has at most f - b liars.
// 2. Walk on from the base until the honest workers passed first outnumber the liars passed by
//    f - b. That happens at the end of the line at the latest. Call those passed the stretch.
// 3. The lead reaches f - b only at the last step, so every tail of the stretch has more honest
//    workers than liars. So each of its liars can be paired with a later, heavier, honest worker of
//    it. That leaves f - b honest ones, to be paired with the liars of the base.
// 4. Hear the base and the stretch, and let their liars weigh L. Their partners weigh at least L
//    too. So N >= K V^2 L^2, while e <= V L. Decoding succeeds.
// 5. If the stretch has s liars, then b - s liars and f - (s + f - b) = b - s honest workers come
//    after it. So an even number of the heaviest, at most 2f, are not heard. That is an attempt.
//
// Entries stay settled from one attempt to the next. While the limits explain all the replies that
// oppose them, no attempt hears those replies, and so a liar cannot have them reopened again and
// again. That does not harm the claim. Under its condition, the true replies that agree with such
// entries weigh K, so the entries are true, and those that oppose them are wrong.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/driver/vector_decoder.hpp>
#include <intcodes/detail/driver/worker_table.hpp>

namespace intcodes::detail {

INTCODES_BEGIN_COLD

struct search_settings {
  attempt_settings each;  // its `liars` is f, the most among the workers that are not convicted

  /// Makes only O(log f) of the attempts, so the claim does not hold.
  bool skips_attempts;

  /// An attempt stops hearing a worker that it finds to lie. With this set, one that fails after
  /// that is made again with all the liar's replies that are not shown wrong, which is slow.
  bool falls_back_on_liars;
};

/// A search that skips attempts still makes the first five, and from then on doubles the number of
/// workers that it leaves out. So with up to four liars, the usual case, it skips none.
inline constexpr std::size_t doubles_from_workers = 8;

/// Calls offer(heard) after each attempt that leaves no entry open, or after each sweep, until that
/// returns true, and returns whether it did. `heard` is the set of the rows that the attempt kept.
/// explains(set) says whether the limits explain those rows as wrong. `windows` is null, or has one
/// search for the first attempt and one for the others, which hear other rows.
inline bool search_for_candidate(reply_table& table, const worker_table& workers,
                                 const target& goal, const search_settings& settings,
                                 window_search* windows,
                                 function_ref<bool(const positions&)> explains,
                                 function_ref<bool(const positions&)> offer) {
  const positions order = workers.ranking(&worker_table::record::weight);  // heaviest first
  for (std::size_t left_out = 0; left_out <= 2 * settings.each.liars && left_out < order.size();
       left_out += settings.skips_attempts && left_out >= doubles_from_workers ? left_out : 2) {
    positions heard;
    for (std::size_t k = left_out; k < order.size(); ++k)
      append_shifted(heard, workers.all()[order[k]].replies, 0);
    heard = sorted(std::move(heard));
    // First drop each worker that is caught lying. A second try, if there is one, drops none.
    for (attempt_settings each = settings.each;; each.liars = 0) {
      if (left_out != 0) each.spare_bits = telling_quotient_bits;  // the others may yet agree
      vector_decoder decoder(table, heard, goal, each,
                             windows == nullptr || left_out == 0 ? windows : windows + 1);
      if (const positions opposing = table.opposing(nullptr);
          !opposing.empty() && explains(opposing))
        decoder.leave_out(picked(heard, places_in(heard, opposing)));
      const bool has_ended = decoder.decode() || each.patience != 0;
      if (has_ended && offer(decoder.heard())) return true;
      if (has_ended || !decoder.found_a_liar() || !settings.falls_back_on_liars) break;
    }
  }
  return false;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
