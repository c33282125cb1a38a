#include "checks.hpp"

namespace test::model {
namespace {

using plan_type = ic::repair_plan<u64>;

ic::result<plan_type> plan_for(const any_code& code, const scene& drawn, u64 budget) {
  positions unavailable;
  std::ranges::set_difference(drawn.erased, drawn.lost, std::back_inserter(unavailable));
  ic::repair_policy policy = ic::repair_policy().with_checks(drawn.checks);
  if (drawn.costs) policy = policy.with_costs(*drawn.costs);
  return ic::plan_repair(code, drawn.lost, policy, unavailable, {.budget = budget});
}

/// What a plan minimises: the sum of the costs if there are any, and else the weight.
Int price(const any_code& code, const scene& drawn, const positions& reads) {
  if (!drawn.costs) return weight(code.moduli(), reads);
  Int sum = 0;
  for (const std::size_t i : reads) sum += (*drawn.costs)[i];
  return sum;
}

void check_against_brute_force(const any_code& code, const brute_force& truth, const scene& drawn,
                               const ic::result<plan_type>& plan) {
  const std::size_t left = truth.everything & ~mask_of(drawn.erased);
  const std::size_t lost = mask_of(drawn.lost);
  if (!plan) {
    const ic::failure_reason reason = plan.error().reason;
    ASSERT_TRUE(reason == ic::failure_reason::too_many_erasures
                    ? !truth.suffices(left, lost, drawn.checks)
                    : reason == ic::failure_reason::unfinished && drawn.budget != endless_budget)
        << plan.error();
    return;
  }
  ASSERT_TRUE(truth.suffices(mask_of(plan->reads()), lost, drawn.checks));
  if (!plan->is_lightest()) return;
  const Int paid = price(code, drawn, plan->reads());
  for (std::size_t reads = left; reads != 0; reads = (reads - 1) & left) {
    ASSERT_FALSE(truth.suffices(reads, lost, drawn.checks) &&
                 price(code, drawn, members(reads)) < paid)
        << "these reads are cheaper: " << text(members(reads));
  }
}

/// A claim that no plan exists must stand against the distance, and against a larger budget.
void check_reason(const any_code& code, const scene& drawn, const ic::failure& why) {
  ASSERT_FALSE(why.message.empty());
  if (why.reason != ic::failure_reason::too_many_erasures) {
    ASSERT_TRUE(why.reason == ic::failure_reason::unfinished ||
                why.reason == ic::failure_reason::out_of_reach);
    return;
  }
  ASSERT_GE(drawn.erased.size() + drawn.checks, std::min(code.designed_distance(), code.length()))
      << why;
  constexpr u64 larger = 1 << 18;
  if (drawn.budget >= larger) return;
  ASSERT_FALSE(plan_for(code, drawn, larger)) << why;
  if (drawn.checks == 0) {
    ASSERT_NE(ic::is_recoverable(code, drawn.erased, {.budget = larger}), ic::verdict::yes) << why;
  }
}

/// `repaired` is what a batch made of the word.
void check_word(const plan_type& plan, const scene& drawn, const sent_word& sent,
                const word& repaired, bool refused, tally& seen) {
  positions wrong_reads;
  std::ranges::set_intersection(sent.wrong, plan.reads(), std::back_inserter(wrong_reads));
  ASSERT_TRUE(!refused || !wrong_reads.empty()) << "right reads were refused";
  word expected = sent.received;
  for (const std::size_t i : refused ? positions() : drawn.lost)
    expected[i] = wrong_reads.size() <= drawn.checks ? sent.clean[i] : repaired[i];
  ASSERT_EQ(repaired, expected) << "wrong reads " << text(wrong_reads);

  word single = sent.received;
  bool threw = false;
  try {
    plan.apply(single);
  } catch (const std::domain_error&) {
    threw = true;
  }
  ASSERT_EQ(threw, refused);
  ASSERT_EQ(single, repaired);
  ++seen[refused ? "repairs refused" : drawn.checks != 0 ? "repairs checked" : "repairs trusted"];
}

}  // namespace

void check_repair(const subject& tried, const scene& drawn, tally& seen) {
  const auto plan = plan_for(tried.code, drawn, drawn.budget);
  SCOPED_TRACE(plan ? text("the plan reads ", plan->reads()) : "there is no plan");
  if (tried.truth) {
    ASSERT_NO_FATAL_FAILURE(check_against_brute_force(tried.code, *tried.truth, drawn, plan));
    ++seen["plans compared with brute force"];
  }
  if (!plan) {
    const bool proven = plan.error().reason == ic::failure_reason::too_many_erasures;
    ++seen[proven ? "plans proven impossible" : "plans not found"];
    check_reason(tried.code, drawn, plan.error());
    return;
  }
  ASSERT_EQ(plan->lost(), drawn.lost);
  for (const std::size_t i : plan->reads())
    ASSERT_FALSE(std::ranges::binary_search(drawn.erased, i)) << "it reads " << i;

  word symbols = drawn.symbols();
  const positions refused = plan->apply_batch(symbols);
  for (std::size_t b = 0; b < drawn.words.size(); ++b) {
    ASSERT_NO_FATAL_FAILURE(check_word(*plan, drawn, drawn.words[b],
                                       column(symbols, drawn.words.size(), b),
                                       std::ranges::binary_search(refused, b), seen))
        << describe(drawn.words[b]);
  }
}

}  // namespace test::model
