// The option unlucky = as_needed, and the failure that points to it.
#include <cstdio>

#include "workers_in_turn.hpp"

namespace test {
namespace {

using why = ic::failure_reason;

const ic::compute_options adapting{.unlucky = ic::as_needed};
const ic::unbounded<> any_integer;

TEST(AsNeeded, CostsTwoPrimesForEachWrongReplyAndNoneOtherwise) {
  const Int x = pow(Int(3), 200);
  const word list = primes(62, 40);
  const auto replies_taken = [&](std::size_t wrong, const ic::compute_options& options) {
    ic::accumulator sums(any_integer, options);
    for (std::size_t k = 0; k < list.size(); ++k) {
      sums.add(0, list[k],
               k < wrong ? list[k] / (k + 2) + k * k * k * 1'000'003 : modulo(x, list[k]));
      if (const auto got = sums.try_finish()) {
        EXPECT_TRUE(got->value == x && !got->proven && got->wrong.empty());
        EXPECT_EQ(got->unlucky.size(), wrong);
        return got->residues;
      }
    }
    return std::size_t{0};
  };
  const std::size_t plain = replies_taken(0, {});
  for (std::size_t wrong = 0; wrong < 12; ++wrong)
    EXPECT_EQ(replies_taken(wrong, adapting), plain + 2 * wrong);
  EXPECT_EQ(replies_taken(2, {.unlucky = ic::as_needed, .check_primes = 3}), plain + 4 + 3);
}

// Five primes agree on 0, as when a matrix loses rank at each.
TEST(AsNeeded, TakesNeitherSideUntilOneOutweighsTheOtherByTheMargin) {
  const word list = primes(62, 12);
  for (std::size_t count = 9; count <= list.size(); ++count) {
    word sent(count, 7);
    std::fill_n(sent.begin(), 5, 0);
    const auto got =
        ic::reconstruct(any_integer, ic::view<u64>(list.data(), count), sent, adapting);
    EXPECT_TRUE(count == 12 ? got && got->value == 7
                            : !got && got.error().reason == why::too_many_erasures)
        << count;
  }
  EXPECT_EQ(ic::reconstruct(any_integer, {list[0], list[1]}, {7, 7}, adapting)->value, 7);
}

TEST(AsNeeded, IsNotHeldUpByALiarThatSendsMostOfTheReplies) {
  const word list = primes(62, 60);
  ic::accumulator sums(any_integer, {.faulty = 1, .unlucky = ic::as_needed});
  for (std::size_t k = 0; k < 40; ++k) sums.add(0, list[k], 666);
  EXPECT_FALSE(sums.try_finish());
  for (std::size_t k = 40; k < 60; ++k) sums.add(1 + k % 2, list[k], k < 43 ? 666 : 42);
  const auto got = sums.try_finish();
  ASSERT_TRUE(got) << got.error();
  EXPECT_TRUE(got->value == 42 && got->wrong == positions{0} && got->unlucky.size() == 3);
}

TEST(AsNeeded, FindsTheResultAmongLiarsAndUnluckyPrimes) {
  using enum conduct;
  const std::vector<Int> truth{pow(Int(7), 150), -1, pow(Int(-3), 301)};
  const auto value = [&](u64 p, bool lie) {
    return word{modulo(truth[0], p), modulo(truth[1] + (lie ? 1 : 0), p), modulo(truth[2], p)};
  };
  std::size_t unlucky = 0;
  for (u64 seed = 0; seed < 120; ++seed) {
    const conduct kinds[] = {agrees_on_a_lie, lies_at_random, lies_sometimes, sends_garbage};
    const std::size_t faulty = seed % 3;
    std::vector<conduct> conducts(2 * faulty + 1, honest);
    std::fill_n(conducts.begin(), faulty, kinds[seed % 4]);
    simulated_workers workers(conducts, value, seed);
    workers.bad_luck = seed % 7;
    const auto got = ic::compute(
        ic::unbounded<std::vector<Int>>{3}, [](u64) { return word(); },
        {.faulty = faulty, .unlucky = ic::as_needed, .check_primes = seed % 2}, workers);
    ASSERT_TRUE(got) << seed << ": " << got.error();
    EXPECT_EQ(got->value, truth) << seed;
    EXPECT_LE(got->wrong.size(), faulty) << seed;
    unlucky += workers.unlucky.size();
  }
  EXPECT_GT(unlucky, 250U);
}

TEST(AsNeeded, CoversRepliesOfAnotherShape) {
  using sparse = ic::sparse_vector<ic::fraction<>>;
  const word list = primes(62, 9);
  std::vector<ic::sparse_vector<u64>> sent;
  for (const u64 p : list) sent.push_back({{sent.size() < 3 ? 4 : 5, p / 2}});
  const auto got = ic::reconstruct(ic::unknown_shape<sparse>(), list, sent, adapting);
  EXPECT_TRUE(got && got->value == (sparse{{5, {-1, 2}}}) && got->unlucky.size() == 3);
}

TEST(AsNeeded, IsNamedAsSoonAsItWouldHaveGivenTheResult) {
  workers_in_turn workers(1);
  const auto job = [&](u64 p) { return workers.asked.size() == 1 ? u64{12345} : p - 42; };
  const auto got = ic::compute(any_integer, job, adapting, workers);
  EXPECT_TRUE(got->value == -42 && got->residues == 4);
  const auto failed = ic::compute(any_integer, job, {}, workers);
  EXPECT_EQ(failed.error().reason, why::too_many_errors);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "unlucky = as_needed", failed.error().message);
  EXPECT_EQ(workers.asked.size(), 4U);
}

TEST(AsNeeded, IsRefusedUnderABoundWhereTheLargestNumberIsNot) {
  const char* const cause = "as_needed is for a goal without a bound";
  for (const ic::bounded_integer<>& goal : {ic::bounded_integer<>{0}, {5}}) {
    EXPECT_REJECTED(ic::accumulator(goal, adapting), cause);
    EXPECT_REJECTED(discard(ic::reconstruct(goal, {101}, {0}, adapting)), cause);
    EXPECT_REJECTED(discard(ic::compute(
                        goal, [](u64) { return u64{0}; }, adapting)),
                    cause);
  }
  const word list = primes(62, 4);
  const word sent(4, 1);
  EXPECT_FALSE(ic::reconstruct(ic::bounded_integer<>{5}, list, sent, {.unlucky = SIZE_MAX}));
  EXPECT_FALSE(ic::reconstruct(any_integer, list, sent, {.unlucky = SIZE_MAX}));
}

TEST(AsNeeded, HoldsForLaterRunsOnItsJournalAndNoProofRestsOnItsReplies) {
  const ic::journal_file file{
      testing::TempDir() + "intcodes-as-needed-" + std::to_string(std::random_device()()), "job"};
  const word list = primes(62, 4);
  ic::accumulator(any_integer, {.unlucky = ic::as_needed, .journal = file}).add(0, list[0], 9);
  EXPECT_FALSE(ic::accumulator(ic::bounded_integer<>{10}, {.journal = file}).has(list[0]));
  for (std::size_t k = 1; k < 4; ++k)
    ic::accumulator(any_integer, {.journal = file}).add(0, list[k], 5);
  const auto got = ic::accumulator(any_integer, {.journal = file}).try_finish();
  EXPECT_TRUE(got && got->value == 5 && got->unlucky == word{list[0]});
  std::remove(file.path.c_str());
}

}  // namespace
}  // namespace test
