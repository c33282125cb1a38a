// Budgets for searches that can take exponential time, and what such searches return.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <stop_token>
#include <utility>

namespace intcodes {

/// Limits on a search. The budget counts steps of roughly ten nanoseconds, not time, so the same
/// request gives the same answer on any machine.
struct search_options {
  std::uint64_t budget = 400'000'000;
  /// Called now and then, on the calling thread, with the share of the budget that is spent.
  std::function<void(double)> progress{};
  /// A stop request ends the search as a spent budget does.
  std::stop_token stop{};
};

/// A proven range, both ends included. It is a single value unless a search was cut short.
template <class T>
struct interval {
  T lower{};
  T upper{};

  [[nodiscard]] bool exact() const { return lower == upper; }
  /// The value. Throws std::logic_error if only the range is known.
  [[nodiscard]] T value() const {
    if (!exact()) throw std::logic_error("only an interval is known; read lower and upper");
    return lower;
  }
};

/// The answer to a question that a search may be unable to settle within its budget.
enum class verdict { no, yes, unknown };

namespace detail {

/// The running account of one search.
class search {
 public:
  explicit search(search_options options) : options_(std::move(options)), left_(options_.budget) {}

  /// Charges for work, and returns whether the search may go on.
  bool spend(std::uint64_t steps) {
    left_ -= std::min(left_, steps);
    if (left_ <= next_check_ && left_ != 0) check();
    return left_ != 0;
  }

  [[nodiscard]] std::uint64_t left() const { return left_; }
  [[nodiscard]] bool affords(double steps) const { return steps < static_cast<double>(left_); }

 private:
  void check() {
    next_check_ = left_ - std::min<std::uint64_t>(left_, 1U << 20);
    if (options_.progress) {
      options_.progress(1 - static_cast<double>(left_) / static_cast<double>(options_.budget));
    }
    if (options_.stop.stop_requested()) left_ = 0;
  }

  search_options options_;
  std::uint64_t left_;
  std::uint64_t next_check_ = UINT64_MAX;
};

}  // namespace detail
}  // namespace intcodes
