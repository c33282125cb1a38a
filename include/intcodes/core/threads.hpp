// Spreading a batch over threads.
#pragma once

#include <algorithm>
#include <concepts>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

#include <intcodes/arith/tile.hpp>
#include <intcodes/core/reject.hpp>

namespace intcodes {

/// The most threads that a batch may use, the caller's included: `ic::threads{4}`. The result does
/// not depend on it. Small batches use fewer.
struct threads {
  std::size_t count = 1;
};

namespace detail {

/// How many parts to cut `columns` words of `height` limbs into. A part must repay a thread's
/// start.
inline std::size_t part_count(std::size_t columns, std::size_t height, threads limit) {
  if (limit.count == 0) reject({"threads.count = 0; a batch needs at least one thread"});
  const std::size_t worthwhile = std::min(columns * height / 32768, columns / tile_width);
  return std::clamp<std::size_t>(worthwhile, 1, limit.count);
}

[[gnu::noinline]] inline void run_in_parallel(std::size_t parts,
                                              const std::function<void(std::size_t)>& run) {
  std::vector<std::exception_ptr> errors(parts);
  const auto guarded = [&](std::size_t part) {
    try {
      run(part);
    } catch (...) {
      errors[part] = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> helpers(parts - 1);
    for (std::size_t part = 1; part < parts; ++part)
      helpers[part - 1] = std::jthread(guarded, part);
    guarded(0);
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

/// Calls work(part, first, count) for each tile. Part p has the p-th stretch of tiles, in order.
template <std::invocable<std::size_t, std::size_t, std::size_t> Work>
void for_each_tile(std::size_t columns, std::size_t parts, const Work& work) {
  const auto run = [&](std::size_t part) {
    const std::size_t share = round_up(ceil_div(columns, parts), tile_width);
    const std::size_t last = std::min(columns, (part + 1) * share);
    for (std::size_t first = part * share; first < last; first += tile_width) {
      work(part, first, std::min(tile_width, last - first));
    }
  };
  if (parts == 1) return run(0);
  run_in_parallel(parts, std::cref(run));
}

}  // namespace detail
}  // namespace intcodes
