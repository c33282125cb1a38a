// Spaces out the tries of a short cut that has stopped paying. It bears only on speed.
#pragma once

#include <algorithm>
#include <cstddef>

namespace intcodes::detail {

/// After failures in a row, it skips 0, 1, 3, 7, ... turns.
class back_off {
 public:
  /// Whether to try the short cut in this turn. Call it once a turn.
  bool take_turn() {
    if (turns_to_skip_ == 0) return true;
    --turns_to_skip_;
    return false;
  }

  /// The try paid, so earlier failures are forgotten.
  void succeeded() { next_pause_ = 0; }

  /// The try did not pay, but the next one may. There is no pause, but a later one is longer.
  void nearly_succeeded() { next_pause_ = std::min(2 * next_pause_, longest_pause); }

  void failed() {
    turns_to_skip_ = next_pause_;
    next_pause_ = std::min(2 * next_pause_ + 1, longest_pause);
  }

 private:
  /// The tries never end, since the input may change.
  static constexpr std::size_t longest_pause = 64;

  std::size_t turns_to_skip_ = 0;
  std::size_t next_pause_ = 0;
};

}  // namespace intcodes::detail
