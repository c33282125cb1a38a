// A program written against release 1.2.0, commit 917d593. It uses what the release adds to
// computations, and opens journals of version 2 that the release wrote. Never edit it, or them. It
// takes the folder of those journals. With `mpi` in place of that it wants three ranks.
#include <atomic>
#include <chrono>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>

#ifdef WITH_MPI
#include <intcodes/mpi.hpp>
#endif

#include "release_1_1_check.hpp"

namespace {

namespace fs = std::filesystem;
using fraction = ic::fraction<>;
using fractions = std::vector<fraction>;
using sparse = ic::sparse_vector<Int>;
using sparse_residues = ic::sparse_vector<u64>;
using std::invalid_argument;

static_assert(std::is_same_v<sparse, std::vector<std::pair<u64, Int>>>);
static_assert(ic::compute_goal<ic::unknown_shape<sparse>>);

const integers long_pair{(Int(1) << 150) + 1, -7};
const fractions two_fractions{{(Int(1) << 100) + 1, 3}, {-1, 2}};
const ic::sparse_vector<fraction> far_apart{{7, {22, 7}}, {u64{1} << 63, {-1, Int(1) << 70}}};

template <class Entry>
word residues(const std::vector<Entry>& entries, u64 prime) {
  word all;
  for (const Entry& x : entries) all.push_back(residue(x, prime));
  return all;
}

sparse_residues three_keys(u64 p) { return {{900, p - 1}, {7, 42}, {8, 0}}; }

void unknown_shapes() {
  const sparse expected{{7, 42}, {900, -1}};
  ic::unknown_shape<sparse> goal;
  CHECK(!goal.check && goal.max_bits == 1 << 24 && goal.max_entries == 1 << 26);
  const auto open = ic::compute(goal, three_keys);
  CHECK(is<ic::answer<sparse>>(*open) && open->value == expected && !open->proven);
  goal.check = [&](const sparse& guess) { return guess == expected; };
  goal.max_bits = goal.max_entries = 1000;
  CHECK(ic::compute(goal, three_keys)->confirmed_by == ic::confirmation::own_check);

  const ic::unknown_shape<sparse> bounded(100);
  ic::accumulator all(bounded, /*faulty=*/0);
  all.add(0, 1009, three_keys(1009));
  CHECK(all.try_finish()->value == expected && all.try_finish()->proven);
  CHECK(ic::reconstruct(bounded, {1009}, {three_keys(1009)})->value == expected);
  CHECK(
      ic::reconstruct(ic::unknown_shape<fractions>(3, 3), {101, 103}, {{51, 0}, {52}}, {})->value ==
      fractions{{1, 2}});

  std::size_t replies = 0;
  const auto look = [&](std::size_t worker, u64 prime, ic::view<u64> got) {
    replies += worker == 0 && got.size() == 3 && got[0] == prime - 1;
  };
  const auto dense = [](u64 p) { return word{p - 1, 0, 5}; };
  CHECK(
      ic::compute(ic::unknown_shape<integers>(), dense, {.workers = 1, .on_reply = look})->value ==
      integers{-1, 0, 5});
  CHECK(replies != 0);
}

/// A stored journal is used through a copy, since opening one may write to it.
class stored {
 public:
  stored(const fs::path& folder, const std::string& kind) : path_("copy_of_1_2_" + kind) {
    fs::copy_file(folder / ("release_1_2_" + kind + ".journal"), path_,
                  fs::copy_options::overwrite_existing);
    fs::permissions(path_, fs::perms::owner_write, fs::perm_options::add);
  }
  stored(const stored&) = delete;
  ~stored() { fs::remove(path_); }
  ic::compute_options of(const std::string& job, std::size_t workers = 1) const {
    return {.workers = workers, .journal = ic::journal_file{path_, job}};
  }

 private:
  std::string path_;
};

void stored_journals(const fs::path& folder) {
  // Written with faulty = 1 by three workers, of which the first lied. The file keeps that limit.
  const ic::bounded_vector<> pair{2, Int(1) << 151};
  const auto broken = [](u64 /*prime*/) -> word { throw std::runtime_error("not to be asked"); };
  const stored whole(folder, "finished");
  CHECK_THROWS(invalid_argument, ic::accumulator(pair, whole.of("another job")));
  CHECK_THROWS(invalid_argument, ic::accumulator(ic::bounded_vector<>{2, 5}, whole.of("pair")));
  const auto got = ic::compute(pair, broken, whole.of("pair", 3));
  CHECK(got->value == long_pair && got->proven && got->wrong == positions{0});

  // Two of the three replies that it takes. The bound may be raised.
  const stored half(folder, "unfinished");
  {
    ic::accumulator resumed(ic::bounded_vector<>{2, Int(1) << 160}, half.of("pair"));
    CHECK(resumed.has(4611686018427387847) && resumed.has(4611686018427387817));
    CHECK(!resumed.try_finish());
    resumed.add(0, 4611686018427387787, residues(long_pair, 4611686018427387787));
    CHECK(resumed.try_finish()->value == long_pair);
  }

  // This run rejected one prime, had the next, and was cut off in the middle of a third record.
  const u64 rejected = 2456660032644831199;
  const u64 done = 4305504708159461861;
  const stored torn(folder, "torn");
  const ic::unbounded<fractions> goal{2};
  CHECK(ic::accumulator(goal, torn.of("two fractions")).has(done));
  std::atomic<bool> repeated = false;
  const auto job = [&](u64 p) {
    if (p == rejected || p == done) repeated = true;
    return residues(two_fractions, p);
  };
  CHECK(ic::compute(goal, job, torn.of("two fractions"))->value == two_fractions && !repeated);
  CHECK(ic::accumulator(goal, torn.of("two fractions")).try_finish()->value == two_fractions);

  // Goals of unknown shape, both finished.
  const stored keyed(folder, "sparse");
  CHECK_THROWS(invalid_argument, ic::accumulator(ic::unknown_shape<fractions>(), keyed.of("keys")));
  CHECK(ic::accumulator(ic::unknown_shape<ic::sparse_vector<fraction>>(), keyed.of("keys"))
            .try_finish()
            ->value == far_apart);
  const stored dense(folder, "dense");
  CHECK(ic::compute(ic::unknown_shape<integers>(Int(1) << 151), broken, dense.of("pair"))->value ==
        long_pair);
}

void on_ranks() {
#ifdef WITH_MPI
  ic::mpi_executor ranks(MPI_COMM_WORLD, /*patience=*/std::chrono::minutes(3));
  if (ranks.is_coordinator()) {
    ranks.start({});
    ranks.submit(/*worker=*/1, /*prime=*/101, word{50, 60});
    const auto got = ranks.wait(std::chrono::minutes(1));
    CHECK(got && got->residues == word{9});
    ranks.finish();
    CHECK(ic::compute(ic::unknown_shape<sparse>(100), three_keys, {}, ranks)->value.size() == 2);
  } else {
    ranks.serve([](const ic::task& task, ic::view<u64> shard) {
      return (shard[0] + shard[1]) % task.prime;
    });
    ranks.serve(three_keys);
  }
  CHECK(ranks.close());
#else
  check(false, __FILE__, __LINE__, "this program was built with MPI");
#endif
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  if (std::string(argv[1]) == "mpi") {
    on_ranks();
  } else {
    unknown_shapes();
    stored_journals(argv[1]);
  }
  return failures == 0 ? 0 : 1;
}
