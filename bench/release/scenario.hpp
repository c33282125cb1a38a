// Work that both today's library and release 1.2 can do, so that they are timed side by side.
#pragma once

#include "../table.hpp"

namespace bench {

/// The least that the release's time over today's may be, in any row.
inline constexpr double least_speed = 0.95;

struct scenario {
  std::string title;
  std::size_t size;
  std::size_t items;              ///< in one pass
  std::function<pass()> prepare;  ///< sets up, checks the results, and returns what to time
};

/// The same list twice: both are scenarios.cpp, compiled against different headers.
std::vector<scenario> todays_scenarios();
std::vector<scenario> past_scenarios();

}  // namespace bench
