#include "erasure_checks.hpp"

#include <bit>

namespace test {
namespace {

/// The messages that share each word, once the erased symbols are set to 0.
std::map<word, positions> classes_of(const std::vector<word>& words, const positions& erased) {
  std::map<word, positions> classes;
  for (std::size_t m = 0; m < words.size(); ++m) {
    word left = words[m];
    for (const std::size_t i : erased) left[i] = 0;
    classes[left].push_back(m);
  }
  return classes;
}

void check_word(const any_code& code, const std::map<word, positions>& classes, word received,
                const positions& erased, generator& random) {
  for (const std::size_t i : erased) received[i] = 0;
  const auto agreeing = classes.find(received);
  for (const std::size_t i : erased) received[i] = random.next();
  const auto got = code.decode(received, erased, ic::decode_mode::detect_only);
  const auto shown = [&] {
    return testing::PrintToString(received) + " without " + testing::PrintToString(erased);
  };
  if (agreeing == classes.end()) {
    ASSERT_FALSE(got) << shown();
  } else if (agreeing->second.size() > 1) {
    ASSERT_TRUE(!got && got.error().reason == ic::failure_reason::too_many_erasures) << shown();
    ASSERT_FALSE(code.decode(received, erased)) << shown();
  } else {
    ASSERT_TRUE(got && got->message == agreeing->second[0]) << shown();
    const auto again = code.decode(received, erased);
    ASSERT_TRUE(again && again->message == got->message && again->errors.empty()) << shown();
  }
}

void check_profile(const any_code& code, const positions& patterns, const positions& recovered) {
  std::size_t losses = 0;
  while (losses < patterns.size() && recovered[losses] == patterns[losses]) ++losses;
  const std::vector<ic::survival_count> profile = ic::survival_profile(code);
  for (const ic::survival_count& row : profile) {
    ASSERT_EQ(row.losses, losses);
    ASSERT_TRUE(row.exact);
    ASSERT_EQ(row.patterns, patterns[losses]);
    ASSERT_EQ(row.recovered, recovered[losses++]);
  }
  ASSERT_TRUE(code.size() == 1 ? profile.empty() : profile.back().recovered == 0);
}

}  // namespace

void check_every_pattern(const any_code& code, generator& random, std::size_t most_words) {
  const std::vector<word> words = all_words(code);
  positions patterns(code.length() + 1);
  positions recovered(code.length() + 1);
  for (u64 mask = 0; mask >> code.length() == 0; ++mask) {
    const positions erased = members(mask);
    const std::map<word, positions> classes = classes_of(words, erased);
    const bool determined = classes.size() == words.size();
    ++patterns[erased.size()];
    recovered[erased.size()] += determined ? 1 : 0;
    ASSERT_EQ(ic::is_recoverable(code, erased), determined ? ic::verdict::yes : ic::verdict::no)
        << testing::PrintToString(erased);
    for (const std::size_t m : random.choose(words.size(), std::min(most_words, words.size()))) {
      ASSERT_NO_FATAL_FAILURE(check_word(code, classes, words[m], erased, random));
    }
    // The words that are alone in an ambiguous pattern are the hard ones, and they are rare.
    std::size_t lucky = 0;
    for (const auto& [left, messages] : classes) {
      if (determined || messages.size() > 1 || ++lucky > most_words) continue;
      ASSERT_NO_FATAL_FAILURE(check_word(code, classes, left, erased, random));
    }
    word wrong = words[random.between(0, words.size() - 1)];
    random.corrupt(wrong, code.moduli(), random.choose(code.length(), 1));
    ASSERT_NO_FATAL_FAILURE(check_word(code, classes, wrong, erased, random));
  }
  check_profile(code, patterns, recovered);
}

void check_costed_plan(const any_code& code, const brute_force& truth, const positions& lost,
                       const word& costs, std::size_t checks, bool cheapest, generator& random) {
  const auto cost_of = [&](const positions& set) {
    u64 sum = 0;
    for (const std::size_t i : set) sum += costs[i];
    return sum;
  };
  u64 least = UINT64_MAX;
  for (std::size_t reads = 0; reads <= truth.everything; ++reads) {
    if ((reads & mask_of(lost)) == 0 && truth.suffices(reads, mask_of(lost), checks))
      least = std::min(least, cost_of(members(reads)));
  }
  const auto plan =
      ic::plan_repair(code, lost, ic::repair_policy().with_costs(costs).with_checks(checks));
  if (!plan) {
    ASSERT_EQ(least, UINT64_MAX) << plan.error();
    ASSERT_EQ(plan.error().reason, ic::failure_reason::too_many_erasures);
    return;
  }
  ASSERT_TRUE(truth.suffices(mask_of(plan->reads()), mask_of(lost), checks));
  if (cheapest || plan->is_lightest()) {
    ASSERT_EQ(cost_of(plan->reads()), least);
  }
  check_plan(code, *plan, random, 33);
  const std::size_t errors = std::min(checks, plan->reads().size());
  for (const word& sent : errors == 0 ? std::vector<word>() : all_words(code)) {
    word received = sent;
    positions wrong;
    for (const std::size_t k : random.choose(plan->reads().size(), random.between(1, errors)))
      wrong.push_back(plan->reads()[k]);
    random.corrupt(received, code.moduli(), wrong);
    for (const std::size_t i : lost) received[i] = UINT64_MAX;
    const bool noticed = !plan->apply_batch(received).empty();
    for (const std::size_t i : lost) ASSERT_EQ(received[i], noticed ? UINT64_MAX : sent[i]);
  }
}

bool is_within_reach(const positions& erased, std::size_t group_size, std::size_t h) {
  std::set<std::size_t> groups;
  for (const std::size_t i : erased) groups.insert(i / group_size);
  return erased.size() - groups.size() <= h;
}

void check_recovers(const any_code& code, const positions& erased, generator& random,
                    std::size_t count) {
  std::vector<Int> sent(count);
  for (Int& message : sent) message = random.below(code.size());
  sent.front() = code.size() - 1;
  sent.back() = 0;
  word symbols(count * code.length());
  code.encode_batch(sent, symbols);
  for (const std::size_t i : erased) {
    for (std::size_t b = 0; b < count; ++b) symbols[i * count + b] = random.next();
  }
  std::vector<Int> back(count);
  const ic::batch_report report = code.decode_batch(symbols, back, erased);
  ASSERT_TRUE(report && report.corrected.empty()) << testing::PrintToString(erased);
  ASSERT_EQ(back, sent) << testing::PrintToString(erased);
}

}  // namespace test
