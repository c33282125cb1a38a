// The fault-tolerant driver: the determinant of Trefethen's matrix, and many simulated workers.
#include <chrono>

#include <intcodes/detail/limbs/primes.hpp>

#include "../examples/common/elimination.hpp"
#include "heap.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

constexpr std::size_t order = 500;
using elimination = examples::modular_elimination;

/// Primes on the diagonal, and 1 where |i - j| is a power of two.
std::vector<long> trefethen() {
  std::vector<long> entries(order * order);
  u64 prime = 1;
  for (std::size_t i = 0; i < order; ++i) {
    while (!ic::detail::is_prime(++prime)) {
    }
    for (std::size_t j = 0; j < order; ++j) {
      entries[i * order + j] = i == j ? static_cast<long>(prime)
                               : std::has_single_bit(std::max(i, j) - std::min(i, j)) ? 1
                                                                                      : 0;
    }
  }
  return entries;
}

struct determinant_run {
  cpp_int value;
  double seconds;
  double job_seconds;
};

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// One working thread, and perhaps a second worker that stalls for a minute.
determinant_run determinant(bool with_staller) {
  examples::matrix a{order, order};
  for (std::size_t k = 0; const long entry : trefethen()) {
    if (entry != 0) {
      a.places.push_back(k);
      a.values.emplace_back(entry);
    }
    ++k;
  }
  const auto start = std::chrono::steady_clock::now();
  std::atomic<double> job_seconds = 0;
  const auto job = [&](const ic::task& task) -> u64 {
    if (task.worker == 1) {
      std::this_thread::sleep_for(std::chrono::minutes(1));
      return 0;
    }
    const auto begun = std::chrono::steady_clock::now();
    const u64 residue = elimination(a, task.prime).determinant(task.stop);
    job_seconds = job_seconds + seconds_since(begun);
    return residue;
  };
  const auto got =
      ic::compute(ic::bounded_integer<>{determinant_bound(a)}, job,
                  {.workers = with_staller ? 2U : 1U, .prime_bits = elimination::prime_bits});
  got.detach();
  return {got->value, seconds_since(start), job_seconds};
}

/// In percent; the median of three runs.
double share_outside_jobs() {
  std::array<double, 3> shares{};
  for (double& share : shares) {
    const determinant_run run = determinant(false);
    share = 100 * (1 - run.job_seconds / run.seconds);
  }
  std::sort(shares.begin(), shares.end());
  return shares[1];
}

/// Workers that reply at once, a few at a time, from a table. One in a hundred lies.
class instant_workers {
 public:
  explicit instant_workers(const workload& work) : work_(work) {}

  [[nodiscard]] static std::size_t workers() { return 10'000; }
  void start(const ic::worker_job& /*job*/) { next_ = 0; }
  void finish() { queue_.clear(); }
  void submit(std::size_t worker, u64 prime) { queue_.emplace_back(worker, prime); }

  std::optional<ic::reply> wait(std::chrono::milliseconds time) {
    if (next_ == queue_.size() || (time.count() == 0 && next_ % 50 == 0)) return std::nullopt;
    const auto [worker, prime] = queue_[next_++];
    const auto at =
        std::lower_bound(work_.moduli.begin(), work_.moduli.end(), prime) - work_.moduli.begin();
    const u64 residue = work_.words[0].at(static_cast<std::size_t>(at));
    return ic::reply{
        worker, ic::reply::status::done, {worker % 100 == 0 ? (residue + 1) % prime : residue}};
  }

 private:
  const workload& work_;
  std::vector<std::pair<std::size_t, u64>> queue_;
  std::size_t next_ = 0;
};

/// A result of 600,000 bits, which takes about one prime from each worker.
pass coordinating() {
  auto work = std::make_shared<workload>(
      workload{primes(62, 21000), 0, mpz(1) << 600'000, {}, {word(21000)}});
  std::mt19937_64 random(1);
  work->numbers.push_back(random_below(random, work->size));
  residues(work->numbers[0], work->moduli, work->words[0].data());
  return [work] {
    instant_workers workers(*work);
    const auto got = ic::compute(
        ic::bounded_integer<mpz>{work->size}, [](u64) { return u64{0}; }, {.faulty = 100}, workers);
    check(got->value == work->numbers[0] && got->wrong.size() >= 95, "simulated workers");
  };
}

void add_computing_rows() {
  const auto alone = lazy([] { return determinant(false); });
  const auto ours = [alone](bool with_staller) {
    return [=]() -> pass {
      return [=, expected = alone().value] {
        check(determinant(with_staller).value == expected, "determinant");
      };
    };
  };
  contender flint{"FLINT", nullptr};
  if (flint_determinant()) {
    flint.prepare = [alone]() -> pass {
      return [entries = trefethen(), expected = convert<mpz>(alone().value)] {
        check(flint_determinant()(entries, order) == expected, "determinant");
      };
    };
  }
  rows().push_back({"determinant, one thread",
                    order,
                    goal::cost,
                    2,
                    1,
                    {{"intcodes", ours(false)}, flint},
                    true});
  rows().push_back({"determinant, with a worker that stalls",
                    order,
                    goal::cost,
                    1.25,
                    1,
                    {{"intcodes", ours(true)}, {"no stall", ours(false)}},
                    true});
  gauges().push_back({"determinant, time outside the jobs", "%", 5, share_outside_jobs});
  rows().push_back({"coordinator, with 100 liars, by workers",
                    10'000,
                    goal::none,
                    0,
                    1,
                    {{"intcodes", coordinating}}});
  gauges().push_back(
      {"coordinator's memory, 10000 workers", "MiB", 0, [] { return peak_heap(coordinating()); }});
}

const bool computing_rows = add_section(7, add_computing_rows);

}  // namespace
}  // namespace bench
