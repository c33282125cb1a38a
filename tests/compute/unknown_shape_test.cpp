// Results whose length and support nobody knows in advance.
#include <intcodes/detail/driver/reply_form.hpp>

#include <intcodes/detail/driver/reply_table.hpp>

#include "workers_in_turn.hpp"

namespace test {
namespace {

using fractions = std::vector<ic::fraction<>>;
using pairs = ic::sparse_vector<u64>;
using integers = ic::sparse_vector<Int>;
using field = ic::detail::word_modulus;

/// The primes of the list, in order.
ic::prime_supply from(const word& list) {
  return {
      .source = [list, k = std::size_t{0}]() mutable { return k < list.size() ? list[k++] : 0; }};
}

/// The monic gcd by Euclid's algorithm. The constant term comes first.
word gcd_modulo(word a, word b, const field& q) {
  while (!b.empty()) {
    const u64 inverse = q.inverse(b.back());
    for (u64& c : b) c = q.mul(c, inverse);
    for (; a.size() >= b.size(); a.pop_back()) {
      const u64 lead = a.back();
      u64* top = &a[a.size() - b.size()];
      for (std::size_t k = 0; k < b.size(); ++k) top[k] = q.sub(top[k], q.mul(lead, b[k]));
    }
    while (!a.empty() && a.back() == 0) a.pop_back();
    a.swap(b);
  }
  return a;
}

TEST(UnknownShape, FindsAGcdWhoseDegreeAnUnluckyPrimeRaises) {
  const word list = primes(62, 20);
  for (const u64 unlucky : {list[0], list[1]}) {
    const Int c = Int(unlucky) + 1;
    const auto job = [&](u64 p) {  // (3x + 2)(x + 1) and (3x + 2)(x + c)
      return gcd_modulo({2, 5, 3}, {modulo(2 * c, p), modulo(3 * c + 2, p), 3}, field(p));
    };
    ASSERT_EQ(job(unlucky).size(), 3U);
    for (const auto& goal :
         {ic::unknown_shape<fractions>(), ic::unknown_shape<fractions>(100, 100)}) {
      const auto got = ic::compute(goal, job, {.workers = 1, .unlucky = 2, .primes = from(list)});
      ASSERT_TRUE(got) << got.error();
      EXPECT_TRUE(got->value == (fractions{{2, 3}, {1, 1}}) && got->wrong.empty());
      EXPECT_EQ(got->unlucky, word{unlucky});
    }
  }
}

TEST(UnknownShape, FindsAMinimalPolynomialWhoseFirstTwoPrimesAreUnlucky) {
  const word list = primes(62, 30);
  // The diagonal matrix (0, p, q) has x (x - p) (x - q). Modulo p and q, two eigenvalues meet.
  const Int p = list[0];
  const Int q = list[1];
  const auto job = [&](u64 prime) {
    const field modulus(prime);
    word made{1};
    for (const u64 root : std::set<u64>{0, list[0] % prime, list[1] % prime}) {
      made.insert(made.begin(), 0);
      for (std::size_t k = 0; k + 1 < made.size(); ++k)
        made[k] = modulus.sub(made[k], modulus.mul(root, made[k + 1]));
    }
    return made;
  };
  using goal = ic::unknown_shape<std::vector<Int>>;
  const std::vector<Int> expected{0, p * q, -p - q, 1};
  goal checked;
  checked.check = [&](const std::vector<Int>& guess) { return guess == expected; };
  for (const goal& each : {goal(), goal(p * q), checked}) {
    const auto got = ic::compute(each, job, {.workers = 1, .unlucky = 2, .primes = from(list)});
    ASSERT_TRUE(got) << got.error();
    EXPECT_TRUE(got->value == expected && got->wrong.empty());
    EXPECT_EQ(got->unlucky, (word{list[0], list[1]}));
  }
  const auto got =
      ic::compute(goal(p * q), job, {.workers = 1, .unlucky = 1, .primes = from(list)});
  EXPECT_EQ(got.error().reason, ic::failure_reason::too_many_errors);
}

TEST(UnknownShape, TakesAnAbsentKeyForZero) {
  const word list = primes(30, 12);
  const integers x{{0, -5}, {7, list[0]}, {8, -Int(list[1]) * list[2]}, {~u64{0}, 1}};
  std::vector<pairs> replies;
  for (const u64 p : list) {
    pairs& sent = replies.emplace_back(pairs{{1000 + p % 3, 0}});
    for (const auto& [key, entry] : x) {
      if (entry % p != 0) sent.insert(sent.begin(), {key, modulo(entry, p)});
    }
  }
  const auto got = ic::reconstruct(ic::unknown_shape<integers>(two_to(60)), list, replies);
  EXPECT_TRUE(got->value == x && got->proven && got->unlucky.empty());
  EXPECT_TRUE(ic::reconstruct(ic::unknown_shape<integers>(), list, replies)->value == x);
  EXPECT_FALSE(ic::reconstruct(ic::unknown_shape<integers>(0), list, replies));
  EXPECT_REJECTED(discard(ic::reconstruct(ic::unknown_shape<integers>(), {7}, replies)),
                  "replies has 12");
}

TEST(UnknownShape, MayBeTheZeroVector) {
  const auto sparse = [](const ic::task& given) {
    return given.worker == 0 ? pairs{{3, 1}} : pairs{};
  };
  for (const auto& goal : {ic::unknown_shape<integers>(), ic::unknown_shape<integers>(0)}) {
    workers_in_turn workers(3);
    EXPECT_TRUE(ic::compute(goal, sparse, {.faulty = 1}, workers)->value.empty());
  }
  const auto dense = [](u64 p) { return word(p % 5); };
  EXPECT_TRUE(ic::compute(ic::unknown_shape<fractions>(), dense)->value.empty());
}

TEST(UnknownShape, NamesTheFlawOfAReply) {
  ic::unknown_shape<integers> goal(100);
  goal.max_entries = 3;
  const auto complaint_about = [&](const pairs& sent) {
    ic::accumulator sums(goal, 0);
    sums.add(4, 1009, sent);
    return sums.try_finish().error().message;
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "worker 4 sent the key 5 twice",
                      complaint_about({{5, 1}, {2, 1}, {5, 0}}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "1009 for the key 2,", complaint_about({{2, 1009}}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "4 entries, which is more than max_entries = 3",
                      complaint_about({{1, 1}, {2, 1}, {3, 1}, {4, 1}}));
  EXPECT_REJECTED(ic::unknown_shape<fractions>(1, 0), "max_denominator");
}

TEST(UnknownShape, DoesNoWorkOnTheKeysThatALiarInvents) {
  const Int large = two_to(1000);
  u64 invented = 0;
  const auto job = [&](const ic::task& given) {
    pairs sent{{1'000'000, modulo(large, given.prime)}, {u64{1} << 40, 7}};
    for (std::size_t k = 0; given.worker == 0 && k < 300; ++k) sent.emplace_back(++invented, 1);
    return sent;
  };
  ic::detail::decoding_work work;
  auto goal = ic::detail::target_for(ic::unknown_shape<integers>());
  goal.work = &work;
  workers_in_turn workers(3);
  ic::detail::crew_of<workers_in_turn> crew(workers);
  const auto got = ic::detail::to_answer<integers>(
      ic::detail::drive(goal, ic::detail::to_worker_job(job), {.faulty = 1}, crew));
  EXPECT_TRUE(got->value == (integers{{1'000'000, large}, {u64{1} << 40, 7}}));
  EXPECT_EQ(got->wrong, positions{0});
  EXPECT_GT(invented, 3000U);
  EXPECT_LT(work.full_decodes + work.clean_entries, invented / 5);
}

TEST(UnknownShape, KeepsOneListOfKeysForTheRepliesThatShareIt) {
  ic::detail::reply_table table(ic::detail::layout::sparse);
  const auto add = [&](const word& sent) {
    table.add({101, 0}, sent, false);
    return table.pages()[0].parts.back().keys;
  };
  const auto first = add({1, 5, 2, 0, 9, 6});
  EXPECT_EQ(*first, (word{1, 9}));
  for (u64 key = 10; key < 40; ++key) {
    EXPECT_EQ(*add({key, 1}), word{key});
    EXPECT_EQ(add({1, key, 9, 1}), first);
  }
}

// The candidate is there before the reply in one order, and is searched for with it in the other.
TEST(UnknownShape, BlamesEveryOtherShapeWheneverItComes) {
  const word list = primes(40, 9);
  const pairs truth{{2, 1}, {4, 2}, {6, 3}};
  for (const pairs& other : std::vector<pairs>{{},
                                               {{4, 2}, {6, 3}},
                                               {{2, 1}, {6, 3}},
                                               {{2, 1}, {4, 2}},
                                               {{1, 1}, {2, 1}, {4, 2}, {6, 3}},
                                               {{2, 1}, {4, 2}, {5, 1}, {6, 3}},
                                               {{2, 1}, {4, 2}, {6, 3}, {7, 1}},
                                               {{2, 1}, {3, 2}, {6, 3}}}) {
    for (const bool early : {false, true}) {
      for (const std::size_t lies : positions{1, 6}) {
        ic::accumulator sums(ic::unknown_shape<integers>(1000), 1);
        for (std::size_t i = 0; i < 2; ++i) sums.add(i, list[i], truth);
        EXPECT_TRUE(!early || sums.try_finish());
        for (std::size_t i = 0; i < lies; ++i) sums.add(5, list[2 + i], other);
        const auto got = sums.try_finish();
        EXPECT_TRUE(got->value == (integers{{2, 1}, {4, 2}, {6, 3}}));
        EXPECT_EQ(got->wrong, positions{5});
      }
    }
  }
}

/// Runs a sparse job in which every reply, or every third, has a key that no other has.
auto with_new_keys(const ic::unknown_shape<integers>& shape, const Int& entry, u64 period,
                   const ic::compute_options& options, ic::detail::decoding_work& work) {
  u64 count = 0;
  const auto job = [&](u64 p) {
    pairs sent{{u64{1} << 40, modulo(entry, p)}};
    if (++count % period == 0) sent.emplace_back(count * 0x9E3779B97F4A7C15, 1);
    return sent;
  };
  auto goal = ic::detail::target_for(shape);
  goal.work = &work;
  workers_in_turn workers(1);
  ic::detail::crew_of<workers_in_turn> crew(workers);
  return ic::detail::to_answer<integers>(
      ic::detail::drive(goal, ic::detail::to_worker_job(job), options, crew));
}

TEST(UnknownShape, TakesFewFullDecodesToFailWhenEachReplyHasANewKey) {
  for (const int entry : {0, 7}) {
    ic::unknown_shape<integers> goal;
    goal.max_bits = 40'000;
    ic::detail::decoding_work work;
    EXPECT_EQ(with_new_keys(goal, entry, 1, {}, work).error().reason,
              ic::failure_reason::out_of_reach);
    EXPECT_LT(work.full_decodes, 650U);  // the number of replies, over some 70 searches
  }
}

TEST(UnknownShape, FindsTheResultAmongManyRepliesWithNewKeys) {
  const Int x = two_to(6000) + 1;
  const integers expected{{u64{1} << 40, x}};
  ic::unknown_shape<integers> checked;
  checked.check = [&](const integers& guess) { return guess == expected; };
  ic::detail::decoding_work work;
  EXPECT_TRUE(with_new_keys(checked, x, 3, {}, work)->value == expected);
  EXPECT_LT(work.full_decodes, 400U);

  // Under a bound, exactly the replies with a new key are blamed.
  const word list = primes(62, 400);
  std::vector<pairs> replies;
  std::set<u64> spoiled;
  for (const u64 p : list) {
    replies.push_back({{u64{1} << 40, modulo(x, p)}});
    if (replies.size() % 3 != 0) continue;
    replies.back().emplace_back(replies.size() / 6 * 0x9E3779B97F4A7C15, 1);
    spoiled.insert(p);
  }
  const auto got =
      ic::reconstruct(ic::unknown_shape<integers>(x), list, replies, {.unlucky = spoiled.size()});
  ASSERT_TRUE(got) << got.error();
  EXPECT_TRUE(got->value == expected && got->proven);
  EXPECT_EQ(got->unlucky, word(spoiled.begin(), spoiled.end()));
}

}  // namespace
}  // namespace test
