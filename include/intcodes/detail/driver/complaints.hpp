// Puts what went wrong with workers into words, for the message of a failed computation.
#pragma once

#include <cstddef>
#include <string>

#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The first few things that are held against workers, and how many more there are. The text goes
/// at the end of a message: "; worker 1 failed with: no memory; worker 4 sent ...; and 2 more".
class complaints {
 public:
  /// An empty complaint is none.
  void add(std::size_t worker, const std::string& what) {
    if (!what.empty() && ++count_ <= shown) text_ += sentence({"; worker ", worker, " ", what});
  }

  [[nodiscard]] std::string text() const {
    return count_ <= shown ? text_ : sentence({text_, "; and ", count_ - shown, " more"});
  }

 private:
  /// Enough to show a pattern, while a thousand workers still give a message that can be read.
  static constexpr std::size_t shown = 3;

  std::string text_;
  std::size_t count_ = 0;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
