// The work that one search may still do. A search counts its work in "steps", each about a few
// operations on machine words, and stops when they are used up. Unlike a clock, that gives the same
// result on every machine. The budget also reports progress, and hears a request to stop.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <intcodes/detail/compiler.hpp>
#include <intcodes/types/search.hpp>

namespace intcodes::detail {

class search_budget {
 public:
  explicit search_budget(search_options options)
      : options_(std::move(options)), left_(options_.budget) {}

  /// Charges for work, and returns whether the search may go on.
  bool spend(std::uint64_t steps) {
    left_ -= std::min(left_, steps);
    if (left_ <= next_check_ && left_ != 0) check();
    return left_ != 0;
  }

  /// 0 once the steps are used up, or a stop was requested.
  [[nodiscard]] std::uint64_t left() const { return left_; }
  /// Whether that much work would leave something. It charges nothing.
  [[nodiscard]] bool affords(double steps) {
    if (steps < static_cast<double>(left_)) return true;
    if (steps < 0x1p64) denied_ = true;
    return false;
  }
  /// Whether a larger budget might have found more: this one is spent, or did not afford something.
  [[nodiscard]] bool fell_short() const { return left_ == 0 || denied_; }

 private:
  /// Some milliseconds of work: a stop is heard soon, and the callback costs nothing to speak of.
  static constexpr std::uint64_t steps_between_checks = 1U << 20;

  INTCODES_NOINLINE void check() {
    next_check_ = left_ - std::min(left_, steps_between_checks);
    if (options_.progress) {
      options_.progress(1 - static_cast<double>(left_) / static_cast<double>(options_.budget));
    }
    if (options_.stop.stop_requested()) left_ = 0;
  }

  search_options options_;
  std::uint64_t left_;
  bool denied_ = false;
  std::uint64_t next_check_ = UINT64_MAX;  // the value of left_ at which to check again
};

}  // namespace intcodes::detail
