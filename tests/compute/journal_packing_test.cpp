// That a journal gives back the very replies that it packed, in how much room, and after damage.
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>

#include "../support/support.hpp"

namespace test {
namespace {

class JournalPacking : public testing::Test {
 protected:
  using sparse_goal = ic::unknown_shape<ic::sparse_vector<Int>>;
  using replies = std::map<u64, word>;  // by modulus

  ~JournalPacking() override { std::remove(path.c_str()); }

  [[nodiscard]] ic::accumulator<sparse_goal> open() const {
    return {sparse_goal(), {.journal = {{path, "job"}}}};
  }

  void add(ic::accumulator<sparse_goal>& sums, u64 prime, const word& keys) {
    ic::sparse_vector<u64> terms;
    for (const u64 key : keys) {
      terms.emplace_back(key, random.next() % prime);
      sent[prime].insert(sent[prime].end(), {key, terms.back().second});
    }
    sums.add(0, prime, terms);
  }

  template <class Goal = sparse_goal>
  [[nodiscard]] replies stored(const Goal& goal = {}) const {
    replies found;
    const auto note = [&](std::size_t, u64 prime, ic::view<u64> words) {
      found[prime].assign(words.begin(), words.end());
    };
    discard(ic::accumulator(goal, {.journal = {{path, "job"}}, .on_reply = note}));
    return found;
  }

  [[nodiscard]] std::string bytes() const {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  void start_over(const std::string& text = "") const {
    std::remove(path.c_str());
    std::ofstream(path, std::ios::binary) << text;
  }

  /// Increasing, with steps of up to so many bits.
  word some_keys(std::size_t count, std::size_t step_bits) {
    word keys{0};
    while (keys.size() < count)
      keys.push_back(keys.back() + 1 + (random.next() >> (64 - step_bits)));
    return keys;
  }

  /// Without about one in so many, but with the first.
  word thinned(word keys, std::size_t one_in) {
    std::erase_if(keys, [&](u64 key) { return key != 0 && random.next() % one_in == 0; });
    return keys;
  }

  generator random{29};
  replies sent;
  const std::string path =
      testing::TempDir() + "intcodes-packing-" + std::to_string(std::random_device()());
};

TEST_F(JournalPacking, KeepsResiduesOfEveryWidthAndMakesNoMarkOfThem) {
  const ic::unknown_shape<std::vector<Int>> any_length;
  const ic::unbounded<std::vector<Int>> fixed{67};
  for (std::size_t bits = 2; bits <= 64; ++bits) {
    const u64 ones = ~u64{0} >> (64 - bits);
    for (const u64 modulus : {ones, ones / 2 + 1}) {
      word residues(67, modulus - 1);
      for (std::size_t j = 40; j < 67; ++j) residues[j] = random.next() % modulus;
      const auto round_trip = [&](const auto& goal) {
        start_over();
        ic::accumulator(goal, {.journal = {{path, "job"}}}).add(0, modulus, residues);
        EXPECT_EQ(stored(goal), (replies{{modulus, residues}}));
        EXPECT_EQ(bytes().find(std::string(16, '\xFF'), 88), std::string::npos) << modulus;
      };
      round_trip(any_length);
      round_trip(fixed);
    }
  }
}

TEST_F(JournalPacking, TakesLittleMoreThanItsResiduesAndEachKeyOnce) {
  enum pattern { same, first_differs, some_differ, few_vanish, half_vanish, alternate, patterns };
  for (int way = 0; way < 2 * patterns; ++way) {
    SCOPED_TRACE(way);
    start_over();
    sent.clear();
    const std::size_t step_bits = way < patterns ? 4 : 53;
    const word usual = some_keys(2000, step_bits);
    const word other = some_keys(2000, step_bits);
    std::set<u64> all_keys;
    double residue_bytes = 0;
    auto sums = open();
    for (const u64 prime : primes(31, 24)) {
      const std::size_t k = sent.size();
      const int kind = way % patterns;
      const bool differs = (kind == first_differs && k == 0) ||
                           (kind == some_differ && k % 7 == 3) || (kind == alternate && k % 2 == 1);
      const word keys = kind == few_vanish    ? thinned(usual, 300)
                        : kind == half_vanish ? thinned(usual, 2)
                        : differs             ? other
                                              : usual;
      if (k % 10 == 9) sums = open();  // a later run knows the keys too
      add(sums, prime, keys);
      all_keys.insert(keys.begin(), keys.end());
      residue_bytes += static_cast<double>(keys.size()) * 31 / 8;
    }
    EXPECT_LE(static_cast<double>(std::filesystem::file_size(path)),
              1.2 * residue_bytes + 8 * static_cast<double>(all_keys.size()));
    EXPECT_TRUE(stored() == sent);
  }
}

TEST_F(JournalPacking, KeepsTheKeysOfTwoWritersApart) {
  word keys = some_keys(40, 58);
  keys.push_back(~u64{0});
  std::vector<ic::accumulator<sparse_goal>> writers{open(), open()};
  for (const u64 prime : primes(20, 60)) {
    if (sent.size() % 20 == 19) writers[0] = open();
    add(writers[random.between(0, 1)], prime, thinned(keys, random.between(2, 5)));
  }
  EXPECT_EQ(stored(), sent);
}

TEST_F(JournalPacking, LosesAtMostOneReplyToADamagedWordAndOnlyTheLastToACut) {
  const word keys = some_keys(12, 60);
  const word list = primes(31, 6);
  positions ends;
  for (std::size_t k = 0; k < 5; ++k) {
    auto sums = open();
    add(sums, list[k], thinned(keys, 3));
    ends.push_back(bytes().size());
  }
  const std::string whole = bytes();
  const replies before = sent;
  const auto check = [&](const std::string& file, std::size_t least) {
    start_over(file);
    sent = stored();
    EXPECT_GE(sent.size(), least);
    EXPECT_TRUE(std::includes(before.begin(), before.end(), sent.begin(), sent.end()));
    auto sums = open();
    add(sums, list[5], keys);
    EXPECT_EQ(stored(), sent);
  };
  for (std::size_t at = 72; at < whole.size() && !HasFailure(); at += 7) {
    SCOPED_TRACE(at);
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
    check(damaged, 4);
    check(whole.substr(0, at),
          static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), at) - ends.begin()));
  }
}

TEST_F(JournalPacking, CopiesKeysThatDoNotShrinkOnceThereIsRoom) {
  const word keys = some_keys(2000, 53);
  for (const u64 prime : primes(31, 20)) {
    auto sums = open();
    add(sums, prime, keys);
  }
  start_over(bytes().replace(200, 8, 8, '\0'));
  EXPECT_TRUE(stored() == sent);
}

}  // namespace
}  // namespace test
