// Codes for linear jobs, with local repair inside the computation.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/analysis/repair.hpp>
#include <intcodes/codes/any_code.hpp>
#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes {

/// What a linear code must do.
template <integer Int = detail::default_int>
struct linear_request {
  std::size_t length = 0;    ///< the number of workers
  std::size_t locality = 0;  ///< the most workers that the repair of one may read
  std::size_t distance = 0;  ///< the least Hamming distance
  Int bound{};               ///< on the absolute value of every entry, of inputs and of results
  std::size_t blocks = 0;    ///< the entries of a message; 0 for as many as hold the bound
  std::size_t bits = 62;     ///< every modulus is a prime below 2^bits
};

/// A linear map from vectors of blocks() signed integers to words. Symbol by symbol, modulo each
/// modulus, the sum of two words is the word of the sum, and likewise for multiples. So workers can
/// apply any integer linear map to their symbols. What comes back is repaired and decoded like any
/// word, provided that its entries are within bound(). Beyond that, decoding fails or is wrong.
///
/// An immutable value: cheap to copy, and safe to share between threads.
///
/// @code
/// const auto code = ic::design_linear<Int>(
///     {.length = 6, .locality = 2, .distance = 3, .bound = 1000});
/// auto word = code->encode(std::vector<Int>{5, -7});
/// for (std::size_t w = 0; w < 6; ++w) word[w] = 3 * word[w] % code->moduli()[w];  // each worker
/// assert((code->decode(word, /*erased=*/{4})->message == std::vector<Int>{15, -21}));
/// @endcode
template <integer Int = detail::default_int>
requires detail::has_sign<Int>
class linear_code {
 public:
  /// The linear code within a matrix_code, such as one from design_from_checks. It has an entry for
  /// each digit that can hold `bound` with either sign, and keeps the checks and the distance.
  /// Needs pairwise coprime moduli, each of which reduces its own symbol; otherwise, or if no digit
  /// holds the bound, it throws std::invalid_argument. Costs a few milliseconds.
  linear_code(const any_code<Int>& matrix, const Int& bound)
      : linear_code(detail::linear_map_of(detail::borrow(matrix),
                                          detail::checked_natural("bound", bound))) {}
  /// Copies share their tables. There is no move: a code that was moved from stays whole.
  linear_code(const linear_code&) = default;
  /// The same.
  linear_code& operator=(const linear_code&) = default;

  /// The number of workers.
  [[nodiscard]] std::size_t length() const { return words_.length(); }
  /// The prime of each worker.
  [[nodiscard]] const std::vector<std::uint64_t>& moduli() const { return words_.moduli(); }
  /// The entries of a message.
  [[nodiscard]] std::size_t blocks() const { return map_->dimension; }
  /// The largest absolute value of an entry. It is at least the one that was asked for.
  [[nodiscard]] Int bound() const {
    return detail::to_integer<Int>(detail::natural::power_of_two(map_->bits) - 1);
  }
  /// The same words as an ordinary code, for plan_repair, the analysis, the radii and write_code.
  [[nodiscard]] any_code<> words() const { return words_; }

  /// Call it before a job whose results are at most `size`. Throws std::invalid_argument, with the
  /// bits that they need, if they could exceed bound().
  void require_within(const Int& size) const {
    detail::require_linear_bound(*map_, detail::checked_natural("size", size));
  }

  /// The word of blocks() entries within the bound.
  [[nodiscard]] std::vector<std::uint64_t> encode(view<Int> entries) const {
    detail::require_length("the message", entries.size(), blocks());
    return encode_batch(entries);
  }

  /// Encodes many. `entries` is blocks() runs of one length, end to end, such as the rows of a
  /// matrix; vector b takes entry b of each run. The result is a run of that length for each
  /// worker: its shard.
  [[nodiscard]] std::vector<std::uint64_t> encode_batch(view<Int> entries,
                                                        threads limit = {}) const {
    if (entries.size() % blocks() != 0)
      detail::reject({"there are ", entries.size(), " entries, which is no multiple of ", blocks(),
                      " blocks"});
    const std::size_t count = entries.size() / blocks();
    std::vector<std::uint64_t> symbols(length() * count);
    detail::encode_vectors(*map_, detail::source_of_numbers<Int>(entries),
                           detail::sink_of_symbols(symbols.data(), count), limit);
    return symbols;
  }

  /// The entries and the wrong positions of one word, as basic_code::decode finds them. The entries
  /// are always within bound(): a word that would give others fails.
  result<decoded<std::vector<Int>>> decode(view<std::uint64_t> word, const positions& erased = {},
                                           decode_mode mode = decode_mode::automatic) const {
    detail::require_length("the word", word.size(), length());
    std::vector<Int> entries(blocks());
    const batch_report report = decode_batch(word, entries, erased, mode);
    if (!report) return report.failed[0].why;
    return decoded<std::vector<Int>>{
        std::move(entries), report.corrected.empty() ? positions() : report.corrected[0].errors};
  }

  /// The inverse of encode_batch, on the workers' replies end to end. It costs what
  /// basic_code::decode_batch does. A vector that fails is set to 0.
  batch_report decode_batch(view<std::uint64_t> symbols, std::span<Int> entries,
                            const positions& erased = {},
                            decode_mode mode = decode_mode::automatic) const {
    const std::size_t count = symbols.size() / length();
    detail::require_batch(symbols.size(), length(), count);
    detail::require_length("the output", entries.size(), count * blocks());
    return detail::decode_vectors(*map_, detail::source_of_symbols(symbols.data(), count),
                                  detail::sink_of_numbers(entries), erased, mode);
  }

 private:
  friend struct detail::access;
  explicit linear_code(const detail::linear_map& map)
      : map_(detail::share<const detail::linear_map>(map)),
        words_(detail::access::make<any_code<>>(map.words)) {
    detail::require_fit<Int>("an entry", detail::natural::power_of_two(map.bits), "Int");
  }

  std::shared_ptr<const detail::linear_map> map_;
  any_code<> words_;
};

/// A partial-fraction code whose entries hold the bound. If none does, it fails with the bits that
/// they need and the bits that there are. The same request gives the same code, on any machine and
/// in every release, so the request is all that you need to store.
/// Milliseconds for ten groups, and under a second for the most, which is 24.
template <integer Int = detail::default_int>
result<linear_code<Int>> design_linear(const linear_request<Int>& request) {
  const auto made =
      detail::design_linear_map(request.length, request.locality, request.distance, request.bits,
                                detail::checked_natural("bound", request.bound), request.blocks);
  if (!made) return made.error();
  return detail::access::make<linear_code<Int>>(*made);
}

}  // namespace intcodes
