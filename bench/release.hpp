// Work that both this library and its first release can do, so that they are timed side by side.
#pragma once

#include "peer.hpp"
#include "table.hpp"

namespace bench {

/// A code of 60-bit symbols: a CR code with k symbols of payload, a power of it, or a design.
struct code_shape {
  std::size_t length;
  std::size_t payload = 0;
  std::size_t copies = 1;
  std::size_t locality = 0;
  std::size_t distance = 0;
};

enum class harm { rows_erased, rows_wrong, scattered };

/// Empty if the release is not at hand.
struct release {
  entrant boost_words;
  entrant gmp_words;
  entrant batches;
  std::function<pass(const code_shape&, harm, const std::vector<std::size_t>& rows)> damaged_batch;
  std::function<pass(const workload&, const word& to)> extension;
};

inline release& first_release() {
  static release installed;
  return installed;
}

}  // namespace bench
