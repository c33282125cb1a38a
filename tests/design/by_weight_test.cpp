#include <cmath>
#include <limits>

#include "../support/brute_force.hpp"

namespace test {
namespace {

/// Whether weight <= q^(eighths / 8), in integers.
bool within(const Int& weight, u64 q, unsigned eighths) {
  return pow(weight, 8) <= pow(Int(q), eighths);
}

word in_order(word moduli) {
  std::sort(moduli.begin(), moduli.end());
  return moduli;
}

/// Whether some code of two words meets the request. It differs on some set of positions, and each
/// of those needs another as its helper.
bool is_possible(const word& moduli, const Int& distance, unsigned eighths) {
  for (u64 mask = 1; mask < u64{1} << moduli.size(); ++mask) {
    const positions set = members(mask);
    const auto has_helper = [&](std::size_t i) {
      return std::any_of(set.begin(), set.end(), [&](std::size_t k) {
        return k != i && within(moduli[k], moduli[i], eighths);
      });
    };
    if (weight(moduli, set) >= distance && std::all_of(set.begin(), set.end(), has_helper))
      return true;
  }
  return false;
}

TEST(DesignByWeight, BeatsThePapersTable) {
  const auto expect = [](const word& moduli, int distance, double r, int size) {
    const auto made = ic::design_by_weight(moduli, distance, r);
    EXPECT_GE(made->code.size(), size);
    EXPECT_EQ(in_order(made->code.moduli()), in_order(moduli));
    EXPECT_GE(ic::minimum_distance(made->code).lower, distance);
    EXPECT_LE(ic::locality(made->code)->upper.to_double(), r);
    const ic::locality_ratio<> ratio{two_to(static_cast<std::size_t>(std::lround(1000 * r))),
                                     two_to(1000)};
    EXPECT_NEAR(made->bound_bits,
                ic::closure_bound({moduli.begin(), moduli.end()}, distance, ratio).log2, 1e-9);
  };
  expect({37, 41, 47, 23, 31, 50}, 35650, 2.343, 29233);
  expect({59, 71, 79, 61, 67, 73}, 298351, 2.118, 255529);
  expect({97, 107, 113, 101, 103, 109}, 1133927, 2.055, 1009091);
}

TEST(DesignByWeight, KeepsBothFiguresAndFailsOnlyWhereNoCodeExists) {
  generator random(24);
  std::set<ic::code_family> families;
  for (int round = 0; round < 150; ++round) {
    const word moduli = random.coprime(random.between(2, 6), 2, 19);
    const auto eighths = static_cast<unsigned>(random.between(7, 28));
    const Int distance = 1 + (product(moduli) >> random.between(0, bits_of(product(moduli))));
    SCOPED_TRACE(testing::PrintToString(moduli) + distance.str() + " " + std::to_string(eighths));
    const auto made = ic::design_by_weight(moduli, distance, eighths / 8.0);
    ASSERT_EQ(static_cast<bool>(made), is_possible(moduli, distance, eighths));
    if (!made || made->code.size() > 2000) continue;
    families.insert(made->family);
    const brute_force truth(made->code);
    EXPECT_GE(truth.distance, distance);
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      const Int helpers = truth.lightest(mask_of({i}), mask_of({i}));
      EXPECT_TRUE(helpers != 0 && within(helpers, made->code.moduli()[i], eighths));
    }
  }
  EXPECT_GE(families.size(), 3U);
}

TEST(DesignByWeight, AskingForLessNeverGetsLess) {
  for (const word& moduli : {word{7, 9, 11, 13, 16}, word{5, 7, 9, 11, 13, 16, 17, 19, 23}}) {
    std::vector<Int> harder(4);  // by locality, at the last distance
    for (Int distance = product(moduli); distance != 0; distance /= moduli.size() - 2) {
      Int left = 0;
      for (std::size_t k = 0; k < harder.size(); ++k) {
        const auto made =
            ic::design_by_weight(moduli, distance, 1.2 + 0.6 * static_cast<double>(k));
        const Int size = made ? made->code.size() : 0;
        EXPECT_GE(size, std::max(left, harder[k])) << distance << " " << k;
        left = harder[k] = size;
      }
    }
  }
}

TEST(DesignByWeight, AnalysisConfirmsLargeCodes) {
  generator random(7);
  for (const word& moduli : {primes(62, 9), random.coprime(12, 100, 100'000), primes(20, 26),
                             random.coprime(90, 1000, 9000)}) {
    const Int distance = product(in_order(moduli), 4) * 3;
    const auto made = ic::design_by_weight(moduli, distance, 2.5);
    EXPECT_EQ(in_order(made->code.moduli()), in_order(moduli));
    EXPECT_GE(ic::minimum_distance(made->code, {.budget = 100'000}).lower, distance);
    EXPECT_LE(ic::locality(made->code, {.budget = 300'000})->upper.to_double(), 2.5);
    EXPECT_GT(made->payload_bits, made->bound_bits / 2);
  }
}

TEST(DesignByWeight, TellsLocalitiesApartThatFloatingPointCannot) {
  // Two of these primes weigh more than the square of the smallest, by one part in 2^55.
  const word moduli = primes(62, 3);
  EXPECT_LT(ic::design_by_weight(moduli, 2, 2)->code.size(), two_to(63));
  EXPECT_EQ(ic::design_by_weight(moduli, 2, 2.000001)->code.size(), product(moduli, 2));
  // Here only the smallest must do with one helper.
  const std::vector<Int> wide{two_to(200) - 1, two_to(200), two_to(200) + 1};
  EXPECT_EQ((ic::design_by_weight<Int, Int>(wide, 2, 2)->code.size()), two_to(200) + 1);
}

TEST(DesignByWeight, NamesTheLimitThatIsBroken) {
  const auto why = [](const word& moduli, const Int& distance, double r) {
    return ic::design_by_weight(moduli, distance, r).error().message;
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "316 is above 315", why({5, 7, 9}, 316, 2));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "log 9 / log 7", why({5, 7, 9}, 63, 1.1));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "locality 1.209062", why({5, 7, 9}, 64, -1));
  EXPECT_TRUE(ic::design_by_weight({5, 7, 9}, 64, 1.209062));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "one modulus", why({5}, 2, 9));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "256 at most", why(primes(20, 257), 2, 9));
  EXPECT_REJECTED(discard(why({5, 7}, 0, 2)), "distance");
  EXPECT_REJECTED(discard(why({6, 9}, 2, 2)), "coprime");
}

TEST(DesignByWeight, TakesALocalityThatIsAbsentOrNotFinite) {
  // Read at run time, since under -ffast-math the compiler need not keep such a constant.
  const auto with = [](const word& moduli, const char* locality) {
    return ic::design_by_weight(moduli, 2, std::strtod(locality, nullptr));
  };
  EXPECT_EQ(ic::design_by_weight({101, 103, 107}, 2)->code.size(), 1'113'121);
  EXPECT_EQ(ic::design_by_weight({101}, 2)->code.size(), 101);
  EXPECT_EQ(ic::design_by_weight({101}, 1)->code.size(), 101);
  EXPECT_EQ(with({101, 103, 107}, "inf")->code.size(), 1'113'121);
  EXPECT_EQ(with({101}, "inf")->code.size(), 101);
  EXPECT_EQ(with({101, 103, 107}, "1e308")->code.size(), 10'403);
  EXPECT_FALSE(with({101, 103, 107}, "-inf"));
  for (const char* nan : {"nan", "-nan"})
    EXPECT_REJECTED(discard(with({5, 7}, nan)), "not a number");
}

TEST(DesignByWeight, MeetsSingletonWithoutALocality) {
  for (const int distance : {1, 5, 6, 35, 36, 315}) {
    const auto made = ic::design_by_weight({9, 5, 7}, distance);
    EXPECT_GE(brute_force(made->code).distance, distance);
    EXPECT_NEAR(made->payload_bits, made->bound_bits, 1e-9);
    if (made->code.size() < 315) {
      EXPECT_LT(brute_force(ic::cr_code<>({9, 5, 7}, made->code.size() + 1)).distance, distance);
    }
  }
}

TEST(Design, RefusesAFractionOfASymbol) {
  const word moduli{13, 17, 19, 23, 29, 31};
  EXPECT_EQ(ic::design(moduli, 2.0, 3.0F)->code.size(), ic::design(moduli, 2, 3)->code.size());
  EXPECT_REJECTED(discard(ic::design(moduli, 2.9, 3)), "locality = 2.9");
  EXPECT_REJECTED(discard(ic::design({5, 7, 9}, 2, 2.5)), "distance = 2.5");
  EXPECT_REJECTED(discard(ic::design(moduli, -1.0, 3)), "whole number");
  EXPECT_REJECTED(discard(ic::design_maximal(moduli, 2.9, 3)), "locality = 2.9");
}

TEST(Design, NeedsNoLocality) {
  const word moduli = primes(62, 6);
  EXPECT_EQ(ic::design({.length = 6, .distance = 3})->code.size(), product(moduli, 4));
  EXPECT_EQ(ic::design(moduli, 3)->code.size(), product(moduli, 4));
  EXPECT_EQ(ic::design_maximal(moduli, 3)->code.size(), product(moduli, 4));
  EXPECT_EQ(ic::design({.distance = 3, .payload_bits = 200})->code.length(), 6U);
  EXPECT_EQ(ic::design_maximal({.length = 150, .distance = 20})->code.designed_distance(), 20U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "is length 6, distance 6,",
                      ic::design({.length = 6, .distance = 7}).error().message);
}

}  // namespace
}  // namespace test
