// The primes that shared denominators save, and attacks on the rule that confirms such entries.
#include "runs_of_fractions.hpp"

namespace test {
namespace {

std::size_t primes_for(const fractions& xs) {
  workers_in_turn workers(1);
  const auto got = ic::compute(
      any_fractions{xs.size()}, [&](u64 p) { return residues_at(xs, p); }, {.prime_bits = 31},
      workers);
  EXPECT_TRUE(got && got->value == xs);
  return workers.asked.size();
}

/// Adds one prime after another, and returns how many it took. At no time may an entry be wrong.
std::size_t primes_to_accumulate(const fractions& xs) {
  ic::accumulator sums(any_fractions{xs.size()}, 0);
  std::size_t count = 0;
  for (const u64 p : primes(31, 90)) {
    sums.add(0, p, residues_at(xs, p));
    ++count;
    const auto seen = sums.so_far();
    fractions expected = xs;
    for (const u64 j : seen.open) expected.at(static_cast<std::size_t>(j)) = {};
    EXPECT_TRUE(seen.value == expected) << count;
    EXPECT_EQ(sums.try_finish().has_value(), seen.open.empty()) << count;
    if (seen.open.empty()) return count;
  }
  return SIZE_MAX;
}

TEST(SharedDenominators, TakeLittleMoreThanTheNumerators) {
  generator random(1);
  fractions one_run;
  add_run(one_run, random, 60, 3000);
  EXPECT_LE(primes_for(one_run), 125U);

  // The sizes of the Gröbner bases of katsura-9 and of cyclic-7.
  for (const auto& [sizes, most] : {std::pair{positions{10, 90, 200, 225, 239, 268}, 15U},
                                    std::pair{positions{50, 150, 190, 293, 285, 80}, 16U}}) {
    fractions basis;
    for (const std::size_t bits : sizes) {
      basis.push_back({1, 1});
      add_run(basis, random, 40, bits);
    }
    EXPECT_LE(primes_for(basis), most);
  }
}

TEST(SharedDenominators, ServeAPlainListOfAnyLengthThatIsEnough) {
  generator random(2);
  fractions xs;
  for (const std::size_t bits : positions{300, 180, 200, 220, 240, 260})
    add_run(xs, random, 20, bits);
  word list;
  word sent;
  for (const u64 p : primes(31, 24)) {
    list.push_back(p);
    for (const u64 r : residues_at(xs, p)) sent.push_back(r);
    const auto got = ic::reconstruct(any_fractions{xs.size()}, list, sent);
    EXPECT_EQ(got && got->value == xs, list.size() >= 15) << list.size();
  }
}

TEST(SharedDenominators, ReachAcrossPagesAndZeros) {
  generator random(3);
  fractions xs(2045, {7, 1});
  fractions run;
  add_run(run, random, 30, 600);
  for (const auto& x : run) xs.insert(xs.end(), {x, {}, {-x.numerator, x.denominator}, {-1, 1}});
  xs.resize(4200);
  EXPECT_LE(primes_for(xs), 27U);  // each by itself would take 43
}

TEST(SharedDenominators, DoNotConfirmWhatOnlyLooksShort) {
  generator random(4);
  fractions one;
  add_run(one, random, 1, 600);
  const auto [a, d] = one[0];
  const std::size_t alone = primes_to_accumulate(one);

  fractions zeros(12);
  zeros[3] = one[0];
  fractions multiples;
  fractions shifted;
  fractions small;
  fractions integers;
  for (int k = 1; k <= 12; ++k) {
    multiples.push_back(reduced(a * k * k, d));
    shifted.push_back(reduced(a * k + d * (k % 5), d * (k % 3 + 1)));
    small.push_back(k == 2 ? one[0] : reduced(k, 35));
    integers.push_back({random.bits(1200), 1});
  }
  for (const fractions& xs : {zeros, fractions(12, one[0]), multiples, shifted, small, integers}) {
    const std::size_t count = primes_to_accumulate(xs);
    EXPECT_TRUE(count + 1 >= alone && count <= alone + 1) << count << " for " << alone;
  }
}

TEST(SharedDenominators, ServeShortRunsAndCostUnrelatedEntriesNoPrime) {
  generator random(5);
  for (const auto& [length, most] :
       {std::pair{1U, 42U}, {2U, 33U}, {4U, 28U}, {5U, 28U}, {9U, 26U}}) {
    fractions xs;
    for (int k = 0; k < 5; ++k) add_run(xs, random, length, 600);
    EXPECT_LE(primes_to_accumulate(xs), most) << length;
  }
  fractions xs;
  add_run(xs, random, 12, 300);
  xs[4].numerator += xs[4].denominator * two_to(900);  // one large entry in the window
  EXPECT_LE(primes_to_accumulate(xs), 43U);
}

TEST(SharedDenominators, SurviveLiarsAndUnluckyPrimes) {
  generator random(6);
  fractions xs;
  for (const std::size_t bits : positions{900, 500, 1000}) add_run(xs, random, 15, bits);
  const any_fractions goal{xs.size()};
  for (std::size_t first = 1; first < 40; first += 6) {
    workers_in_turn workers(1);
    const auto job = [&](u64 p) {
      word sent = residues_at(xs, p);
      if (workers.asked.size() == first) sent[first] = 0;
      if (workers.asked.size() == first + 2) sent.assign(sent.size(), p / 3 + 12'345);
      return sent;
    };
    const auto got = ic::compute(goal, job, {.prime_bits = 31, .unlucky = ic::as_needed}, workers);
    EXPECT_TRUE(got->value == xs && got->unlucky.size() == 2) << first;
    EXPECT_LE(workers.asked.size(), 48U) << first;  // each by itself would take 73
  }
  workers_in_turn workers(5);
  const auto job = [&](const ic::task& given) {
    word sent = residues_at(xs, given.prime);
    if (given.worker == 2) sent[random.between(0, 44)] = 5;
    return sent;
  };
  const auto got = ic::compute(goal, job, {.faulty = 1, .prime_bits = 31}, workers);
  EXPECT_TRUE(got->value == xs && got->wrong == positions{2});
  EXPECT_LE(workers.asked.size(), 90U);  // and here 115
}

TEST(SharedDenominators, LetACheckPassAResultBeforeItsBoundsProveIt) {
  generator random(8);
  fractions xs;
  add_run(xs, random, 20, 900);
  workers_in_turn workers(1);
  const auto run = [&](const Int& max_numerator, bool verdict) {
    ic::unknown_shape<fractions> goal(max_numerator, two_to(900));
    goal.check = [&](const fractions& guess) { return verdict && guess == xs; };
    return ic::compute(
        goal, [&](u64 p) { return residues_at(xs, p); }, {.prime_bits = 31}, workers);
  };
  const auto got = run(two_to(900), true);
  EXPECT_TRUE(got->value == xs && got->confirmed_by == ic::confirmation::own_check);
  EXPECT_LE(workers.asked.size(), 37U);  // the bounds take 59
  EXPECT_EQ(run(two_to(900), false).error().reason, ic::failure_reason::error_detected);
  EXPECT_FALSE(run(two_to(800), true));
}

// The true result is (5, x), for a large x that is a / d modulo the first primes. Replies that say
// (1 / d, x) let x settle over d. Once those are outvoted, d must not vouch for x any more.
TEST(SharedDenominators, DoNotOutliveTheEntryThatGaveThem) {
  generator random(7);
  const word list = primes(31, 70);
  const Int d = two_to(150) + 1;
  const ic::fraction<> lure = reduced(random.bits(31 * 40), d);
  Int product = 1;
  for (std::size_t i = 0; i < 48; ++i) product *= list[i];
  const fractions truth{{5, 1}, reduced(lure.numerator + product, lure.denominator)};
  const fractions lie{{1, d}, lure};
  ic::accumulator sums(any_fractions{2}, {.faulty = 1});
  for (std::size_t i = 0; i < list.size(); ++i) {
    // The liar's own primes are others, and it sends them first.
    for (const u64 p : i == 0 ? primes(40, 60) : word()) sums.add(99, p, residues_at(lie, p));
    sums.add(i, list[i], residues_at(truth, list[i]));
    const auto got = sums.try_finish();
    EXPECT_TRUE(got ? got->value == truth : i + 1 < list.size()) << i;
  }
}

}  // namespace
}  // namespace test
