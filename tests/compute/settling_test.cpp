// What an accumulator says of its replies, against a trial of every possible result.
#include "workers_in_turn.hpp"

namespace test {
namespace {

using why = ic::failure_reason;

TEST(Settling, FindsZerosUnderTheBoundZeroWhateverALiarSends) {
  for (const word& lie : {word{1, 0}, word{0, 1}, word{1, 1}}) {
    ic::accumulator sums(ic::bounded_vector<>{2, 0}, 1);
    sums.add(4, 101, lie);
    const auto got = sums.try_finish();
    ASSERT_TRUE(got) << got.error();
    EXPECT_TRUE(got->value == (std::vector<Int>{0, 0}) && got->wrong == positions{4});
    sums.add(5, 103, lie);
    EXPECT_EQ(sums.try_finish().error().reason, why::too_many_errors);

    const auto listed = ic::reconstruct(ic::bounded_fraction_vector<>{2, 0, 9}, {101, 103},
                                        {lie[0], lie[1], 0, 0}, {.unlucky = 1});
    EXPECT_TRUE(listed->value == std::vector<ic::fraction<>>(2) && listed->unlucky == word{101});
  }
}

TEST(Settling, DoesNotGiveUpOverOneUnluckyPrimeThatIsMuchTheLargest) {
  ic::accumulator sums(ic::bounded_integer<>{100}, {.unlucky = 1});
  sums.add(0, 1'000'003, 123'456);
  for (const u64 p : word{101, 103, 107, 109}) {
    sums.add(0, p, 42);
    const auto got = sums.try_finish();
    EXPECT_TRUE(got ? got->value == 42 : got.error().reason == why::too_many_erasures) << p;
  }
  sums.add(0, 113, 42);
  EXPECT_EQ(sums.try_finish()->value, 42);
}

struct sent_reply {
  std::size_t worker;
  u64 prime;
  word residues;
};
using triple = std::array<int, 3>;
constexpr std::size_t worker_count = 5;

word residues_of(const triple& xs, u64 prime) {
  word all;
  for (const int x : xs) all.push_back(static_cast<u64>(x + 2 * static_cast<int>(prime)) % prime);
  return all;
}

/// The replies of each worker that differ from xs.
positions wrong_counts(const triple& xs, const std::vector<sent_reply>& replies) {
  positions counts(worker_count);
  for (const sent_reply& one : replies)
    counts[one.worker] += one.residues != residues_of(xs, one.prime) ? 1U : 0U;
  return counts;
}

bool within_limits(const triple& xs, const std::vector<sent_reply>& replies,
                   const ic::compute_options& limits) {
  positions counts = wrong_counts(xs, replies);
  std::sort(counts.begin(), counts.end());
  counts.resize(worker_count - limits.faulty);
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0}) <= limits.unlucky;
}

/// All the results within the bound that the limits leave possible.
std::vector<triple> possible(int bound, const std::vector<sent_reply>& replies,
                             const ic::compute_options& limits) {
  std::vector<triple> all;
  const int side = 2 * bound + 1;
  for (int k = 0; k < side * side * side; ++k) {
    const triple xs{k % side - bound, k / side % side - bound, k / side / side - bound};
    if (within_limits(xs, replies, limits)) all.push_back(xs);
  }
  return all;
}

TEST(Settling, GivesAResultOnlyIfItIsTheOnlyOneAndGivesUpOnlyIfThereIsNone) {
  std::size_t results = 0;
  std::size_t refusals = 0;
  for (u64 seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    generator random(seed);
    const int bound = static_cast<int>(seed % 3);
    const ic::compute_options limits{.faulty = random.between(0, 2),
                                     .unlucky = random.between(0, 1)};
    const std::size_t liars = random.between(0, 3);
    const triple truth{bound, 0, -bound};
    word list{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};
    std::vector<sent_reply> replies;
    ic::accumulator sums(ic::bounded_vector<>{3, bound}, limits);
    for (std::size_t k = 0; k < list.size(); ++k) {
      std::swap(list[k], list[random.between(k, list.size() - 1)]);
      sent_reply next{random.between(0, worker_count - 1), list[k], residues_of(truth, list[k])};
      if (next.worker < liars) next.residues[random.between(0, 2)] = random.next() % list[k];
      sums.add(next.worker, next.prime, next.residues);
      replies.push_back(next);
      const auto got = sums.try_finish();
      if (!got && got.error().reason == why::too_many_erasures) continue;
      const std::vector<triple> all = possible(bound, replies, limits);
      ASSERT_EQ(all.size(), got ? 1U : 0U);
      ++(got ? results : refusals);
      if (!got) break;
      ASSERT_EQ(got->value, std::vector<Int>(all[0].begin(), all[0].end()));
      const positions counts = wrong_counts(all[0], replies);
      std::size_t excused = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
      for (const std::size_t w : got->wrong) excused -= counts[w];
      ASSERT_EQ(got->unlucky.size(), excused);
      break;
    }
  }
  EXPECT_GT(results, 1500U);
  EXPECT_GT(refusals, 150U);
}

TEST(Settling, LetsTheUsersCheckPassAResultFromALiarsTrueReplies) {
  const std::vector<Int> xs{5, -two_to(200), 7};
  const ic::unbounded<std::vector<Int>> goal{3, [&](const auto& guess) { return guess == xs; }};
  ic::accumulator sums(goal, 1);
  const word list = primes(62, 6);
  for (const u64 p : list) sums.add(9, p, {p == list[2] ? 6U : 5U, modulo(xs[1], p), 7});
  const auto got = sums.try_finish();
  ASSERT_TRUE(got) << got.error();
  EXPECT_TRUE(got->value == xs && got->wrong == positions{9});
}

TEST(Settling, AsksTheUsersCheckAgainAfterItThrew) {
  int calls = 0;
  const auto check = [&](const Int& x) {
    if (++calls == 1) throw std::invalid_argument("not now");
    return x == 5;
  };
  ic::accumulator sums(ic::unbounded<>{.check = check}, 0);
  sums.add(0, primes(62, 1)[0], 5);
  EXPECT_REJECTED(discard(sums.try_finish()), "not now");
  EXPECT_EQ(sums.try_finish()->value, 5);
}

TEST(Settling, MayBlameAnHonestWorkerWhoseUnluckyPrimeLooksLikeALie) {
  // Worker 0 has one wrong reply in one, and worker 1 one in four. Either may be the liar.
  const word list = primes(30, 11);
  ic::accumulator sums(ic::bounded_integer<>{100}, {.faulty = 1, .unlucky = 1});
  for (std::size_t k = 0; k < list.size(); ++k) sums.add((k + 3) / 4, list[k], k < 2 ? 6 : 5);
  const auto got = sums.try_finish();
  EXPECT_TRUE(got->value == 5 && got->wrong == positions{0} && got->unlucky == word{list[1]});
}

TEST(Settling, LetsAnExactCheckOverruleTheLimitsOnFaults) {
  const ic::fraction<> half{1, 2};
  const ic::unbounded<ic::fraction<>> goal{.check = [&](const auto& x) { return x == half; }};
  for (const std::size_t wrong : positions{1, 5}) {
    for (const std::size_t check_primes : positions{0, 2}) {
      for (const u64 lie : word{0, 3, 0x123456789ABCDEF}) {
        workers_in_turn workers(1);
        const auto job = [&](u64 p) { return workers.asked.size() <= wrong ? lie : p / 2 + 1; };
        const auto got = ic::compute(goal, job, {.check_primes = check_primes}, workers);
        ASSERT_TRUE(got) << got.error();
        EXPECT_TRUE(got->value == half && got->confirmed_by == ic::confirmation::own_check);
        EXPECT_EQ(got->wrong, positions{0});
        EXPECT_LE(workers.asked.size(), 2 * wrong + 1 + check_primes);
      }
    }
  }
  const word list = primes(62, 3);
  EXPECT_TRUE(ic::reconstruct(goal, list, word{9, list[1] / 2 + 1, list[2] / 2 + 1})->value ==
              half);
}

TEST(Settling, DropsAGuessThatALaxCheckPassesAndTheCheckPrimesDoNot) {
  workers_in_turn workers(1);
  const auto job = [&](u64) -> u64 { return workers.asked.size() == 1 ? 4 : 6; };
  const ic::unbounded<> even{.check = [](const Int& x) { return x % 2 == 0; }};
  EXPECT_EQ(ic::compute(even, job, {.check_primes = 2}, workers)->value, 6);
}

TEST(Settling, FindsAResultOnceThePrimesCoverEachUnluckyOneTwice) {
  const ic::bounded_integer<> goal{5201};  // K = 101 * 103
  const auto few =
      ic::reconstruct(goal, word{101, 103, 107, 109}, word{90, 82, 66, 42}, {.unlucky = 1});
  EXPECT_EQ(few.error().reason, ic::failure_reason::too_many_erasures);

  const word list{101, 103, 107, 109};
  const int bound = (101 * 103 * 107 / 109 - 1) / 2;  // the largest with K * 109^2 <= the product
  for (const int x : {-bound, 0, 494, bound}) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      word sent;
      for (const u64 p : list) sent.push_back(modulo(x, p));
      for (sent[i] = 0; sent[i] < list[i]; ++sent[i]) {
        const auto got = ic::reconstruct(ic::bounded_integer<>{bound}, list, sent, {.unlucky = 1});
        ASSERT_TRUE(got && got->value == x) << x << ' ' << i << ' ' << sent[i];
      }
    }
  }
}

}  // namespace
}  // namespace test
