#include "simulated_workers.hpp"

namespace test {
namespace {

u64 unused_job(u64 /*prime*/) { return 0; }

/// Up to `faulty` liars, and as many absent workers as still leave faulty + 1 honest ones.
std::vector<conduct> within_the_limit(generator& random, std::size_t faulty) {
  std::vector<conduct> all(faulty + 1 + random.between(0, 3), conduct::honest);
  const bool conspiracy = random.between(0, 1) == 0;
  for (std::size_t k = 0; k < faulty; ++k)
    all.push_back(conspiracy ? conduct::agrees_on_a_lie
                             : static_cast<conduct>(random.between(0, 7)));
  for (std::size_t k = random.between(0, 4); k != 0; --k)
    all.push_back(static_cast<conduct>(random.between(5, 7)));
  for (std::size_t k = 0; k < all.size(); ++k) std::swap(all[k], all[random.between(0, k)]);
  return all;
}

template <class Goal, class Value>
void check_schedule(generator& random, const Goal& goal, const Value& expected,
                    const simulated_workers::truth& truth) {
  ic::compute_options options{.faulty = random.between(0, 3),
                              .prime_bits = random.between(0, 1) == 0 ? 30U : 62U};
  if (random.between(0, 4) == 0) options.early = ic::early_stop(1e-12, random.next());
  const std::vector<conduct> conducts = within_the_limit(random, options.faulty);
  simulated_workers workers(conducts, truth, random.next());
  const auto got = ic::compute(goal, unused_job, options, workers);
  ASSERT_TRUE(got) << got.error();
  ASSERT_TRUE(got->value == expected);
  ASSERT_EQ(got->wrong, positions(workers.lied.begin(), workers.lied.end()));
  for (std::size_t w = 0; w < conducts.size(); ++w) {
    ASSERT_TRUE(conducts[w] != conduct::stalls ||
                std::count(got->missing.begin(), got->missing.end(), w) == 1);
  }
  ASSERT_TRUE(workers.finished);
}

TEST(Driver, SurvivesEverySeededScheduleWithinTheLimit) {
  for (u64 seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    generator random(seed);
    const Int bound = random.bits(random.between(1, 900)) + 1;
    const Int x = std::vector<Int>{bound, -bound, 0, random.below(bound),
                                   -random.below(bound) / two_to(300)}[seed / 3 % 5];
    const Int y = x == bound ? Int(x - 1) : bound;
    if (seed % 3 == 0) {
      check_schedule(random, ic::bounded_integer<>{bound}, x,
                     [&](u64 p, bool lie) { return word{modulo(lie ? y : x, p)}; });
    } else if (seed % 3 == 1) {
      check_schedule(random, ic::bounded_vector<>{3, bound}, std::vector<Int>{-1, x, y},
                     [&](u64 p, bool lie) {
                       return word{p - 1, modulo(lie ? y : x, p), modulo(y, p)};
                     });
    } else {
      const Int power = pow(Int(3), static_cast<unsigned>(random.between(0, 200)));
      const Int common = gcd(x, power);
      check_schedule(random, ic::bounded_fraction<>{bound, power},
                     ic::fraction<>{x / common, power / common},
                     [&](u64 p, bool lie) { return word{fraction_modulo(lie ? y : x, power, p)}; });
    }
  }
}

/// How many replies it took until the honest workers, without the f heaviest, had so many bits.
std::size_t replies_until(const simulated_workers& workers, std::size_t faulty, double bits) {
  std::vector<double> weights(workers.workers());
  for (std::size_t k = 0; k < workers.heard.size(); ++k) {
    const auto [worker, prime] = workers.heard[k];
    if (!workers.lied.contains(worker)) weights[worker] += std::log2(static_cast<double>(prime));
    std::vector<double> order = weights;
    std::sort(order.rbegin(), order.rend());
    std::fill_n(order.begin(), faulty, 0);
    if (std::accumulate(order.begin(), order.end(), 0.0) >= bits) return k + 1;
  }
  return workers.heard.size();
}

TEST(Driver, SurvivesLiarsUnluckyPrimesAndUnknownBoundsTogether) {
  using fractions = std::vector<ic::fraction<>>;
  for (u64 seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    generator random(seed);
    fractions xs(random.between(1, 4));
    const Int shared = random.bits(random.between(1, seed % 96 == 0 ? 4000 : 300)) + 1;
    std::size_t size = 0;
    for (auto& [top, bottom] : xs) {
      top = random.bits(random.between(1, seed % 50 == 0 ? 6000 : 400));
      if (random.between(0, 1) == 0) top = -top;
      bottom = seed % 3 == 0 ? shared : Int(random.bits(random.between(1, 300)) + 1);
      const Int common = gcd(top, bottom);
      top /= common;
      bottom /= common;
      size = std::max(size, bits_of(abs(top)) + bits_of(bottom) + 1);
    }
    const auto truth = [&](u64 p, bool lie) {
      const ic::detail::word_modulus q(p);
      word all;
      for (const auto& [top, bottom] : xs)
        all.push_back(q.mul(modulo(top, p), q.inverse(modulo(bottom, p))));
      if (lie) all.back() = 7;
      return all;
    };
    ic::compute_options options{.faulty = random.between(0, 2),
                                .prime_bits = random.between(0, 1) == 0 ? 30U : 62U,
                                .unlucky = random.between(0, 3)};
    const bool bounded = seed % 4 == 1;
    if (seed % 8 == 1) options.early = ic::early_stop(1e-12, seed);
    simulated_workers workers(within_the_limit(random, options.faulty), truth, random.next());
    workers.bad_luck = options.unlucky;
    ic::unbounded<fractions> goal{xs.size()};
    if (seed % 4 == 2) goal.check = [&](const fractions& guess) { return guess == xs; };
    const ic::bounded_fraction_vector<> within{xs.size(), two_to(size), two_to(size)};
    const auto got = bounded ? ic::compute(within, unused_job, options, workers)
                             : ic::compute(goal, unused_job, options, workers);
    ASSERT_TRUE(got) << got.error();
    ASSERT_TRUE(got->value == xs);
    ASSERT_EQ(got->proven, got->confirmed_by == ic::confirmation::bound);
    ASSERT_LE(got->wrong.size(), options.faulty);
    ASSERT_LE(got->unlucky.size(), options.unlucky);
    if (workers.lied.empty()) {
      ASSERT_EQ(got->wrong, positions{});
      ASSERT_EQ(got->unlucky, word(workers.unlucky.begin(), workers.unlucky.end()));
    }
    if (bounded) continue;
    ASSERT_EQ(got->confirmed_by,
              goal.check ? ic::confirmation::own_check : ic::confirmation::fresh_primes);
    const std::size_t needed = size + 96 + 2 * options.unlucky * options.prime_bits;
    ASSERT_LE(100 * workers.heard.size(),
              115 * replies_until(workers, options.faulty, static_cast<double>(needed)));
  }
}

TEST(Driver, ListsUnluckyPrimesAndBlamesNoWorker) {
  const auto run = [](std::size_t allowed) {
    simulated_workers workers(
        std::vector(4, conduct::diligent), [](u64 p, bool) { return word{p - 42}; }, 1);
    workers.set_speeds({40, 40, 40, 40});
    workers.bad_luck = 2;
    auto got =
        ic::compute(ic::bounded_integer<>{two_to(3000)}, unused_job, {.unlucky = allowed}, workers);
    if (got) {
      EXPECT_EQ(got->unlucky, word(workers.unlucky.begin(), workers.unlucky.end()));
    }
    return got;
  };
  const auto got = run(2);
  EXPECT_TRUE(got->value == -42 && got->proven && got->wrong.empty());
  EXPECT_EQ(got->residues, 49U + 2 * 2);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "of the workers and 1 primes", run(1).error().message);
}

TEST(Driver, ShowsABoundThatIsTooSmallOnCheckPrimes) {
  const auto run = [](const Int& x, std::size_t checks) {
    return ic::compute(ic::bounded_integer<>{two_to(100)}, [=](u64 p) { return modulo(x, p); },
                       {.workers = 1, .check_primes = checks});
  };
  const Int beyond = 5 + product(primes(62, 2));
  EXPECT_EQ(run(beyond, 0)->value, 5);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "bound is too small", run(beyond, 1).error().message);
  EXPECT_EQ(run(5, 3)->residues, 2U + 3);
}

TEST(Driver, EndsWithoutABoundWhereNoResultCanCome) {
  const auto reason = [](const ic::unbounded<>& goal, std::vector<conduct> conducts, u64 luck) {
    const std::size_t faulty = conducts.size() / 2;
    simulated_workers workers(
        std::move(conducts), [](u64, bool) { return word{5}; }, 4);
    workers.bad_luck = luck;
    return ic::compute(goal, unused_job, {.faulty = faulty}, workers).error().reason;
  };
  using enum conduct;
  using why = ic::failure_reason;
  EXPECT_EQ(reason({.max_bits = 5000}, {lies_at_random}, 0), why::out_of_reach);
  const ic::unbounded<> never{.check = [](const Int&) { return false; }};
  EXPECT_EQ(reason(never, {honest}, 0), why::error_detected);
  EXPECT_EQ(reason(never, {honest}, 3), why::too_many_errors);
  EXPECT_EQ(reason({}, {honest, rejects, sends_garbage}, 0), why::too_many_erasures);
}

TEST(Driver, IsNotMisledByMultiplesOfTheLargestPrimes) {
  const Int x = 5 + product(primes(62, 9));
  const auto job = [&](u64 p) { return modulo(x, p); };
  EXPECT_EQ(ic::compute(ic::unbounded<>{}, job)->value, x);
  EXPECT_REJECTED(discard(ic::compute(ic::unbounded<std::int64_t>{}, job)),
                  "the result needs 558 bits, and Int has 63");
}

TEST(Driver, TakesTheUsersPrimes) {
  const Int x = -pow(Int(7), 200);
  word asked;
  const auto run = [&](const auto& goal, const ic::prime_supply& supply, std::size_t bits = 62) {
    asked.clear();
    const auto job = [&](u64 p) { return modulo(x, asked.emplace_back(p)); };
    return ic::compute(goal, job, {.workers = 1, .prime_bits = bits, .primes = supply});
  };
  const auto from = [](const word& list) -> ic::prime_supply {
    return {
        .source = [list, k = std::size_t{0}]() mutable { return k < list.size() ? list[k++] : 0; }};
  };
  const ic::bounded_integer<> goal{-x};
  for (const bool bounded : {true, false}) {
    const ic::prime_supply special{.one_modulo = 65536};
    EXPECT_EQ((bounded ? run(goal, special) : run(ic::unbounded<>{}, special))->value, x);
    for (const u64 p : asked) EXPECT_TRUE(p % 65536 == 1 && p >> 61 == 1) << p;
  }
  word own = primes(12, 60);
  own.insert(own.begin() + 5, (u64{1} << 61) - 1);
  EXPECT_EQ(run(goal, from(own))->value, x);
  EXPECT_TRUE(std::equal(asked.begin(), asked.end(), own.begin()));
  EXPECT_EQ(run(goal, from({101, 103})).error().reason, ic::failure_reason::out_of_reach);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "primes of 17 bits that are 1 modulo 65536 ran out",
                      run(goal, {65536}, 17).error().message);
  EXPECT_EQ(asked, word{65537});
  EXPECT_REJECTED(discard(run(goal, from({101, 111}))), "gave 111, which is not a prime");
  EXPECT_REJECTED(discard(run(goal, from({101, 101}))), "gave 101 twice");
  EXPECT_REJECTED(discard(run(goal, {4, from({101, 103}).source})), "103, which is not 1 modulo 4");
  EXPECT_REJECTED(discard(run(goal, {0})), "one_modulo = 0");

  EXPECT_EQ(ic::choose_moduli(9, 200'000, {.erasures = 1}, {16}), (word{353, 401, 433, 449}));
  EXPECT_EQ(ic::choose_moduli(9, 100, {.erasures = 1}, from({3, 5, 101, 7, 11})),
            (word{3, 5, 7, 101}));
  EXPECT_REJECTED(discard(ic::choose_moduli(5, 100, {}, from({101}))), "more than 5 bits");
}

TEST(Driver, FailsClearlyBeyondTheLimit) {
  const auto outcome = [](std::vector<conduct> conducts, std::size_t faulty, const Int& x = 5) {
    simulated_workers workers(
        std::move(conducts), [&](u64 p, bool) { return word{modulo(x, p)}; }, 7);
    return ic::compute(ic::bounded_integer<>{two_to(2000)}, unused_job, {.faulty = faulty}, workers)
        .error();
  };
  using enum conduct;
  EXPECT_EQ(outcome({lies_at_random, lies_at_random, honest}, 1).reason,
            ic::failure_reason::too_many_errors);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the bound is too small",
                      outcome({honest, honest, honest}, 1, pow(Int(3), 9000)).message);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "failed with: power cut",
                      outcome({fails, fails, honest}, 1).message);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "1 kept rejecting", outcome({rejects}, 0).message);
  EXPECT_REJECTED(outcome({honest, honest}, 1), "more than twice as many");
}

TEST(Driver, NamesAWorkerWhoseReplyIsNoListOfResidues) {
  const auto message = [](const auto& goal, const auto& job) {
    const auto got = ic::compute(goal, job, {.workers = 1});
    EXPECT_EQ(got.error().reason, ic::failure_reason::too_many_errors);
    return got.error().message;
  };
  const std::string prime = std::to_string(primes(62, 1)[0]);
  EXPECT_PRED_FORMAT2(
      testing::IsSubstring,
      "worker 0 sent 18446744073709551574, which is not below its prime " + prime + " (for -42,",
      message(ic::bounded_integer<>{100}, [](u64) { return static_cast<u64>(-42); }));
  EXPECT_PRED_FORMAT2(testing::IsSubstring,
                      "worker 0 sent a reply of length 2, where the goal has 3",
                      message(ic::bounded_vector<>{3, 100}, [](u64) {
                        return word{1, 2};
                      }));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "worker 0 sent " + prime + " as entry 1,",
                      message(ic::bounded_vector<>{2, 100}, [](u64 p) {
                        return word{1, p};
                      }));

  // Within the limit the flaw ends nothing, but it is named among the causes.
  simulated_workers workers(
      {conduct::honest, conduct::sends_garbage, conduct::fails}, [](u64, bool) { return word{5}; },
      3);
  const ic::failure few =
      ic::compute(ic::bounded_integer<>{two_to(9000)}, unused_job, {.faulty = 1}, workers).error();
  EXPECT_EQ(few.reason, ic::failure_reason::too_many_erasures);
  for (const char* words :
       {"1 did all their work, 1 failed and 0 kept", "worker 1 sent", "worker 2 failed"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, few.message);

  ic::accumulator sums(ic::bounded_integer<>{100}, 1);
  sums.add(70, 211, 211);
  EXPECT_EQ(sums.try_finish().error().reason, ic::failure_reason::too_many_erasures);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "worker 70 sent 211",
                      sums.try_finish().error().message);
  sums.add(80, 223, word{});
  EXPECT_EQ(sums.try_finish().error().reason, ic::failure_reason::too_many_errors);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "worker 80 sent a reply of length 0",
                      sums.try_finish().error().message);
}

TEST(Driver, OutvotesFastLiarsThatTookTheLargestPrimes) {
  const ic::fraction<> x{two_to(2900) - 1, two_to(2900)};
  std::vector<conduct> conducts(7, conduct::diligent);
  std::fill_n(conducts.begin(), 3, conduct::agrees_on_a_lie);
  simulated_workers workers(
      conducts,
      [&](u64 p, bool lie) {
        return word{fraction_modulo(lie ? 1 : modulo(x.numerator, p), modulo(x.denominator, p), p)};
      },
      5);
  workers.set_speeds({40, 40, 40, 1, 1, 1, 1});
  const auto got = ic::compute(ic::bounded_fraction<>{x.numerator, x.denominator}, unused_job,
                               {.faulty = 3, .prime_bits = 16}, workers);
  ASSERT_TRUE(got) << got.error();
  EXPECT_TRUE(got->value == x);
  EXPECT_EQ(got->wrong, (positions{0, 1, 2}));
}

TEST(Driver, OutvotesManyFastLiars) {
  const Int x = -pow(Int(3), 1000);
  for (const std::size_t faulty : positions{5, 7, 11}) {
    std::vector<conduct> conducts(2 * faulty + 1, conduct::diligent);
    positions speeds(conducts.size(), 4);
    std::fill_n(conducts.begin(), faulty, conduct::agrees_on_a_lie);
    std::fill_n(speeds.begin(), faulty, 40);
    simulated_workers workers(
        conducts, [&](u64 p, bool lie) { return word{lie ? 1 : modulo(x, p)}; }, faulty);
    workers.set_speeds(speeds);
    const auto got =
        ic::compute(ic::bounded_integer<>{-x}, unused_job, {.faulty = faulty}, workers);
    ASSERT_TRUE(got) << got.error();
    EXPECT_TRUE(got->value == x && got->wrong.size() == faulty);
  }
}

TEST(Driver, RunsOutOfPrimesOnlyWhenTheyAreTooFew) {
  const auto run = [](std::size_t bits) {  // the primes of 16 bits weigh 47,000 bits together
    using enum conduct;
    simulated_workers workers(
        {rejects, rejects, diligent}, [](u64, bool) { return word{5}; }, 2);
    workers.set_speeds({40, 40, 10});
    return ic::compute(ic::bounded_integer<>{two_to(bits)}, unused_job, {.prime_bits = 16},
                       workers);
  };
  const auto enough = run(10'000);
  ASSERT_TRUE(enough) << enough.error();
  EXPECT_EQ(enough->value, 5);
  simulated_workers alone(
      {conduct::diligent}, [](u64, bool) { return word{5}; }, 2);
  EXPECT_EQ(
      ic::compute(ic::bounded_integer<>{two_to(48'000)}, unused_job, {.prime_bits = 16}, alone)
          .error()
          .reason,
      ic::failure_reason::out_of_reach);
}

TEST(Driver, StopsEarlyOnPrimesOfEverySize) {
  for (std::size_t bits = 30; bits <= 64; ++bits) {
    simulated_workers workers(
        {conduct::honest}, [](u64 p, bool) { return word{p - 42}; }, 1);
    const auto got =
        ic::compute(ic::bounded_integer<>{two_to(6000)}, unused_job,
                    {.prime_bits = bits, .early = ic::early_stop(1e-9, bits)}, workers);
    ASSERT_TRUE(got) << bits << ": " << got.error();
    EXPECT_TRUE(got->value == -42 && !got->proven) << bits;
  }
}

TEST(Driver, RefusesAllThatIsNoProbability) {
  // Both NaNs, infinity, -0, -1/2 and 1, as bits, so that the test means the same under -Ofast.
  for (const u64 top : word{0x7FF8, 0xFFF8, 0x7FF0, 0x8000, 0xBFE0, 0x3FF0}) {
    const auto bad = std::bit_cast<double>(top << 48);
    EXPECT_REJECTED(ic::early_stop(bad, 1), "between 0 and 1");
    ic::compute_options options{.early = ic::early_stop(0.5, 1)};
    options.early->error_probability = bad;
    EXPECT_REJECTED(discard(ic::compute(ic::bounded_integer<>{9}, unused_job, options)),
                    "between 0 and 1");
  }
  const ic::early_stop least(std::bit_cast<double>(u64{1}), 1);
  const auto got =
      ic::compute(ic::bounded_integer<>{two_to(6000)}, unused_job, {.workers = 1, .early = least});
  EXPECT_EQ(got->residues, 1U + 24);  // (1.1e-14)^24 is the first power below 2^-1074
}

TEST(Driver, StopsEarlyOnlyOnRequest) {
  // This agrees with 5 on the first three primes that the driver takes unless it draws at random.
  const Int x = 5 + product(primes(62, 3));
  const auto run = [&](const std::optional<ic::early_stop>& early) {
    simulated_workers workers(
        {conduct::honest}, [&](u64 p, bool) { return word{modulo(x, p)}; }, 1);
    return *ic::compute(ic::bounded_integer<>{two_to(6000)}, unused_job, {.early = early}, workers);
  };
  const auto patient = run(std::nullopt);
  const auto hasty = run(ic::early_stop(1e-40, 99));
  EXPECT_TRUE(patient.value == x && patient.proven);
  EXPECT_EQ(patient.residues, 97U);
  EXPECT_TRUE(hasty.value == x && !hasty.proven);
  EXPECT_EQ(hasty.residues, 4U + 3);  // four to guess it, and three for a chance of (3e-15)^3
  EXPECT_REJECTED(ic::early_stop(0, 1), "between 0 and 1");
}

}  // namespace
}  // namespace test
