#include <intcodes/detail/crt/word_basis.hpp>

#include "../support/naturals.hpp"

namespace test {
namespace {

namespace engine = ic::detail;

// A remainder of 0 or of P - 1 is a fraction next to an integer, where an error could wrap round.
void check_hard_remainders(const word& moduli) {
  generator random(moduli.size());
  const Int all = product(moduli);
  std::vector<Int> numbers{0, 1, all - 1, all / 2, all / 2 + 1, random.below(all)};
  for (const std::size_t count : positions{120, 128, 256}) {
    const Int first = product(moduli, count);
    numbers.insert(numbers.end(), {all - first, all - first - 1, all / first, all / first - 1});
  }
  numbers.emplace_back((Int(1) << msb(all)) - 1);
  on_all_kernels([&] {
    const engine::fraction_tree tree(moduli);
    for (const Int& x : numbers) {
      std::size_t done = 0;
      tree.remainders(nat(x), [&](std::size_t first, std::size_t last, const natural& part) {
        ASSERT_EQ(first, std::exchange(done, last));
        const auto range = std::span(moduli).subspan(first, last - first);
        ASSERT_EQ(big(part), x % product(word(range.begin(), range.end())));
      });
      ASSERT_EQ(done, moduli.size());
    }
  });
}

TEST(FractionTree, GivesRemaindersThatAreNextToWrappingRound) {
  // One modulus more than a node, a full tree, and products just above a power of two.
  for (const std::size_t count : positions{257, 512, 553, 600, 641, 700})
    check_hard_remainders(primes(60, count));
  check_hard_remainders(primes(20, 1300));
  check_hard_remainders(word(481, UINT64_MAX));
  check_hard_remainders(word(509, u64{1} << 63));
}

void check_many_uses(const word& moduli) {
  constexpr std::size_t step = 31;  // a few moduli of each node
  generator random(1);
  const ic::residue_map<> map(moduli);
  const Int all = product(moduli);
  for (const Int& x : std::vector<Int>{all - 1, random.below(all), random.below(all << 40'000)}) {
    word expected;
    for (std::size_t i = 0; i < moduli.size(); i += step)
      expected.push_back(static_cast<u64>(x % moduli[i]));
    on_all_kernels([&] {
      word got(moduli.size());
      for (unsigned use = 0; use < engine::word_basis::uses_without_fractions + 2; ++use) {
        map.reduce(x, got);
        for (std::size_t k = 0; k < expected.size(); ++k)
          ASSERT_EQ(got[k * step], expected[k]) << "use " << use;
      }
    });
  }
}

TEST(FractionTree, TakesOverInAMapWithoutChangingItsResidues) {
  check_many_uses(primes(62, 1100));
  check_many_uses(primes(12, 130));  // too short for one, however long the number
}

}  // namespace
}  // namespace test
