// Linear codes: the design of a linear_map, and the encoding and decoding of its vectors.
//
// The map rests on a partial-fraction code with one digit for each entry of a vector. With
// b = map.bits, every digit is below 2^(b + 1), and the entry a is the digit a + 2^b. The lattice
// codec numbers its messages so that such digits lie side by side, digit 0 in the lowest bits.
//
// STORED FORMAT. Users store a linear code as its request, so design_linear_map must give the same
// words for ever. That fixes every choice that it makes here, and those of `grouping`,
// `partial_fractions`, `shorten_rows`, `lattice_design::build`, `lattice_reduction` and
// `soft_float`. tests/compatibility/linear_words_test.cpp pins the words.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/batch.hpp>
#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/crt/parallel.hpp>
#include <intcodes/detail/crt/signs.hpp>
#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/families/derived/entry.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/kernels/bit_fields.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// n primes below 2^bits, or as many as it finds, at pseudo-random gaps that add up to less than
/// 2^bits / `parts`. Consecutive primes would give digits of very different sizes, and the smallest
/// digit limits all entries.
inline alphabet spread_primes(std::size_t n, std::size_t bits, limb parts, limb seed) {
  alphabet moduli;
  limb below = low_mask(bits);
  limb state = seed;
  while (moduli.size() < n && (below = prime_below(below)) != 0) {
    moduli.push_back({&below, 1});
    state = next_pseudo_random(state);
    below -= mul_wide(state, low_mask(bits) / parts / n).high;
  }
  return moduli;
}

/// A linear code has its primes in the top sixteenth of their range.
inline constexpr limb linear_spread = 16;

/// The largest b for which the first `count` rows can all take digits below 2^(b + 1); 0 if there
/// is none.
inline std::size_t common_bits(const lattice_problem& problem, std::size_t count) {
  std::size_t bits = SIZE_MAX;
  for (const auto& [costs, room] : problem.constraints(count)) {
    natural sum;
    for (const natural& cost : costs) sum += cost;
    if (sum.is_zero()) continue;
    const natural limit = room / sum + 1;  // at least 2^(limit.bits() - 1)
    bits = std::min(bits, std::max<std::size_t>(limit.bits(), 2) - 2);
  }
  return bits;
}

/// A reduced lattice, and the bits that an entry holds on its first rows.
struct linear_candidate {
  std::size_t bits = 0;
  lattice_problem problem{};
};

/// Element s is the best lattice for s entries, among some groupings of the moduli into m groups.
inline std::vector<linear_candidate> linear_candidates(const alphabet& moduli, std::size_t m,
                                                       std::size_t r, std::size_t d) {
  // The odd ways give groups of equal sizes. Several are tried while the reduction is quick.
  const std::size_t end_of_ways = m <= 8 ? 16 : 2;
  std::vector<linear_candidate> best(m + 1);
  for (std::size_t way = 1; way < end_of_ways; way += 2) {
    lattice_problem problem =
        partial_fractions(grouping(moduli, m, r + 1, way), window_for(moduli, d));
    shorten_rows(problem);
    for (std::size_t s = 1; s <= problem.rows.size(); ++s) {
      if (const std::size_t held = common_bits(problem, s); held > best[s].bits)
        best[s] = {held, problem};
    }
  }
  return best;
}

/// The map on a lattice or matrix code that has s digits, each below 2^(bits + 1).
inline linear_map linear_map_on(const code_handle& lattice, std::size_t s, std::size_t bits) {
  natural zero_message;  // every digit is 2^bits
  for (std::size_t j = 0; j < s; ++j)
    zero_message = (zero_message << (bits + 1)) + natural::power_of_two(bits);
  std::vector<limb> zero_word = lattice->codeword(zero_message);
  const basis whole(lattice->moduli());
  natural offset;
  whole.lift(zero_word.data(), offset);
  return {lattice, make_affine(lattice, 1, subtract_mod(0, offset, whole.product())),
          std::move(zero_word), s, bits};
}

INTCODES_ENTRY result<linear_map> design_linear_map(std::size_t n, std::size_t r, std::size_t d,
                                                    std::size_t bits, const natural& bound,
                                                    std::size_t blocks) {
  if (bits < 8 || bits > limb_bits) reject({"bits = ", bits, "; it must be from 8 to 64"});
  if (r == 0) reject({"locality = 0; a repair must read something"});
  if (d == 0 || d > n) reject({"distance = ", d, "; it must be from 1 to the length, ", n});
  const std::size_t m = ceil_div(n, std::min(r, n) + 1);
  if (2 * m > n || m > max_fraction_groups || n > max_fraction_length || blocks > m) {
    return failure{failure_reason::out_of_reach,
                   sentence({"length ", n, " at locality ", r, " makes ", m,
                             " groups; a linear code needs at least two workers in each, ",
                             "a group for each block, and at most ", max_fraction_groups,
                             " groups and ", max_fraction_length, " workers"})};
  }
  const alphabet moduli = spread_primes(n, bits, linear_spread, /*seed=*/n);
  if (moduli.size() < n) reject({"there are too few primes of ", bits, " bits for length ", n});
  const std::size_t needed = std::max<std::size_t>(bound.bits(), 1);
  std::vector<linear_candidate> best =
      linear_candidates(moduli, m, std::min(r, n), std::max<std::size_t>(d, 2));
  std::size_t s = blocks != 0 ? blocks : m;
  while (blocks == 0 && s > 1 && best[s].bits < needed) --s;
  auto& [held, problem] = best[s];
  if (held >= needed) {
    problem.rows.resize(s);
    const lattice_design box{problem, digit_list(s, natural::power_of_two(held + 1)),
                             natural::power_of_two(s * (held + 1))};
    if (const std::optional<code_handle> lattice = box.build())
      return linear_map_on(*lattice, s, held);
  }
  return failure{failure_reason::out_of_reach,
                 sentence({"the results need ", needed, " bits beside their sign, and ", s,
                           s == 1 ? " block" : " blocks", " on ", n, " workers at locality ", r,
                           " and distance ", d, " can hold ", held,
                           "; use a larger locality, more workers or fewer blocks"})};
}

[[noreturn]] INTCODES_COLD inline void reject_entry(const linear_map& map, phrase name,
                                                    const natural& size) {
  reject({name, " needs ", size.bits(), " bits beside its sign, and the code holds ", map.bits});
}

INTCODES_ENTRY void require_linear_bound(const linear_map& map, const natural& bound) {
  if (bound.bits() > map.bits) reject_entry(map, "a result", bound);
}

/// The limbs of a digit, which has map.bits + 1 bits.
inline std::size_t digit_limbs(const linear_map& map) { return map.bits / limb_bits + 1; }

/// Turns a tile of absolute values |a| into the digits 2^b + a, in two's complement arithmetic.
inline void entries_to_digits(const linear_map& map, rows entry, column_mask negative,
                              std::size_t count) {
  const std::size_t height = digit_limbs(map);
  for (std::size_t c = 0; c < count; ++c) {
    const limb flip = has_column(negative, c) ? all_ones : 0;
    limb carry = flip & 1;
    for (std::size_t k = 0; k < height; ++k) {
      entry[k][c] = (entry[k][c] ^ flip) + carry;
      carry &= static_cast<limb>(entry[k][c] == 0);
    }
    entry[height - 1][c] += limb{1} << map.bits % limb_bits;
  }
}

INTCODES_ENTRY void encode_vectors(const linear_map& map, const number_source& entries,
                                   const symbol_sink& out, threads limit) {
  const codec& code = *map.lattice.code;
  const std::size_t total = entries.size / map.dimension;
  const std::size_t height = digit_limbs(map);
  const natural too_large = natural::power_of_two(map.bits);
  std::vector<limb> minus_zero = map.zero_word;
  negate_words(code.moduli(), {minus_zero.data(), 1}, {minus_zero.data(), 1}, 1, 1);
  const auto encode_tile = [&](std::size_t first, std::size_t count) {
    tile messages(code.message_limb_count());
    std::fill_n(messages[0], code.message_limb_count() * tile_width, 0);
    tile entry(height);
    std::fill_n(entry[0], height * tile_width, 0);
    for (std::size_t j = 0; j < map.dimension; ++j) {
      const std::size_t start = j * total + first;
      const tile_flags flags = entries.read(entries, start, entry.all(), height, count);
      const column_mask beyond =
          flags.too_long | columns_at_least(entry.all(), height, count, too_large);
      for_each_column(beyond, [&](std::size_t c) {
        reject_entry(map, sentence({"entry ", start + c}), entries.at(entries, start + c).abs());
      });
      entries_to_digits(map, entry.all(), flags.negative, count);
      for (std::size_t k = 0; k < height; ++k)
        deposit_bits(messages.all(), code.message_limb_count(), j * (map.bits + 1) + k * limb_bits,
                     entry[k]);
    }
    tile words(code.moduli().limb_count());
    map.lattice.tiles().encode(messages.all(), words.all(), count);
    out.fill_tile(code.moduli(), first, count, [&](rows linear) {
      shift_words(code.moduli(), minus_zero.data(), words.all(), linear, count);
    });
  };
  for_each_tile(total, split_batch(total, code.length(), limit), encode_tile);
}

/// Stands between the caller's arrays and the batch decoder of the lattice code. On the way in it
/// turns linear words into words of that code, and on the way out it cuts messages into entries.
struct vector_adapter {
  const linear_map& map;
  const symbol_source& in;
  const number_sink& out;
  /// The vectors in which a digit is 0, in order. That digit stands for -2^b, which is just beyond
  /// the bound. A word that failed has the message 0, so it is among them.
  positions beyond{};

  static void read_words(const symbol_source& source, const alphabet& moduli, std::size_t first,
                         rows words, std::size_t count, stray rule) {
    const auto& self = *static_cast<const vector_adapter*>(source.data);
    self.in.with_tile(moduli, first, count, rule, [&](const_rows linear) {
      shift_words(moduli, self.map.zero_word.data(), linear, words, count);
    });
  }

  static void write_entries(const number_sink& sink, std::size_t first, const_rows decoded,
                            std::size_t message_limb_count, std::size_t count,
                            column_mask /*negative*/) {
    auto& self = *static_cast<vector_adapter*>(sink.data);
    const std::size_t bits = self.map.bits;
    const std::size_t dimension = self.map.dimension;
    const std::size_t height = digit_limbs(self.map);
    const natural half = natural::power_of_two(bits);
    tile messages(message_limb_count);  // extract_bits reads every column, also those past `count`
    std::fill_n(messages[0], message_limb_count * tile_width, 0);
    copy_rows(decoded, messages.all(), message_limb_count, count);
    tile entries(dimension * height);
    std::array<column_mask, max_digits_in_message> negative{};
    column_mask refused = 0;
    for (std::size_t j = 0; j < dimension; ++j) {
      const rows entry = entries.all().from(j * height);
      for (std::size_t k = 0; k < height; ++k)
        extract_bits(messages.all(), message_limb_count, j * (bits + 1) + k * limb_bits,
                     bits + 1 - k * limb_bits, entry[k]);
      negative[j] = offset_columns(entry, height, half, count);
      refused |= columns_at_least(entry, height, count, half);
    }
    clear_columns(entries.all(), dimension * height, refused);
    for_each_column(refused, [&](std::size_t c) { self.beyond.push_back(first + c); });
    for (std::size_t j = 0; j < dimension; ++j)
      self.out.write(self.out, j * sink.size + first, entries.all().from(j * height), height, count,
                     negative[j] & ~refused);
  }
};

/// Makes the report list exactly these words as failed. They include those that it lists already.
inline void mark_failed(batch_report& report, const positions& indices, decode_mode mode) {
  const auto known = std::exchange(report.failed, {});
  auto next = known.begin();
  for (const std::size_t index : indices) {
    if (next != known.end() && next->index == index) {
      report.failed.push_back(*next++);
    } else {
      report.failed.push_back(
          {index, {damaged(mode), "the word gives an entry that is beyond the code's bound"}});
    }
  }
  std::erase_if(report.corrected, [&](const auto& word) { return contains(indices, word.index); });
  report.ambiguous = without(std::move(report.ambiguous), indices);
}

INTCODES_ENTRY batch_report decode_vectors(const linear_map& map, const symbol_source& in,
                                           const number_sink& out, const positions& erased,
                                           decode_mode mode) {
  vector_adapter adapter{map, in, out};
  batch_report report;
  decode_batch(map.lattice.tiles(), {}, {&adapter, 0, vector_adapter::read_words},
               {&adapter, out.size / map.dimension, vector_adapter::write_entries}, erased, mode,
               threads{1}, report);
  if (adapter.beyond.size() > report.failed.size()) mark_failed(report, adapter.beyond, mode);
  return report;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
