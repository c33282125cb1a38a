// The result modulo one prime, as a file or a command gave it.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace examples {

struct reply {
  std::uint64_t prime = 0;
  /// What to call it in a message: its file, and its line if it is not the first there.
  std::string name;
  /// The number of each key and its reduced residue, as they came. No key is there twice.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> entries;
  /// If it is plainly cut short, the place and the sign of that. The rest is then of no use.
  std::string cut;
  /// Whether its last entry has a line end.
  bool ended = true;
};

}  // namespace examples
