// A libFuzzer target for the journal's reader. Any file must resume, or be refused and left as it
// is.
#include <cstdlib>
#include <fstream>
#include <iterator>

#include <intcodes/compute/accumulator.hpp>
#include <intcodes/detail/driver/journal.hpp>

namespace {

namespace ic = intcodes;

constexpr const char* path = "fuzzed.journal";
constexpr std::size_t record = 48;

auto open() {
  return ic::accumulator(ic::bounded_fraction_vector<>{2, 30, 30},
                         {.faulty = 1, .unlucky = 1, .journal = {{path, "fuzz"}}});
}

std::string contents() {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Records from four bytes each, with good checksums, since a fuzzer cannot guess those.
std::string sealed(std::string_view bytes) {
  std::string records;
  for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
    std::string one(record - 8, '\0');
    one[0] = static_cast<char>(bytes[0] & 3);
    one[8] = static_cast<char>(bytes[0] >> 2 & 7);
    for (std::size_t k = 1; k < 4; ++k) one[8 + 8 * k] = bytes[k];
    const std::uint64_t sum = ic::detail::checksum(one);
    for (std::size_t k = 0; k < 8; ++k) one += static_cast<char>(sum >> 8 * k);
    records += one;
  }
  return records;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const std::string header = (std::remove(path), open(), contents());
  if (size == 0) return 0;
  const std::string rest(data + 1, size - 1);
  const auto way = static_cast<unsigned char>(data[0]);
  const std::string file = way < 128 ? header.substr(0, way) + rest : header + sealed(rest);
  std::ofstream(path, std::ios::binary) << file;
  try {
    auto sums = open();
    static_cast<void>(sums.try_finish());
    sums.add(9, 1'000'003, {1, 2});
  } catch (const std::invalid_argument& error) {
    if (std::string_view(error.what()).find(path) == std::string_view::npos || contents() != file)
      std::abort();
    return 0;
  }
  if (!open().has(1'000'003)) std::abort();
  return 0;
}
