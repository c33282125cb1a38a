// Repair plans: which symbols to fetch, and how to rebuild the lost ones from them.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <concepts>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/core/basic_code.hpp>
#include <intcodes/detail/border/codes.hpp>
#include <intcodes/detail/border/repair.hpp>
#include <intcodes/detail/search/entry.hpp>
#include <intcodes/types/repair_policy.hpp>

namespace intcodes {

/// How to rebuild some symbols of any codeword. It is cheap to copy, safe to share between threads,
/// and stays valid when its code goes away.
///
/// @code
/// const ic::cr_code<> code({101, 103, 107, 109}, /*size=*/10000);
/// const auto plan = ic::plan_repair(code, /*lost=*/{0});
/// assert((plan->reads() == ic::positions{1, 2}));  // fetch these two
/// std::vector<std::uint64_t> word{0, 9000 % 103, 9000 % 107, 0};
/// plan->apply(word);
/// assert(word[0] == 9000 % 101);
/// @endcode
template <integer Symbol>
class repair_plan {
 public:
  /// O(1). There are no move operations: a plan that was moved from stays whole.
  repair_plan(const repair_plan&) = default;
  /// Shares the other plan, in O(1).
  repair_plan& operator=(const repair_plan&) = default;
  /// The last copy frees the plan.
  ~repair_plan() = default;

  /// The positions to fetch.
  [[nodiscard]] const positions& reads() const { return state_->reads.members; }
  /// The positions that will be written.
  [[nodiscard]] const positions& lost() const { return state_->lost; }
  /// log2 of the weight of reads().
  [[nodiscard]] double bits_read() const { return detail::log2_estimate(state_->reads.weight); }
  /// Whether it is proven that no lighter reads exist or, if it was given costs, no cheaper ones.
  [[nodiscard]] bool is_lightest() const { return state_->reads.lower == state_->reads.weight; }

  /// Writes the lost symbols of a whole word, and touches no other position but reads(). The cost
  /// depends on those alone. The reads are trusted: a wrong one shows only if no codeword has them
  /// all, and then this throws std::domain_error and writes nothing.
  void apply(std::span<Symbol> word) const {
    detail::require_length("the word", word.size(), state_->length);
    if (detail::run_plan(*state_, word.data(), 1, 1) != 0) {
      throw std::domain_error("the symbols read for the repair fit no codeword; one is wrong");
    }
  }

  /// The same on a batch, laid out as for encode_batch. Returns the indices of the words whose
  /// reads fit no codeword; those are left as they were.
  [[nodiscard]] std::vector<std::size_t> apply_batch(std::span<Symbol> symbols) const {
    return detail::run_plan_on_batch(*state_, symbols);
  }

 private:
  friend struct detail::access;
  explicit repair_plan(std::shared_ptr<const detail::plan_state> state)
      : state_(std::move(state)) {}

  std::shared_ptr<const detail::plan_state> state_;
};

/// Plans to rebuild the `lost` symbols on the terms of a repair_policy: from the cheapest set that
/// avoids `unavailable`, and with enough to spare for its checks. If the budget (a fraction of a
/// second by default) ends first, the plan is right but perhaps not the cheapest. A large code of
/// groups reads within the groups of the lost symbols, or enough for the whole message.
///
/// With c checks, up to c wrong reads never lead to a wrong symbol: the plan's `apply` refuses the
/// word. It may pass over a wrong read that does not matter, but only in a residue_code, in a
/// listed code, or where neither the groups of the lost symbols nor the decoder can spare c reads.
///
/// @code
/// const auto code = ic::design({.length = 10, .locality = 4, .distance = 4})->code;
/// assert(ic::plan_repair(code, {0}, ic::repair_policy().with_equal_costs())->reads().size() == 4);
/// assert(ic::plan_repair(code, {0}, ic::repair_policy().with_checks(1))->reads().size() > 6);
/// @endcode
template <integer_code Code, std::same_as<repair_policy> Policy>
result<repair_plan<detail::symbol_of<Code>>> plan_repair(
    const Code& code, const positions& lost, const Policy& policy,
    const positions& unavailable = {}, const search_options& options = {.budget = 30'000'000}) {
  const auto plan = detail::make_plan(detail::borrow(code), lost, unavailable, policy, options);
  if (!plan) return plan.error();
  return detail::access::make<repair_plan<detail::symbol_of<Code>>>(*plan);
}

/// Plans to rebuild the `lost` symbols from the lightest set that avoids `unavailable`: a local one
/// where the code has it and that is lighter, and a global one otherwise. The lightest set has the
/// fewest bits, which need not be the fewest symbols. No symbol is needed yet. If the budget (a
/// fraction of a second by default) ends first, the plan is right but perhaps not the lightest.
template <integer_code Code>
result<repair_plan<detail::symbol_of<Code>>> plan_repair(const Code& code, const positions& lost,
                                                         const positions& unavailable = {},
                                                         const search_options& options = {
                                                             .budget = 30'000'000}) {
  return plan_repair(code, lost, repair_policy(), unavailable, options);
}

}  // namespace intcodes
