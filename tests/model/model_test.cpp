// Tests the places where features meet. Each seed draws a code and some scenes for it, and every
// check runs on every scene.
//
// INTCODES_MODEL_SEED is the first seed, and INTCODES_MODEL_SECONDS how long to go on from there.
// A seed without a time is run alone, which repeats a failure.
#include <chrono>
#include <cstdlib>
#include <iostream>

#include "checks.hpp"
#include "last_words.hpp"

namespace test::model {
namespace {

constexpr u64 default_seeds = 100;
constexpr int scenes_for_a_code = 20;

std::optional<u64> setting(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
  return value == nullptr ? std::nullopt : std::optional<u64>(std::stoull(value));
}

void run_seed(u64 seed, tally& seen) {
  const auto doing = [seed](const std::string& what) {
    last_words::set(text("INTCODES_MODEL_SEED=", seed, ": ", what));
  };
  generator random(seed);
  const subject tried(draw_code(random, doing));
  for (int k = 0; k < scenes_for_a_code && !testing::Test::HasFailure(); ++k) {
    doing(text(tried.name, "\ndrawing scene ", k));
    const scene drawn = draw_scene(tried, random);
    doing(text(tried.name, "\nscene ", k, ": ", describe(drawn)));
    ic::use_kernels(drawn.kernels);
    for (const auto check : {check_decoding, check_repair}) check(tried, drawn, seen);
  }
}

TEST(Model, EveryAnswerIsRightOrSaysWhyThereIsNone) {
  const std::optional<u64> first = setting("INTCODES_MODEL_SEED");
  const std::optional<u64> seconds = setting("INTCODES_MODEL_SECONDS");
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(seconds.value_or(0));
  const ic::kernel_set before = ic::active_kernels();
  const last_words watching;
  tally seen;
  u64 done = 0;
  while (seconds ? std::chrono::steady_clock::now() < end : done < (first ? 1 : default_seeds)) {
    EXPECT_NO_THROW(run_seed(first.value_or(0) + done++, seen));
    ic::use_kernels(before);
    ASSERT_FALSE(HasFailure()) << last_words::get();
  }
  std::cout << done << " codes\n";
  for (const auto& [what, count] : seen) std::cout << count << ' ' << what << '\n';
  if (!first && !seconds) {
    EXPECT_EQ(seen.size(), 10U) << "the draws no longer reach every outcome";
  }
}

}  // namespace
}  // namespace test::model
