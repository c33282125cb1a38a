// An executor that leaves only the coordinator's share of a computation to be timed.
#pragma once

#include <intcodes/compute/compute.hpp>

#include "peer.hpp"

namespace bench {

/// One worker, on the calling thread, that answers its i-th prime at once, with `reply_to(i)`.
struct table_worker {
  [[nodiscard]] static std::size_t workers() { return 1; }
  void start(const intcodes::worker_job& /*job*/) {}
  void finish() {}
  void submit(std::size_t /*worker*/, u64 /*prime*/) {}
  std::optional<intcodes::reply> wait(std::chrono::milliseconds time) {
    if (time.count() == 0) return std::nullopt;
    return intcodes::reply{.residues = reply_to(sent++)};
  }

  std::function<word(std::size_t)> reply_to;
  std::size_t sent = 0;
};

}  // namespace bench
