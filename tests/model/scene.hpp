// What happens to a code in one trial: the words, their damage, and the terms of the calls.
#pragma once

#include "subject.hpp"

namespace test::model {

/// One word of a batch.
struct sent_word {
  Int message;
  word clean;
  positions wrong;  ///< none of them is erased
  word received;    ///< with noise at the erased positions
};

struct scene {
  ic::kernel_set kernels{};
  positions erased;
  std::vector<sent_word> words;

  ic::decode_mode mode{};
  std::size_t threads = 1;
  std::size_t gap = 0;  ///< between the rows of raw limbs and symbols

  positions lost;  ///< the erased positions that a plan rebuilds; the others are unavailable
  std::optional<word> costs;
  std::size_t checks = 0;
  u64 budget = 0;

  /// The received words, laid out as a batch.
  [[nodiscard]] word symbols() const;
};

/// A budget that no search in a small code can spend.
constexpr u64 endless_budget = u64{1} << 60;

scene draw_scene(const subject& tried, generator& random);

std::string describe(const scene& drawn);

}  // namespace test::model
