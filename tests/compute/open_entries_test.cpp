// Entries that settle one by one: what the user is told of them, and what is kept of their
// residues.
#include <intcodes/detail/driver/evidence.hpp>

#include "runs_of_fractions.hpp"

namespace test {
namespace {

using sparse_fractions = ic::sparse_vector<ic::fraction<>>;

fractions two_runs() {
  generator random(1);
  fractions xs;
  add_run(xs, random, 100, 400);
  add_run(xs, random, 100, 300);
  return xs;
}

/// Entries 0, 17 and 101 belong to no number.
word stuck_residues(const fractions& xs, u64 p) {
  word sent = residues_at(xs, p);
  generator noise(p);
  for (const std::size_t j : positions{0, 17, 101}) sent[j] = noise.next() % p;
  return sent;
}

TEST(OpenEntries, AreNamedByAnAccumulator) {
  const fractions xs = two_runs();
  ic::accumulator sums(ic::unknown_shape<sparse_fractions>(), {.unlucky = 1});
  EXPECT_TRUE(sums.so_far().value.empty() && sums.so_far().more_bits != 0);
  const word list = primes(31, 24);
  for (const u64 p : list)
    sums.add(
        0, p,
        p == list[5] ? ic::sparse_vector<u64>{{3, 1}, {999, 1}} : with_keys(stuck_residues(xs, p)));
  EXPECT_FALSE(sums.try_finish());
  const auto seen = sums.so_far();
  EXPECT_EQ(seen.open, (word{0, 17, 101}));
  EXPECT_EQ(seen.value.size(), 197U);
  for (const auto& [key, x] : seen.value)
    EXPECT_TRUE(x == xs.at(static_cast<std::size_t>(key))) << key;
}

TEST(OpenEntries, AreAllWhileTheLimitsDoNotExplainTheReplies) {
  ic::accumulator sums(ic::unbounded<std::vector<Int>>{2}, 0);
  EXPECT_EQ(sums.so_far().open, (word{0, 1}));
  const word list = primes(62, 9);
  for (std::size_t i = 0; i < 8; ++i) sums.add(0, list[i], {3, 4});
  EXPECT_TRUE(sums.so_far().value == (std::vector<Int>{3, 4}) && sums.so_far().more_bits == 0);
  sums.add(0, list[8], {3, 5});
  EXPECT_EQ(sums.so_far().open, (word{0, 1}));
}

TEST(OpenEntries, AreShownWhileAComputationRunsAndAfterItEnds) {
  fractions xs = two_runs();
  const auto job = [&](u64 p) { return stuck_residues(xs, p); };
  workers_in_turn workers(1);
  ic::partial_answer<fractions> seen;
  ic::stop_source stop;
  const auto watch = [&](double) {
    if (seen.open == word{0, 17, 101}) stop.request_stop();
  };
  const any_fractions goal{.size = xs.size(), .max_bits = 3000};
  const auto stopped =
      ic::compute(goal, job, {.progress = watch, .stop = stop.get_token()}, workers, seen);
  EXPECT_EQ(stopped.error().reason, ic::failure_reason::unfinished);
  const auto failed = ic::compute(goal, job, {}, workers);
  EXPECT_EQ(failed.error().reason, ic::failure_reason::out_of_reach);
  for (const ic::failure& why : {stopped.error(), failed.error()})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "3 entries have not settled: 0, 17, 101",
                        why.message);
  xs[0] = xs[17] = xs[101] = {};
  EXPECT_TRUE(seen.value == xs && seen.open == (word{0, 17, 101}));

  EXPECT_TRUE(ic::compute(
      goal, [&](u64 p) { return residues_at(xs, p); }, {}, workers, seen));
  EXPECT_TRUE(seen.open.empty());
}

TEST(OpenEntries, AloneKeepTheirResidues) {
  constexpr std::size_t size = 300'000;
  const Int large = two_to(600);
  const std::vector<ic::detail::target> goals{
      ic::detail::target_for(ic::unbounded<std::vector<Int>>{size}),
      ic::detail::target_for(ic::bounded_vector<>{size, large})};
  for (const auto& goal : goals) {
    ic::detail::evidence known(goal, {});
    word sent(size, 7);
    for (const u64 p : primes(31, 8)) {
      sent[0] = modulo(large, p);
      known.add(0, p, sent);
    }
    std::size_t words = 0;
    for (const auto& page : known.table().pages()) {
      for (const auto& part : page.parts) words += part.words.size();
    }
    EXPECT_EQ(words, 8U);
  }
}

// Whatever settles and is reopened on the way, the end must be that of a plain list.
TEST(OpenEntries, LoseNothingByBeingReopened) {
  for (u64 seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    generator random(seed);
    const word list = primes(seed % 2 == 0 ? 31 : 50, 70);
    fractions xs(seed % 20 == 0 ? 4100 : 3, {2, 3});
    add_run(xs, random, 10, 250);
    xs.insert(xs.end(), {{}, {-4, 1}, {}});
    add_run(xs, random, 3, 90);
    // An entry that looks small, or 0, on the first primes; and first replies that agree on a lie.
    Int product = 1;
    for (std::size_t i = 0; i < 7; ++i) product *= list[i];
    xs[random.between(0, xs.size() - 1)] = reduced(product + seed % 3, 5);
    fractions lie = xs;
    for (int k = 0; k < 3; ++k) lie[random.between(0, xs.size() - 1)] = {k, 1};
    lie.resize(seed % 4 == 0 ? 2 : xs.size());
    const std::size_t lies = random.between(0, 8);

    ic::accumulator sums(ic::unknown_shape<fractions>(), {.unlucky = ic::as_needed});
    word wrong;
    for (std::size_t i = 0; i < list.size(); ++i) {
      const word sent = residues_at(i < lies ? lie : xs, list[i]);
      if (sent != residues_at(xs, list[i])) wrong.push_back(list[i]);
      sums.add(0, list[i], sent);
      if (i % 9 == seed % 9) discard(sums.try_finish());
      if (i % 11 == seed % 11) sums.so_far();
    }
    std::sort(wrong.begin(), wrong.end());
    const auto got = sums.try_finish();
    ASSERT_TRUE(got) << got.error();
    EXPECT_TRUE(got->value == xs);
    EXPECT_EQ(got->unlucky, wrong);
  }
}

TEST(OpenEntries, NeverLeaveTheBounds) {
  ic::accumulator sums(ic::bounded_vector<>{2, two_to(400)}, 1);
  const word list = primes(62, 40);
  for (std::size_t i = 0; i < list.size(); ++i) {
    sums.add(i, list[i], {5, modulo(two_to(401), list[i])});
    const auto seen = sums.so_far();
    EXPECT_TRUE(seen.value[1] == 0 && seen.open.back() == 1 && (i != 4 || seen.value[0] == 5));
    EXPECT_FALSE(sums.try_finish());
  }
}

}  // namespace
}  // namespace test
