// What a journal holds, and which later runs may use it.
#include <cstdio>
#include <fstream>
#include <iterator>

#include "workers_in_turn.hpp"

namespace test {
namespace {

std::string from_hex(const std::string& hex) {
  std::string text;
  for (std::size_t k = 0; k < hex.size(); k += 2)
    text += static_cast<char>(std::stoi(hex.substr(k, 2), nullptr, 16));
  return text;
}

class Journal : public testing::Test {
 protected:
  using pairs = ic::accumulator<ic::bounded_vector<>>;

  ~Journal() override { std::remove(path.c_str()); }

  [[nodiscard]] std::string bytes() const {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  void write(const std::string& text) const {
    std::remove(path.c_str());  // some file systems wait for the disk when a file is emptied
    std::ofstream(path, std::ios::binary) << text;
  }

  pairs open(const std::string& job = "pinned job", const Int& bound = 1'000'000) const {
    return pairs({2, bound}, {.journal = {{path, job}}});
  }

  /// Computes (-42, 1000000) on primes from 101 on, and returns those that it asked for.
  [[nodiscard]] word finish() const {
    word asked;
    const auto job = [&](const ic::task& task) -> std::optional<word> {
      asked.push_back(task.prime);
      if (task.prime == 103) return std::nullopt;
      return word{task.prime - 42, 1'000'000 % task.prime};
    };
    ic::compute_options options{.workers = 1, .journal = {{path, "pinned job"}}};
    options.primes.source = [this, k = std::size_t{0}]() mutable { return all.at(k++); };
    EXPECT_EQ(ic::compute(ic::bounded_vector<>{2, 1'000'000}, job, options)->value,
              (std::vector<Int>{-42, 1'000'000}));
    return asked;
  }

  /// Version 1, as an independent program wrote it from docs/journal.md. Never edit it.
  static std::string version_1() {
    return from_hex(
        "696e74636f646573206a6f75726e616c010000000000000002000000000000000000000000000000"
        "8a9fc51548b7f5780a0000000000000070696e6e6564206a6f6200000000000009beb1c51750dd5e"
        "0100000000000000000000000000000065000000000000003b000000000000006400000000000000"
        "c7673465f8e134b70200000000000000000000000000000067000000000000000000000000000000"
        "0000000000000000466dec0fc3fb24f5010000000000000000000000000000006b00000000000000"
        "410000000000000055000000000000005737b3a1b66292ae01000000000000000000000000000000"
        "6d0000000000000043000000000000002200000000000000fa64210ea96d8abc0100000000000000"
        "0000000000000000710000000000000047000000000000003f00000000000000c022d59f64797c85");
  }

  /// The same in version 2. Never edit it.
  static std::string version_2() {
    return from_hex(
        "696e74636f646573206a6f75726e616c020000000000000002000000000000000000000000000000"
        "04000000000000000a0000000000000070696e6e6564206a6f620000000000000100000000000000"
        "40420f000000000001000000000000000100000000000000cb12b45408245b8dffffffffffffffff"
        "ffffffffffffffff0100000000000000000000000000000065000000000000000000000000000000"
        "000000000000000002000000000000003b000000000000006400000000000000ee4f9a4ba81ab5ff"
        "ffffffffffffffffffffffffffffffff020000000000000000000000000000006700000000000000"
        "000000000000000000000000000000000000000000000000a510765e7283e47bffffffffffffffff"
        "ffffffffffffffff010000000000000000000000000000006b000000000000000000000000000000"
        "0000000000000000020000000000000041000000000000005500000000000000796c97436b77e26b"
        "ffffffffffffffffffffffffffffffff010000000000000000000000000000006d00000000000000"
        "00000000000000000000000000000000020000000000000043000000000000002200000000000000"
        "e00a3512fd916278ffffffffffffffffffffffffffffffff01000000000000000000000000000000"
        "71000000000000000000000000000000000000000000000002000000000000004700000000000000"
        "3f0000000000000051b4dbb500f7afc8");
  }

  /// The same in version 3. Never edit it.
  static std::string version_3() {
    return from_hex(
        "696e74636f646573206a6f75726e616c030000000000000002000000000000000000000000000000"
        "04000000000000000a0000000000000070696e6e6564206a6f620000000000000100000000000000"
        "40420f000000000001000000000000000100000000000000fc125e0bdd089569ffffffffffffffff"
        "ffffffffffffffff0300000000000000000000000000000065000000000000000000000000000000"
        "000000000000000001000000000000003b32000000000000a3bff1a2f7c4a157ffffffffffffffff"
        "ffffffffffffffff0200000000000000000000000000000067000000000000000000000000000000"
        "00000000000000000000000000000000a510765e7283e47bffffffffffffffffffffffffffffffff"
        "030000000000000000000000000000006b0000000000000000000000000000000000000000000000"
        "0100000000000000c12a000000000000f021435c861f1a06ffffffffffffffffffffffffffffffff"
        "030000000000000000000000000000006d0000000000000000000000000000000000000000000000"
        "010000000000000043110000000000007b1d57fb036f390dffffffffffffffffffffffffffffffff"
        "03000000000000000000000000000000710000000000000000000000000000000000000000000000"
        "0100000000000000c71f000000000000a1ebb6ff74056e95");
  }

  /// A file, and where its header and each of its records end.
  struct pinned {
    std::string file;
    positions ends;

    /// How many of those parts are whole in its first bytes.
    [[nodiscard]] std::size_t parts_in(std::size_t length) const {
      return static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), length) -
                                      ends.begin());
    }
  };
  const pinned versions[3] = {{version_1(), {80, 128, 176, 224, 272, 320}},
                              {version_2(), {112, 200, 272, 360, 448, 536}},
                              {version_3(), {112, 192, 264, 344, 424, 504}}};
  const word all{101, 103, 107, 109, 113};
  const std::string path =
      testing::TempDir() + "intcodes-journal-" + std::to_string(std::random_device()());
};

TEST_F(Journal, KeepsItsFormat) {
  EXPECT_EQ(finish(), all);
  EXPECT_EQ(bytes(), version_3());
  EXPECT_EQ(open().try_finish()->value, (std::vector<Int>{-42, 1'000'000}));
}

TEST_F(Journal, OfVersion2IsContinuedInThatVersion) {
  write(version_2().substr(0, 200));
  EXPECT_EQ(finish(), word(all.begin() + 1, all.end()));
  EXPECT_EQ(bytes(), version_2());
}

TEST_F(Journal, KeepsItsFormatForSparseReplies) {
  const ic::unknown_shape<ic::sparse_vector<ic::fraction<>>> goal;
  const ic::compute_options options{
      .faulty = 1, .unlucky = ic::as_needed, .journal = {{path, "pinned job"}}};
  ic::accumulator(goal, options).add(7, 121, {{~u64{0}, 120}, {3, 5}, {4, 0}});
  ic::accumulator(goal, options).add(8, 13, {});
  ic::accumulator(goal, options).add(9, 16, {{3, 15}, {9, 1}, {~u64{0}, 2}});
  EXPECT_EQ(
      bytes(),
      from_hex("696e74636f646573206a6f75726e616c030000000000000000000000000000000300000000000000"
               "00000000000000000a0000000000000070696e6e6564206a6f62000000000000444ab205a3d7bf0d"
               "ffffffffffffffffffffffffffffffff04000000000000000000000000000000da98f44a031dd01e"
               "0000000000000000000000000000000003000000000000000300000000000000e907ecffffffffff"
               "ffff01000000000044cd3e1d5c8b93d1ffffffffffffffffffffffffffffffff0300000000000000"
               "07000000000000007900000000000000010000000000000000000000000000800200000000000000"
               "a500c06b63d22b0d74407b9000000000ade4a1dc71fcc332ffffffffffffffffffffffffffffffff"
               "030000000000000008000000000000000d0000000000000001000000000000000000000000000080"
               "01000000000000000000000000000000d9178b9d97bcd1c2ffffffffffffffffffffffffffffffff"
               "04000000000000000000000000000000da98f44a031dd01e00000000000000000000000000000000"
               "03000000000000000300000000000000e907ecffffffffffffff01000000000044cd3e1d5c8b93d1"
               "ffffffffffffffffffffffffffffffff04000000000000000000000000000000026c2121d42c1e33"
               "00000000000000000000000000000000020000000000000009000000000000000000000000000000"
               "415721e203c60ed8ffffffffffffffffffffffffffffffff03000000000000000900000000000000"
               "1000000000000000010000000000000000000000000000800300000000000000e505a18d49af34d0"
               "01ed110401b690106a168f19000000001acca721620932e7"));
}

TEST_F(Journal, KeepsTheFormatOfVersion2ForSparseReplies) {
  const ic::unknown_shape<ic::sparse_vector<ic::fraction<>>> goal;
  const ic::compute_options options{.faulty = 1, .unlucky = 2, .journal = {{path, "pinned job"}}};
  write(
      from_hex("696e74636f646573206a6f75726e616c020000000000000000000000000000000300000000000000"
               "00000000000000000a0000000000000070696e6e6564206a6f62000000000000b06736a2f7b7a005"));
  ic::accumulator(goal, options).add(7, 121, {{~u64{0}, 120}, {3, 5}});
  ic::accumulator(goal, options).add(8, 13, {});
  EXPECT_EQ(
      bytes(),
      from_hex("696e74636f646573206a6f75726e616c020000000000000000000000000000000300000000000000"
               "00000000000000000a0000000000000070696e6e6564206a6f62000000000000b06736a2f7b7a005"
               "ffffffffffffffffffffffffffffffff010000000000000007000000000000007900000000000000"
               "01000000000000000200000000000000040000000000000003000000000000000500000000000000"
               "ffffffffffffffff7800000000000000ca908b6a04796275ffffffffffffffffffffffffffffffff"
               "010000000000000008000000000000000d0000000000000001000000000000000200000000000000"
               "0000000000000000a5d07d0c80502ff9"));
  ic::accumulator later(goal, options);
  EXPECT_TRUE(later.has(121) && later.has(13));
  EXPECT_REJECTED(later.add(0, 11, {}), "share the factor 11");
  EXPECT_REJECTED(ic::accumulator(ic::unknown_shape<std::vector<ic::fraction<>>>(), options),
                  "its goal differs");
}

TEST_F(Journal, ResumesWhenCutAtAnyByte) {
  for (const pinned& each : versions) {
    // Within a word, the first byte and the last stand for all.
    for (std::size_t length = 0; length <= each.file.size(); length += length % 8 == 1 ? 6U : 1U) {
      write(each.file.substr(0, length));
      const auto whole =
          static_cast<std::ptrdiff_t>(std::max<std::size_t>(each.parts_in(length), 1) - 1);
      ASSERT_EQ(finish(), word(all.begin() + whole, all.end())) << length;
      ASSERT_TRUE(length < each.ends[0] ? bytes() == version_3()
                                        : bytes().starts_with(each.file.substr(0, length)));
      ASSERT_EQ(finish(), word{}) << length;
    }
  }
}

TEST_F(Journal, LosesOnlyADamagedRecord) {
  for (const pinned& each : versions) {
    for (std::size_t at = 0; at < each.file.size(); at += 3) {
      std::string damaged = each.file;
      damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
      write(damaged);
      if (at < each.ends[0]) {
        EXPECT_REJECTED(discard(finish()), "the journal " + path);
        ASSERT_EQ(bytes(), damaged) << at;
      } else {
        const u64 lost = all[each.parts_in(at) - 1];
        ASSERT_EQ(finish(), lost == 103 ? word{} : word{lost}) << at;
      }
    }
  }
}

TEST_F(Journal, OfVersion1OpensWithItsBoundOrWithNone) {
  write(version_1());
  EXPECT_REJECTED(open("pinned job", 2'000'000), "version 1 resumes with the same bounds");
  const ic::accumulator sums(ic::unbounded<std::vector<Int>>{2},
                             {.journal = {{path, "pinned job"}}});
  EXPECT_TRUE(sums.has(101) && sums.has(107) && sums.has(109) && sums.has(113));
  EXPECT_EQ(bytes(), version_1());
}

TEST_F(Journal, OutlivesABoundThatIsTooSmall) {
  using sparse = ic::sparse_vector<Int>;
  const Int x = two_to(900) + 1;
  const auto job = [&](u64 p) { return ic::sparse_vector<u64>{{9, modulo(x, p)}, {4, 1}}; };
  const ic::compute_options options{.check_primes = 1, .journal = {{path, "job"}}};
  for (const auto& later : {ic::unknown_shape<sparse>(x), ic::unknown_shape<sparse>()}) {
    std::remove(path.c_str());
    workers_in_turn workers(1);
    EXPECT_PRED_FORMAT2(
        testing::IsSubstring, "the bound is too small",
        ic::compute(ic::unknown_shape<sparse>(two_to(500)), job, options, workers).error().message);
    const std::size_t stored = workers.asked.size();
    const auto got = ic::compute(later, job, options, workers);
    EXPECT_TRUE(got->value == (sparse{{4, 1}, {9, x}}));
    EXPECT_GE(stored, 9U);
    EXPECT_EQ(got->residues, stored + workers.asked.size());
  }
}

TEST_F(Journal, TrustsAStoredReplyNoMoreThanItsOwnRunDid) {
  const auto job = [](u64 p) { return word{99 % p, 0}; };
  const ic::bounded_vector<> goal{2, 1'000'000};
  for (const std::string& start : {std::string(), version_1().substr(0, 80)}) {
    for (const bool lie : {true, false}) {
      write(start);
      const ic::compute_options trusting{.journal = {{path, "pinned job"}}};
      ic::compute_options wary = trusting;
      (lie ? wary.faulty : wary.unlucky) = 1;
      pairs(goal, wary).add(0, (u64{1} << 61) - 1, {100, 0});
      EXPECT_FALSE(open().try_finish());
      // One worker cannot outvote the liar, and three can.
      const std::string kept = bytes();
      for (const std::size_t count : positions{1, 3}) {
        write(kept);
        workers_in_turn workers(count);
        workers_in_turn one(1);
        EXPECT_EQ(ic::compute(goal, job, trusting, workers)->value[0], 99);
        EXPECT_EQ(ic::compute(goal, job, trusting, one)->value[0], 99);
        EXPECT_TRUE(one.asked.empty());
      }
    }
  }
}

TEST_F(Journal, KeepsAComputationOffThePrimesOfAStoredModulus) {
  open().add(0, 101 * 107, {101 * 107 - 42, 1'000'000 % (101 * 107)});
  EXPECT_EQ(finish(), (word{103, 109, 113}));
}

TEST_F(Journal, ShowsItsRepliesToTheCallerBeforeTheNewOnes) {
  open().add(7, 10007, {10007 - 42, 5});
  std::vector<word> seen;
  const auto note = [&](std::size_t worker, u64 prime, ic::view<u64> sent) {
    seen.push_back({worker, prime, sent[0], sent[1]});
  };
  pairs sums({2, 1'000'000}, {.journal = {{path, "pinned job"}}, .on_reply = note});
  sums.add(8, 10009, {10009, 5});  // no residue
  sums.add(9, 10037, {1, 2});
  EXPECT_EQ(seen, (std::vector<word>{{7, 10007, 10007 - 42, 5}, {9, 10037, 1, 2}}));
}

TEST_F(Journal, ServesTheAccumulatorAndRefusesAnotherJob) {
  open().add(7, 10007, {10007 - 42, 5});
  open().add(7, 10009, {10009, 5});  // no residue, so it is not kept
  EXPECT_REJECTED(open("other"), "belongs to another job, \"pinned job\"");
  EXPECT_REJECTED(open("pinned job", 999), "its goal differs");
  EXPECT_REJECTED(open(""), "journal.job has 0 bytes");
  pairs sums = open();
  EXPECT_TRUE(sums.has(10007) && !sums.has(10009) && !sums.try_finish());
  sums.add(8, 10009, {10009 - 42, 5});
  EXPECT_EQ(sums.try_finish()->value, (std::vector<Int>{-42, 5}));
  write(version_3().replace(16, 1, "\4"));
  EXPECT_REJECTED(open(), "has version 4");
}

TEST_F(Journal, CallsTheJobOfAFinishedRunOnlyToConfirmAnEarlyGuess) {
  const Int x = two_to(3000) + 1;
  const auto job = [&](u64 p) { return modulo(x, p); };
  for (const bool early : {false, true}) {
    write("");
    ic::compute_options options{.journal = {{path, "again"}}};
    if (early) options.early = ic::early_stop(1e-12, 1);
    const ic::bounded_integer<> goal{two_to(10'000)};
    workers_in_turn workers(1);
    EXPECT_EQ(ic::compute(goal, job, options, workers)->value, x);
    EXPECT_GT(workers.asked.size(), 48U);
    EXPECT_EQ(ic::compute(goal, job, options, workers)->value, x);
    EXPECT_EQ(workers.asked.size(), early ? 1U : 0U);
  }
}

}  // namespace
}  // namespace test
