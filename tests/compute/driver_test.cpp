#include "../support/support.hpp"

namespace test {
namespace {

enum class conduct {
  honest,
  agrees_on_a_lie,
  lies_at_random,
  lies_sometimes,
  sends_garbage,
  rejects,
  fails,
  stalls
};

/// Workers without threads. A seeded draw decides who replies next, and some are much faster.
class simulated_workers {
 public:
  using truth = std::function<word(u64 prime, bool lie)>;

  simulated_workers(std::vector<conduct> conducts, truth value, u64 seed)
      : conducts_(std::move(conducts)), value_(std::move(value)), random_(seed) {
    for (std::size_t w = 0; w < conducts_.size(); ++w)
      speeds_.push_back(random_.between(0, 3) == 0 ? 40 : 1);
  }

  [[nodiscard]] std::size_t workers() const { return conducts_.size(); }
  void start(const ic::worker_job& /*job*/) {}
  void finish() { finished = true; }
  void submit(std::size_t worker, u64 prime) {
    if (conducts_[worker] != conduct::stalls) pending_[worker] = prime;
  }

  std::optional<ic::reply> wait(std::chrono::milliseconds time) {
    if (time.count() == 0 || (pending_.empty() && ++silences_ == 1)) return std::nullopt;
    if (pending_.empty())
      throw std::runtime_error("the driver waits for workers that will never reply");
    while (true) {
      const auto next = std::next(
          pending_.begin(), static_cast<std::ptrdiff_t>(random_.between(0, pending_.size() - 1)));
      const auto [worker, prime] = *next;
      if (random_.between(1, 40) > speeds_[worker]) continue;
      pending_.erase(next);
      return act(worker, prime);
    }
  }

  std::set<std::size_t> lied;
  bool finished = false;

 private:
  ic::reply act(std::size_t worker, u64 prime) {
    const conduct way = conducts_[worker];
    const bool now = random_.between(0, 4) == 0;
    if (way == conduct::rejects || (way == conduct::honest && prime % 16 == 3))
      return {worker, ic::reply::status::rejected};
    if (way == conduct::fails && now) return {worker, ic::reply::status::failed, {}, "power cut"};
    word residues = value_(prime, way == conduct::agrees_on_a_lie);
    if (way == conduct::lies_at_random || (way == conduct::lies_sometimes && now))
      residues.back() = random_.next() % prime;
    if (way == conduct::sends_garbage) now ? residues.push_back(0) : void(residues[0] += prime);
    if (residues != value_(prime, false)) lied.insert(worker);
    return {worker, ic::reply::status::done, residues};
  }

  std::vector<conduct> conducts_;
  truth value_;
  generator random_;
  int silences_ = 0;
  positions speeds_;
  std::map<std::size_t, u64> pending_;
};

u64 unused_job(u64 /*prime*/) { return 0; }
u64 modulo(const Int& x, u64 p) { return residues(x, {p})[0]; }
u64 fraction_modulo(const Int& a, const Int& b, u64 p) {
  return modulo(a * Int(powm(b, p - 2, Int(p))), p);
}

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

TEST(Accumulator, DoesNotSettleOnARepeatedValue) {
  ic::accumulator sums(ic::bounded_integer<>{2'000'000}, 0);
  for (const u64 p : word{107, 101, 103}) sums.add(0, p, 5);
  EXPECT_EQ(sums.try_finish().error().reason, ic::failure_reason::too_many_erasures);
  EXPECT_REJECTED(sums.add(0, 101, 5), "added before");
  EXPECT_REJECTED(sums.add(0, 111, 5), "not a prime");
  sums.add(0, 109, 18);
  EXPECT_EQ(sums.try_finish()->value, 1113126);
}

TEST(Accumulator, FinishesAtTheFirstReplyThatProvesTheResult) {
  generator random(46);
  const word list = primes(40, 400);
  for (int round = 0; round < 200; ++round) {
    const Int bound = random.bits(300) + 1;
    const Int x = -random.below(bound);
    ic::accumulator sums(ic::bounded_integer<>{bound}, 2);
    std::vector<Int> honest(5, 1);
    for (const u64 p : list) {
      const std::size_t worker = std::min<std::size_t>(
          random.between(0, 14), 5 + random.between(0, 1));  // 5 and 6 lie, and are fast
      sums.add(1000 * worker, p, modulo(worker < 5 ? x : bound, p));
      if (worker < 5) honest[worker] *= p;
      std::vector<Int> weights = honest;
      std::sort(weights.begin(), weights.end());
      const auto got = sums.try_finish();
      ASSERT_EQ(got.has_value(), weights[0] * weights[1] * weights[2] > 2 * bound) << round;
      if (!got) continue;
      ASSERT_EQ(got->value, x);
      ASSERT_EQ(got->wrong, (positions{5000, 6000}));
      break;
    }
  }
}

}  // namespace
}  // namespace test
