// Keeps the replies of a computation, and decides whether they settle its result.
//
// A reply is the result modulo one prime, as some worker claims it. At most f workers may lie. At
// most u primes may be unlucky: there even an honest worker is wrong. The weight of some replies is
// the product of their primes. Any pairwise coprime moduli serve as well as primes do. Where the
// goal does not fix the entries, the result and each reply have one for every 64-bit key, and
// nearly all are 0. So a reply with other keys is wrong like any other, and all that follows holds
// as it is.
//
// Searches settle entries in the table of replies. Once none is open, the settled entries are the
// candidate, if they are opposed by no more replies than f and u can explain. Each new reply is
// compared with it. The replies that agree are its support. If too many oppose it, it is dropped,
// and a new search is made. A search only proposes. Whether a candidate is accepted rests on its
// support alone:
//
// With bounds |a| <= A and b <= B on each entry a / b, let K = 2 A B + 1, the range. A candidate is
// proven if its support weighs K without the f workers that give most of it, and without the u
// largest primes. Proof:
// 1. A supporting reply is true unless it is a liar's or its prime is unlucky.
// 2. The liars give no more support than the f workers set aside, and the unlucky primes no more
//    than the u largest. So the true supporting replies weigh some W >= K.
// 3. For an entry a / b of the candidate, and a' / b' of the true result, W divides a b' - a' b.
// 4. That is at most 2 A B < W in size. So it is 0, and the entries are equal.
// For example, let f = 1, u = 0 and K = 2^100. Workers whose support has 70, 60 and 50 bits prove a
// candidate, since 60 + 50 >= 100. Workers with 500, 40 and 40 bits do not.
//
// Without bounds the rule is the same, but K is the range of numbers as large as the candidate's
// largest entry, times a margin. That is no proof, since the true result may be larger. Entries
// that share a denominator count as smaller than they are (shared_denominators.hpp).
//
// With unlucky = as_needed, u is worked out for each candidate: it is the number of replies that
// oppose it, without those of the f workers that have most. That is the least u that explains them.
// The true result is then accepted in the end, if well under half of the primes are unlucky. A
// false one is opposed by all true replies but those that agree by chance. So there are two ways
// for it:
// 1. By chance. A search can choose which u of n replies to leave out, in at most n^u ways. The u
//    largest primes, which are set aside, weigh more than that. So the margin is left whole.
// 2. On unlucky primes that agree with each other. They must outweigh the margin, and as many of
//    the largest primes as there are true replies from all but f workers. No rule could tell such a
//    majority from the truth, so this is no proof, and a goal with bounds is refused.
//
// The option check_primes = c sets c more of the largest primes aside, in both cases.
//
// With a check of the user's, a result that passes it is accepted at once, however many replies
// oppose it: the check does not rest on f and u. With check primes too, the rule must first hold
// without the margin. With bounds as well, that only lets a result within them pass sooner.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/complaints.hpp>
#include <intcodes/detail/driver/entry_search.hpp>
#include <intcodes/detail/driver/reply_form.hpp>
#include <intcodes/detail/driver/standing.hpp>
#include <intcodes/detail/driver/worker_table.hpp>
#include <intcodes/types/answer.hpp>
#include <intcodes/types/compute_options.hpp>

namespace intcodes::detail {

/// How hard evidence::settle looks for a candidate.
enum class effort {
  thrifty,   // more replies are on their way, so a search may be put off or cut short
  thorough,  // these may be all
};

class evidence {
 public:
  /// Without bounds, the support must have this many bits more than the candidate. A chance
  /// agreement on nearly equal primes can reach the size of one of them, so this is a word and 32
  /// bits more.
  static constexpr std::size_t margin_bits = 96;
  /// The patience of a sweep that is made again and again: some tenths of a millisecond.
  static constexpr std::size_t brief_patience = 20'000;

  evidence(target goal, const compute_options& options)
      : goal_(std::move(goal)),
        limits_{options.faulty,
                options.unlucky == as_needed ? 0 : std::min(options.unlucky, most_primes_aside),
                std::min(options.check_primes, most_primes_aside), options.unlucky == as_needed},
        entries_(goal_.form) {
    if (goal_.width == 0)
      reject(
          {goal_.is_keyed() ? "max_entries" : "size", " = 0; a vector needs at least one entry"});
    if (!goal_.bounds) return;
    if (limits_.as_needed) {
      reject({"unlucky = as_needed is for a goal without a bound; a proof from a bound needs the ",
              "most primes that can be unlucky. Give a number, or drop the bound"});
    }
    if (goal_.bounds->numerator.is_zero()) goal_.bounds->denominator = 1;
    range_ = goal_.bounds->range();
  }

  /// Allows for at least so many faults. Needs no search to have been made.
  void raise_limits(std::size_t faulty, std::size_t unlucky, bool more_as_needed) {
    assert(candidates_ == 0 && last_search_.replies == 0 && !(more_as_needed && goal_.bounds));
    limits_.as_needed = limits_.as_needed || more_as_needed;
    limits_.faulty = std::max(limits_.faulty, faulty);
    limits_.unlucky = std::max(limits_.unlucky, std::min(unlucky, most_primes_aside));
  }

  /// Takes a reply, for a prime that has no well-formed one yet. A sparse one must be in order.
  /// With `borrows`, the words outlive the evidence, and need not be copied. A reply with a flaw
  /// (reply_form.hpp) convicts its worker of lying, and then this returns false.
  bool add(std::size_t worker, limb prime, limbs words, bool borrows = false) {
    const std::size_t place = workers_.enter(worker, prime);
    record& sender = workers_.all()[place];
    if (const std::string flaw = flaw_in(words, goal_.form, goal_.width, prime); !flaw.empty()) {
      if (std::exchange(sender.convicted, true)) return false;
      flaws_.add(worker, flaw);
      ++convicted_;
      last_search_.replies = 0;  // without this worker, a search may go better
      return false;
    }
    sender.replies.push_back(size());
    sender.weight.multiply_add(prime);  // multiplies, and adds nothing
    const std::size_t listed = entries_.add({prime, place}, words, borrows);
    total_bits_ += log2_estimate({&prime, 1});
    if (is_complete_ && listed == 0) {
      sender.support.multiply_add(prime);
    } else if (is_complete_) {
      sender.opposing.push_back(prime);
    } else if (!borrows && entries_.sweep_saves_room(listed) &&
               (!goal_.bounds || 2 * total_bits_ < log2_estimate(range_))) {  // or the end is near
      sweep(brief_patience, 0, [this](const positions&) { return table().settled_count() != 0; });
    }
    return true;
  }

  /// What the replies show. It searches if there is no candidate and a search is due. Under bounds
  /// it is O(1) until the replies come near to weighing K.
  standing settle(effort wanted) {
    if (convicted_ > limits_.faulty) return standing::too_many_malformed;
    if (goal_.bounds && goal_.check && passes_check_early(wanted)) return standing::checked;
    if (total_bits_ + 1 < log2_estimate(range_)) return standing::open;
    if (!has_candidate()) {
      is_complete_ = false;
      if (!search_is_due(wanted)) return last_search_.outcome;
      const bool found = search(goal_, settings_for(wanted));
      last_search_ = {size(), wanted, found ? standing::open : standing_without_candidate()};
      if (!found) return last_search_.outcome;
    }
    return standing_of_candidate();
  }

  /// For stopping early: looks for a candidate far below the bounds, before the replies weigh K.
  /// It searches under the largest bounds that they can serve. Needs a goal with bounds.
  bool guess() {
    assert(goal_.bounds);
    // The weight that a search can count on (see search_cannot_miss) leaves out the 2f heaviest
    // workers. It leaves out the unlucky primes twice, since a decoder pays twice for an error.
    const std::size_t held = workers_.weight_without(&record::weight, 2 * hidden_liars()).bits();
    const std::size_t lost = 2 * (workers_.largest_primes(limits_.unlucky).bits() - 1);
    if (held < lost + guess_spare_bits + least_guess_bits) return false;
    const std::size_t bits = held - lost - guess_spare_bits;
    const auto& [top, bottom] = *goal_.bounds;
    const natural denominator = std::min(bottom, natural::power_of_two(bits / 2));
    target smaller = goal_;
    smaller.bounds = {std::min(top, natural::power_of_two(bits) / denominator), denominator};
    return search(smaller, {{hidden_liars(), limits_.unlucky}, false, false});
  }

  /// Settles what it can, with so much patience (attempt_settings), and says what is not confirmed
  /// yet. Returns the keys of the open entries, and the size up to which the settled ones have
  /// their margin. If the limits do not explain the replies against those, that size is 0.
  std::pair<std::vector<limb>, std::size_t> survey(std::size_t patience) {
    std::vector<limb> open;
    if (has_candidate()) return {open, bits_with_margin(&record::support)};
    is_complete_ = false;
    const auto is_explained = [&](const positions& heard) {
      open = table().keys_listed_by(heard);
      note_support(entries_.table().opposing(&open));
      return table().settled_count() != 0 && (limits_.as_needed || limits_explain_opposition());
    };
    const bool is_brief = patience <= brief_patience;
    // A second sweep reaches the entries that share a denominator with later ones.
    if (sweep(patience, is_brief ? 0 : patience, is_explained) &&
        (is_brief || open.empty() || sweep(patience, 0, is_explained)))
      return {std::move(open), bits_with_margin(&record::support)};
    return {table().keys_listed_by(position_range(0, size())), 0};
  }

  /// Whether there is a candidate, and either the limits explain all the replies that oppose it
  /// or the user's check has accepted it. Under as_needed, one that outweighs them will do too.
  [[nodiscard]] bool has_candidate() const {
    return is_complete_ &&
           (is_checked() || limits_explain_opposition() || (limits_.as_needed && has_margin(0)));
  }

  /// Changes whenever another candidate takes the place of the last.
  [[nodiscard]] std::size_t candidate_number() const { return candidates_; }

  /// The workers that are blamed if the candidate is right, by the caller's numbers.
  [[nodiscard]] positions wrong() const {
    positions found = liars();
    for (std::size_t& w : found) w = workers_.all()[w].name;
    return sorted(std::move(found));
  }

  /// The answer or the failure that goes with a standing. One that accepts needs a candidate, which
  /// the first form copies and the second gives away.
  [[nodiscard]] result<answer<candidate>> report(standing found) const& {
    if (!is_accepted(found)) return failure_with(found);
    assert(is_complete_);
    return answer_with(table().values(), found);
  }
  [[nodiscard]] result<answer<candidate>> report(standing found) && {
    if (!is_accepted(found)) return failure_with(found);
    assert(is_complete_);
    answer<candidate> made = answer_with({}, found);
    made.value = std::move(entries_.table()).values();
    return made;
  }

  [[nodiscard]] const target& goal() const { return goal_; }
  [[nodiscard]] const fault_limits& limits() const { return limits_; }
  /// The well-formed replies.
  [[nodiscard]] const reply_table& table() const { return entries_.table(); }

  /// Whether any reply, well formed or not, has come for the prime.
  [[nodiscard]] bool has(limb prime) const { return workers_.has_prime(prime); }
  /// The number of well-formed replies, and the logarithm of their weight.
  [[nodiscard]] std::size_t size() const { return table().rows().size(); }
  [[nodiscard]] double total_bits() const { return total_bits_; }
  /// K, or 1 without bounds.
  [[nodiscard]] const natural& range() const { return range_; }
  /// What convicted each worker.
  [[nodiscard]] const complaints& flaws() const { return flaws_; }

  /// How many well-formed replies a worker has sent, and the logarithm of their weight.
  [[nodiscard]] std::pair<std::size_t, double> work_of(std::size_t worker) const {
    const record* found = workers_.find(worker);
    if (found == nullptr) return {0, 0};
    return {found->replies.size(), log2_estimate(found->weight)};
  }

  /// Under bounds, the result is found and proven once f + 1 honest workers each have primes of
  /// this many bits. It adds up the bits of K, of each unlucky prime twice, and of the check
  /// primes. One more prime and one more bit allow for rounding, and for a larger prime that comes
  /// later.
  [[nodiscard]] double bits_enough_for_one_worker() const {
    const double prime_bits = static_cast<double>(workers_.largest_primes(1).bits());
    const auto extra_primes = static_cast<double>(2 * limits_.unlucky + limits_.check_primes + 1);
    return log2_estimate(range_) + 1 + extra_primes * prime_bits;
  }

 private:
  using record = worker_table::record;

  /// A result with this margin is not going to be replaced. If the user's check still
  /// rules it out, the computation fails, where it might otherwise never end.
  static constexpr std::size_t final_margin_bits = 2048;

  /// After a search on n replies, a thrifty caller waits for n / 32 more, or n / 16 without bounds,
  /// where searches start at the first reply. So 3% or 6% of the workers' work may be wasted, but
  /// there are only O(log n) searches, however long a job takes.
  static constexpr std::size_t growth_divisor_with_bounds = 32;
  static constexpr std::size_t growth_divisor_without_bounds = 16;

  /// A guess leaves this many bits of the weight unused, so that residues seldom fit it by chance.
  static constexpr std::size_t guess_spare_bits = 20;
  /// With fewer bits than this for its numerator and denominator, a guess is not worth a search.
  static constexpr std::size_t least_guess_bits = 4;

  /// No run has so many primes. The cap keeps sums of the limits from overflowing.
  static constexpr std::size_t most_primes_aside = SIZE_MAX / 4;

  [[nodiscard]] bool limits_explain_opposition() const {
    return workers_.liars(limits_.faulty, limits_.unlucky).size() <= limits_.faulty;
  }

  [[nodiscard]] positions liars() const {
    return limits_.as_needed ? workers_.plain_liars(hidden_liars())
                             : workers_.liars(limits_.faulty, limits_.unlucky);
  }

  /// The most liars among the workers that are not convicted.
  [[nodiscard]] std::size_t hidden_liars() const {
    assert(convicted_ <= limits_.faulty);
    return std::min(limits_.faulty - convicted_, workers_.all().size());
  }

  /// The rule at the top of the file, on the candidate's support or on the weight of all replies.
  [[nodiscard]] bool outweighs_faults(worker_table::measure by, const natural& wanted) const {
    return workers_.weighs(by, limits_.faulty, limits_.unlucky + limits_.check_primes, wanted);
  }

  /// That rule without bounds. The one bit more is the sign. Where the limit on unlucky primes does
  /// not explain the opposing replies, and no check makes up for that, u is as for as_needed.
  [[nodiscard]] bool has_margin(std::size_t bits) const {
    return workers_.weighs(&record::support, limits_.faulty, primes_aside(),
                           natural::power_of_two(candidate_bits_ + 1 + bits));
  }
  [[nodiscard]] std::size_t primes_aside() const {
    const std::size_t shown =
        limits_.as_needed || !goal_.check ? workers_.fewest_unlucky(hidden_liars()) : 0;
    return std::max(limits_.unlucky, shown) + limits_.check_primes;
  }

  /// The largest size of an entry that has its margin on the support, or could have on all replies.
  [[nodiscard]] std::size_t bits_with_margin(worker_table::measure by) const {
    const std::size_t aside =
        by == &record::support ? primes_aside() : limits_.unlucky + limits_.check_primes;
    const std::size_t held =
        (workers_.weight_without(by, limits_.faulty) / workers_.largest_primes(aside)).bits();
    return held - std::min(held, margin_bits + 2);
  }

  /// Asks the user's check, once for each candidate. Needs both.
  bool passes_check() {
    if (!passed_check_) passed_check_ = goal_.check(table().values());
    return *passed_check_;
  }

  /// Whether the candidate has passed the user's check, and the check primes if there are any.
  [[nodiscard]] bool is_checked() const {
    return passed_check_.value_or(false) && (limits_.check_primes == 0 || has_margin(0));
  }

  /// Until the replies could prove a result within the bounds, it searches as if there were none.
  bool passes_check_early(effort wanted) {
    if (is_complete_ && is_checked()) return !outweighs_faults(&record::support, range_);
    const std::size_t wait =
        wanted == effort::thrifty ? early_search_ / growth_divisor_without_bounds : 0;
    if (size() <= early_search_ + wait || outweighs_faults(&record::weight, range_)) return false;
    early_search_ = size();
    is_complete_ = false;
    return search_without_bounds(settings_for(wanted), 0, [this](const positions&) {
      if (entries_.reopen_beyond_bounds(goal_)) return false;
      propose(entries_.opposing_all());
      return is_complete_ = passes_check() && is_checked();
    });
  }

  standing standing_of_candidate() {
    if (goal_.bounds) {
      if (!outweighs_faults(&record::support, range_)) return standing::open;
      return !goal_.check || passes_check() ? standing::proven : standing::refused;
    }
    if (!goal_.check) return has_margin(margin_bits) ? standing::confirmed : standing::open;
    if (!passes_check()) return has_margin(final_margin_bits) ? standing::refused : standing::open;
    return is_checked() ? standing::checked : standing::open;
  }

  [[nodiscard]] bool search_is_due(effort wanted) const {
    const std::size_t before = last_search_.replies;
    const std::size_t divisor =
        goal_.bounds ? growth_divisor_with_bounds : growth_divisor_without_bounds;
    const bool may_find_more = wanted == effort::thrifty
                                   ? size() > before + before / divisor
                                   : size() > before || last_search_.made_with == effort::thrifty;
    // Under bounds it is too soon while even the support of every reply would prove nothing.
    return may_find_more && (!goal_.bounds || outweighs_faults(&record::weight, range_));
  }

  /// With `must_confirm`, it takes only entries of a size that these replies could confirm.
  [[nodiscard]] attempt_settings attempt_for(bool must_confirm) const {
    // Under as_needed, no number of wrong replies shows that a worker lies.
    attempt_settings made{hidden_liars(), limits_.as_needed ? size() : limits_.unlucky};
    if (!must_confirm) return made;
    made.ceiling = bits_with_margin(&record::weight);
    made.spare_bits =
        margin_bits + workers_.largest_primes(limits_.unlucky + limits_.check_primes).bits();
    return made;
  }

  [[nodiscard]] search_settings settings_for(effort wanted) const {
    const bool thorough = wanted == effort::thorough;
    // A search whose failure ends the computation skips nothing. A liar's true replies matter only
    // to the user's check: every other rule sets f workers aside, and needs the rest to be enough.
    // If these replies may be all, an entry is of use only in a form that they can confirm.
    const bool must_confirm = thorough && !goal_.bounds && !goal_.check;
    return {.each = attempt_for(must_confirm),
            .skips_attempts = !thorough && goal_.bounds && !search_cannot_miss(),
            .falls_back_on_liars = thorough && goal_.check};
  }

  /// Under bounds, whether a search finds the result if the faults are within their limits. It does
  /// once the honest workers, without their f heaviest, weigh K times the square of the unlucky
  /// primes (candidate_search.hpp). They weigh no less than all workers without the 2f heaviest.
  [[nodiscard]] bool search_cannot_miss() const {
    const natural unlucky = workers_.largest_primes(limits_.unlucky);
    return workers_.weighs(&record::weight, 2 * hidden_liars(), 0, range_ * unlucky * unlucky);
  }

  /// Settles entries that the replies could confirm, whatever the bounds. It makes no candidate.
  bool sweep(std::size_t patience, std::size_t window_steps, entry_search::row_test offer) {
    if (convicted_ > limits_.faulty) return false;
    search_settings settings{attempt_for(/*must_confirm=*/true), true, false};
    settings.each.patience = patience;
    return search_without_bounds(settings, window_steps, offer);
  }

  bool search_without_bounds(const search_settings& settings, std::size_t window_steps,
                             entry_search::row_test offer) {
    return entries_.without_bounds(
        goal_, workers_, settings, window_steps,
        [this](const positions& opposing) { return excuses(opposing); }, offer);
  }

  /// Returns whether there is a new candidate.
  bool search(const target& sought, const search_settings& settings) {
    is_complete_ = false;
    near_miss_ = {};
    return entries_.within(
        goal_, sought, workers_, settings,
        [this](const positions& opposing) { return excuses(opposing); },
        [this](const positions&) { return adopt(entries_.opposing_all()); });
  }

  /// Whether the settled entries stay, though these replies oppose them. A check can accept what
  /// the limits do not explain, so with one it takes a majority too.
  bool excuses(const positions& opposing) {
    note_opposition(opposing);
    return limits_explain_opposition() && (!goal_.check || 2 * opposing.size() < size());
  }

  void note_opposition(const positions& opposing) {
    for (record& worker : workers_.all()) worker.opposing.clear();
    for (const std::size_t i : opposing)
      workers_.all()[table().rows()[i].sender].opposing.push_back(table().rows()[i].prime);
  }

  void note_support(const positions& opposing) {
    note_opposition(opposing);
    for (record& worker : workers_.all()) {
      worker.support = worker.weight / product_of(0, worker.opposing.size(), [&](std::size_t k) {
                         return limbs(&worker.opposing[k], 1);
                       });
    }
  }

  /// Makes the settled entries the candidate.
  void propose(const positions& opposing) {
    note_support(opposing);
    is_complete_ = true;
    candidate_bits_ = table().largest_entry_bits();
    passed_check_.reset();
    ++candidates_;
  }

  /// The same, but only if the limits can explain the `opposing` replies, or the user's check
  /// accepts it.
  bool adopt(const positions& opposing) {
    propose(opposing);
    if (has_candidate()) return true;
    if (!goal_.bounds && goal_.check && passes_check() && is_checked()) return true;
    // Once as_needed would accept it, the cause is plain. Not so if the check has refused it.
    if (!goal_.bounds && has_margin(0))
      near_miss_ = {opposing.size(), has_margin(goal_.check ? final_margin_bits : margin_bits)};
    is_complete_ = false;
    return false;
  }

  /// What it means that a search found nothing.
  [[nodiscard]] standing standing_without_candidate() const {
    if (goal_.bounds) return search_cannot_miss() ? standing::too_many_wrong : standing::open;
    if (near_miss_.is_final) return standing::too_many_wrong;
    // A result of max_bits would have been found from honest replies of this many bits.
    const double enough = static_cast<double>(goal_.max_bits) + margin_bits +
                          2 * log2_estimate(workers_.largest_primes(limits_.unlucky));
    // Of 2f + 1 equal workers, f + 1 are left without the heaviest, and only one of those need be
    // honest. So f + 1 times as many bits would do, and the rest allows for unequal workers. This
    // is where the driver gives up; it proves nothing. weight_without gives 0 until the workers
    // without the f heaviest have sent 2f + 1 times `enough` bits.
    const double factor = 2 * static_cast<double>(hidden_liars()) + 1;
    const bool too_light =
        workers_.weight_without(&record::weight, limits_.faulty, enough * factor).is_zero();
    return too_light ? standing::open : standing::too_large;
  }

  [[nodiscard]] answer<candidate> answer_with(candidate values, standing found) const {
    answer<candidate> made{std::move(values), wrong(), {}, size(), found == standing::proven};
    std::set<limb> unlucky;
    for (const record& worker : workers_.all()) {
      if (!contains(made.wrong, worker.name))
        unlucky.insert(worker.opposing.begin(), worker.opposing.end());
    }
    made.unlucky.assign(unlucky.begin(), unlucky.end());
    if (found == standing::confirmed) made.confirmed_by = confirmation::fresh_primes;
    if (found == standing::checked) made.confirmed_by = confirmation::own_check;
    return made;
  }

  [[nodiscard]] failure failure_with(standing found) const {
    failure made = failure_for(found, goal_, limits_, near_miss_.opposing);
    made.message += flaws_.text();
    return made;
  }

  target goal_;
  natural range_ = 1;
  fault_limits limits_;

  worker_table workers_;
  entry_search entries_;  // the well-formed replies, as they came
  double total_bits_ = 0;
  std::size_t convicted_ = 0;
  complaints flaws_;

  bool is_complete_ = false;          // whether the settled entries are a candidate
  std::size_t candidate_bits_ = 0;    // the size of its largest entry
  std::optional<bool> passed_check_;  // what the user's check said of it, once asked
  std::size_t candidates_ = 0;        // how many there have been

  /// The last search of `settle`. Until the next is due, its outcome stands.
  struct search_record {
    std::size_t replies = 0;
    effort made_with = effort::thorough;
    standing outcome = standing::open;
  } last_search_;
  std::size_t early_search_ = 0;  // the number of replies at the last of passes_check_early

  /// Without bounds, a well-supported result that the last search found and the limits ruled out.
  struct near_miss {
    std::size_t opposing = 0;  // the replies against it; 0 if there was no such result
    bool is_final = false;     // whether it ends the computation
  } near_miss_;
};

}  // namespace intcodes::detail
