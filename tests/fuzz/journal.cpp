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

auto open_pairs() {
  return ic::accumulator(ic::bounded_fraction_vector<>{2, 30, 30},
                         {.faulty = 1, .unlucky = 1, .journal = {{path, "fuzz"}}});
}

auto open_sparse() {
  return ic::accumulator(ic::unknown_shape<ic::sparse_vector<ic::fraction<>>>(),
                         {.faulty = 1, .journal = {{path, "fuzz"}}});
}

std::string contents() {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Records from four bytes each, with good checksums, since a fuzzer cannot guess those. The top
/// bit of the first byte chooses the version.
std::string sealed(std::string_view bytes) {
  std::string records;
  for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
    const auto byte = [&](std::size_t k) {
      return std::uint64_t{static_cast<unsigned char>(bytes[k])};
    };
    const bool marked = byte(0) < 128;
    std::string one(marked ? 16 : 0, '\xFF');
    const auto append = [&](std::initializer_list<std::uint64_t> words) {
      for (const std::uint64_t word : words) ic::detail::append_word(one, word);
    };
    append({byte(0) & 3, byte(0) >> 2 & 7, byte(1)});
    if (marked) append({byte(0) >> 5 & 1, byte(0) >> 6, 2});
    append({byte(2), byte(3)});
    append({ic::detail::checksum(one)});
    records += one;
  }
  return records;
}

/// Records of version 3, with good checksums. Each is made from a byte for its kind and length, a
/// byte for its modulus or name, and up to 31 bytes of its body.
std::string sealed_packed(std::string_view bytes) {
  std::string records;
  while (bytes.size() >= 2) {
    const std::uint64_t first = static_cast<unsigned char>(bytes[0]);
    const std::uint64_t name = static_cast<unsigned char>(bytes[1]);
    std::string body(bytes.substr(2, first % 32));
    bytes.remove_prefix(2 + body.size());
    body.resize((body.size() + 7) / 8 * 8);
    std::string one(16, '\xFF');
    for (const std::uint64_t word :
         std::initializer_list<std::uint64_t>{first / 32, 0, name, 0, 0, body.size() / 8})
      ic::detail::append_word(one, word);
    one += body;
    ic::detail::append_word(one, ic::detail::checksum(one));
    records += one;
  }
  return records;
}

std::string as_version_2(std::string header) {
  header[16] = 2;
  header.resize(header.size() - 8);
  ic::detail::append_word(header, ic::detail::checksum(header));
  return header;
}

/// The header of version 1 that goes with a later one.
std::string as_version_1(const std::string& header) {
  std::string made = header.substr(0, 40);
  made[16] = 1;
  ic::detail::append_word(made, ic::detail::checksum(header.substr(64, 32)));
  made += header.substr(48, 16);
  ic::detail::append_word(made, ic::detail::checksum(made));
  return made;
}

/// The file must be refused and left as it is, or take a reply and give it back.
void resume(const std::string& file, const auto& opener, const auto& reply) {
  std::ofstream(path, std::ios::binary) << file;
  try {
    auto sums = opener();
    static_cast<void>(sums.try_finish());
    sums.add(9, 1'000'003, reply);
  } catch (const std::invalid_argument& error) {
    if (std::string_view(error.what()).find(path) == std::string_view::npos || contents() != file)
      std::abort();
    return;
  }
  if (!opener().has(1'000'003)) std::abort();
}

}  // namespace

// The first byte chooses the header, and what the other bytes stand for.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const std::string header = (std::remove(path), open_pairs(), contents());
  static const std::string sparse_header = (std::remove(path), open_sparse(), contents());
  if (size == 0) return 0;
  const std::string rest(data + 1, size - 1);
  const auto way = static_cast<unsigned char>(data[0]);
  const std::vector<std::uint64_t> reply{1, 2};
  if (way < 128) {
    resume(header.substr(0, way) + rest, open_pairs, reply);
  } else if (way >= 192) {
    resume((way % 2 == 0 ? as_version_2(header) : as_version_1(header)) + sealed(rest), open_pairs,
           reply);
  } else if (way % 2 == 0) {
    resume(header + sealed_packed(rest), open_pairs, reply);
  } else {
    resume(sparse_header + sealed_packed(rest), open_sparse,
           ic::sparse_vector<std::uint64_t>{{3, 1}, {7, 2}});
  }
  return 0;
}
