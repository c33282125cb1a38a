#include <map>

#include <intcodes/json.hpp>

#include "../support/brute_force.hpp"

namespace test {
namespace {

Int bound(const word& moduli, const Int& distance, double r,
          const ic::search_options& options = {}) {
  return ic::closure_bound({moduli.begin(), moduli.end()}, distance, r, options).value;
}

/// Goes through every code that has the zero word, as any code has once it is shifted.
class all_codes {
 public:
  explicit all_codes(const word& moduli) : moduli_(moduli), full_((u64{1} << moduli.size()) - 1) {
    add_from(1, {0}, 0);
  }

  /// The most words, for each list of the sets on which two of them differ. Bit U stands for set U.
  std::map<u64, std::size_t> largest;

  [[nodiscard]] Int distance(u64 differences) const {
    Int least = product(moduli_);
    for (const std::size_t set : members(differences))
      least = std::min(least, weight(moduli_, members(set)));
    return least;
  }

  /// Nothing if some position has no helpers.
  [[nodiscard]] std::optional<ic::locality_ratio<>> locality(u64 differences) const {
    ic::locality_ratio<> worst{2, 1000};
    for (std::size_t i = 0; i < moduli_.size(); ++i) {
      std::optional<Int> least;
      for (u64 helpers = 0; helpers <= full_; ++helpers) {
        bool helps = (helpers >> i & 1) == 0;
        for (const std::size_t set : members(differences))
          helps = helps && ((set >> i & 1) == 0 || (set & helpers) != 0);
        const Int own = weight(moduli_, members(helpers));
        if (helps && (!least || own < *least)) least = own;
      }
      if (!least) return std::nullopt;
      const ic::locality_ratio<> own{*least, moduli_[i]};
      if (own.to_double() > worst.to_double()) worst = own;
    }
    return worst;
  }

 private:
  void add_from(u64 next, word code, u64 differences) {
    largest[differences] = std::max(largest[differences], code.size());
    for (; next < product(moduli_); ++next) {
      u64 more = differences;
      for (const u64 other : code) more |= u64{1} << differing(next, other);
      code.push_back(next);
      // Two words that differ in one position leave it without helpers.
      if ((more & 0x10116) == 0) add_from(next + 1, code, more);
      code.pop_back();
    }
  }

  [[nodiscard]] u64 differing(u64 a, u64 b) const {
    u64 set = 0;
    for (std::size_t i = 0; i < moduli_.size(); a /= moduli_[i], b /= moduli_[i], ++i)
      set |= a % moduli_[i] != b % moduli_[i] ? u64{1} << i : 0;
    return set;
  }

  word moduli_;
  u64 full_;
};

TEST(ClosureBound, NoCodeBeatsIt) {
  for (const word& moduli :
       {word{2, 3, 5}, word{3, 3, 4}, word{2, 2, 2, 3}, word{2, 2, 3, 3}, word{2, 2, 2, 2, 2}}) {
    const all_codes codes(moduli);
    int met = 0;
    for (const auto& [differences, size] : codes.largest) {
      const auto r = codes.locality(differences);
      if (size == 1 || !r) continue;
      const Int most =
          ic::closure_bound({moduli.begin(), moduli.end()}, codes.distance(differences), *r).value;
      ASSERT_LE(size, most) << testing::PrintToString(moduli) << " " << differences;
      met += most == size ? 1 : 0;
    }
    EXPECT_GT(met, 0);
  }
}

/// The bound by its definition, over every choice of helpers, for r = halves / 2.
Int by_definition(const word& moduli, const Int& distance, unsigned halves, word helpers = {}) {
  const std::size_t n = moduli.size();
  const u64 full = (u64{1} << n) - 1;
  const auto weighs = [&](u64 set) { return weight(moduli, members(set)); };
  if (const std::size_t i = helpers.size(); i < n) {
    Int most = 0;
    helpers.push_back(0);
    for (; helpers[i] <= full; ++helpers[i]) {
      if ((helpers[i] >> i & 1) == 0 && pow(weighs(helpers[i]), 2) <= pow(Int(moduli[i]), halves))
        most = std::max(most, by_definition(moduli, distance, halves, helpers));
    }
    return most;
  }
  Int least = product(moduli);
  for (u64 set = 0; set <= full; ++set) {
    u64 closure = set;
    for (std::size_t k = 0; k < n * n; ++k)
      closure |= (helpers[k % n] & ~closure) == 0 ? u64{1} << k % n : 0;
    if (weighs(full & ~closure) < distance) least = std::min(least, weighs(set));
  }
  return least;
}

TEST(ClosureBound, EqualsItsDefinition) {
  generator random(32);
  for (int round = 0; round < 40; ++round) {
    word moduli(round % 8 == 0 ? 5 : 4);
    for (u64& q : moduli) q = random.between(4, 16);
    const auto halves = static_cast<unsigned>(random.between(2, moduli.size() == 5 ? 3 : 6));
    const Int distance = 2 + (product(moduli) >> random.between(1, bits_of(product(moduli))));
    const ic::locality_ratio<> r{two_to(halves), 4};
    const Int expected =
        std::min(by_definition(moduli, distance, halves),
                 ic::lrc_size_bound({moduli.begin(), moduli.end()}, distance, r).value);
    EXPECT_EQ(bound(moduli, distance, halves / 2.0), expected) << testing::PrintToString(moduli);
    EXPECT_EQ(ic::closure_bound({moduli.begin(), moduli.end()}, distance, r).value, expected);
  }
}

TEST(ClosureBound, ASpentBudgetOnlyWeakensIt) {
  const word eight{101, 103, 107, 109, 113, 127, 131, 137};
  const Int exact = bound(eight, 146'410'000, 2.2);
  for (u64 budget = 0; budget < 10'000'000; budget = 3 * budget + 1)
    EXPECT_GE(bound(eight, 146'410'000, 2.2, {.budget = budget}), exact) << budget;
  EXPECT_GT(bound(eight, 146'410'000, 2.2, {.budget = 1}), 100 * exact);
  for (const std::size_t n : {10U, 16U, 40U}) {
    const word moduli = primes(20, n);
    EXPECT_GE(bound(moduli, two_to(70), 2.2, {.budget = 20'000'000}),
              ic::design(moduli, 2, 4)->code.size());
  }
}

TEST(ClosureBound, TakesAnyLocality) {
  const word moduli{37, 41, 47, 23, 31, 50};
  EXPECT_EQ(bound(moduli, 35650, 0), 1);
  EXPECT_EQ(bound(moduli, 35650, -1), 1);
  EXPECT_EQ(bound(moduli, 35650, 1e300), 72850);
  EXPECT_THROW(bound(moduli, 1, 2), std::invalid_argument);
  EXPECT_THROW(bound(moduli, product(moduli) + 1, 2), std::invalid_argument);
}

TEST(LargestCode, SumsServeLongModuliToo) {
  const word moduli = primes(62, 6);
  const auto by_count = ic::design(moduli, 2, 3);
  const auto made = ic::design_by_weight(moduli, product(moduli, 3), 2.01);
  for (const auto& design : {*by_count, *made}) {
    const ic::any_code<> code = ic::read_code(ic::write_code(design.code));
    const Int message = code.size() - 2;
    word sent = code.encode(message);
    EXPECT_EQ(code.decode(sent, {1, 4})->message, message);
    for (std::size_t i = 0; i < 6; ++i) {
      const auto plan = ic::plan_repair(code, {i}, ic::repair_policy().with_equal_costs());
      EXPECT_LE(plan->reads().size(), 2U);
      const u64 lost = std::exchange(sent[i], 0);
      plan->apply(sent);
      EXPECT_EQ(sent[i], lost);
    }
    sent[2] ^= 1;
    EXPECT_EQ(code.decode(sent)->message, message);
    EXPECT_EQ(design.family, ic::code_family::matrix);
    EXPECT_GE(code.size(), product(moduli, 3));
    EXPECT_LT(design.bound_bits - design.payload_bits, 1e-6);
  }
}

TEST(LargestCode, ByCountKeepsItsPromisesOnSmallModuli) {
  generator random(33);
  std::set<ic::code_family> families;
  for (int round = 0; round < 30; ++round) {
    const word moduli = random.coprime(random.between(3, 6), 2, 19);
    const std::size_t n = moduli.size();
    std::vector<Int> harder(n);
    for (std::size_t d = n; d >= 2; --d) {
      for (std::size_t r = 1; r < n; ++r) {
        const auto made = ic::design(moduli, r, d);
        ASSERT_GE(made->code.size(), std::max(harder[r - 1], harder[r]));
        harder[r] = made->code.size();
        ASSERT_GE(made->code.designed_distance(), d);
        if (made->code.size() > 500) continue;
        families.insert(made->family);
        const brute_force truth(made->code);
        ASSERT_GE(truth.hamming, d);
        for (std::size_t i = 0; i < n; ++i) {
          const auto plan =
              ic::plan_repair(made->code, {i}, ic::repair_policy().with_equal_costs());
          ASSERT_LE(plan->reads().size(), r);
        }
      }
    }
  }
  EXPECT_TRUE(families.contains(ic::code_family::matrix));
}

}  // namespace
}  // namespace test
