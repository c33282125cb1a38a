// Defines the entry points of linear.hpp.
#pragma once

#include <algorithm>
#include <optional>

#include <intcodes/detail/code/damage_learner.hpp>
#include <intcodes/detail/code/shifted_tiles.hpp>
#include <intcodes/detail/crt/parallel.hpp>
#include <intcodes/detail/crt/prime_source.hpp>
#include <intcodes/detail/families/derived/affine.hpp>
#include <intcodes/detail/families/lattice/linear.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/limbs/bit_fields.hpp>

namespace intcodes::detail {

/// n primes that are spread over the top sixteenth of their range. Close ones would give a skew
/// lattice, with digits of very different sizes.
inline alphabet spread_primes(std::size_t n, std::size_t bits) {
  alphabet moduli;
  limb below = low_mask(bits);
  limb state = n;
  while (moduli.size() < n && (below = prime_below(below)) != 0) {
    moduli.push_back({&below, 1});
    state = state * 6364136223846793005U + 1442695040888963407U;
    below -= mul_wide(state, low_mask(bits) / 16 / n).high;
  }
  return moduli;
}

/// The most bits b for which the first `count` rows all take digits below 2^(b + 1).
inline std::size_t common_bits(const lattice_problem& problem, std::size_t count) {
  std::size_t bits = SIZE_MAX;
  for (const auto& [costs, room] : problem.constraints(count)) {
    natural sum;
    for (const natural& cost : costs) sum += cost;
    if (!sum.is_zero())
      bits = std::min(bits, std::max<std::size_t>((room / sum + 1).bits(), 2) - 2);
  }
  return bits;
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
  const alphabet moduli = spread_primes(n, bits);
  if (moduli.size() < n) reject({"there are too few primes of ", bits, " bits for length ", n});
  const std::size_t needed = std::max<std::size_t>(bound.bits(), 1);
  std::vector<std::pair<std::size_t, lattice_problem>> best(m + 1);  // for each number of blocks
  for (std::size_t way = 1; way < (m <= 8 ? 16U : 2U); way += 2) {
    lattice_problem problem = partial_fractions(grouping(moduli, m, r + 1, way),
                                                window_for(moduli, std::max<std::size_t>(d, 2)));
    shorten_rows(problem);
    for (std::size_t s = 1; s <= problem.rows.size(); ++s) {
      if (const std::size_t held = common_bits(problem, s); held > best[s].first)
        best[s] = {held, problem};
    }
  }
  std::size_t s = blocks != 0 ? blocks : m;
  while (blocks == 0 && s > 1 && best[s].first < needed) --s;
  auto& [held, problem] = best[s];
  std::optional<code_handle> lattice;
  if (held >= needed) {
    problem.rows.resize(s);
    lattice = lattice_design{problem, digit_list(s, natural::power_of_two(held + 1)), 2}.build();
  }
  if (!lattice) {
    return failure{failure_reason::out_of_reach,
                   sentence({"the results need ", needed, " bits beside their sign, and ", s,
                             s == 1 ? " block" : " blocks", " on ", n, " workers at locality ", r,
                             " and distance ", d, " can hold ", held,
                             "; use a larger locality, more workers or fewer blocks"})};
  }
  natural centre;
  for (std::size_t j = 0; j < s; ++j) centre = (centre << (held + 1)) + natural::power_of_two(held);
  const message_shift zero(*lattice->code, centre);
  const basis& whole = *as<lattice_codec>(*lattice->code)->frame().whole;
  natural offset;
  whole.lift(zero.word.data(), offset);
  return linear_map{*lattice, make_affine(*lattice, 1, subtract_mod(0, offset, whole.product())),
                    zero, s, held};
}

[[noreturn]] INTCODES_COLD inline void reject_entry(const linear_map& map, phrase name,
                                                    const natural& size) {
  reject({name, " needs ", size.bits(), " bits beside its sign, and the code holds ", map.bits});
}

INTCODES_ENTRY void require_linear_bound(const linear_map& map, const natural& bound) {
  if (bound.bits() > map.bits) reject_entry(map, "a result", bound);
}

INTCODES_ENTRY void encode_vectors(const linear_map& map, const number_source& entries,
                                   const symbol_sink& out, threads limit) {
  const codec& code = *map.lattice.code;
  const std::size_t total = entries.size / map.dimension;
  const std::size_t height = map.bits / limb_bits + 1;
  const natural half = natural::power_of_two(map.bits);
  std::vector<limb> minus_zero = map.zero.word;
  negate_words(code.moduli(), {minus_zero.data(), 1}, {minus_zero.data(), 1}, 1, 1);
  for_each_tile(
      total, split_batch(total, code.length(), limit), [&](std::size_t first, std::size_t count) {
        tile messages(code.message_height());
        std::fill_n(messages[0], code.message_height() * tile_width, 0);
        tile entry(height);
        std::fill_n(entry[0], height * tile_width, 0);
        for (std::size_t j = 0; j < map.dimension; ++j) {
          const tile_flags flags =
              entries.read(entries, j * total + first, entry.all(), height, count);
          for_each_column(
              flags.too_long | columns_at_least(entry.all(), height, count, half),
              [&](std::size_t c) {
                const std::size_t index = j * total + first + c;
                reject_entry(map, sentence({"entry ", index}), entries.at(entries, index).abs());
              });
          // 2^b - |a| if it is negative, and else 2^b + a.
          for (std::size_t c = 0; c < count; ++c) {
            const limb flip = has_column(flags.negative, c) ? all_ones : 0;
            limb carry = flip & 1;
            for (std::size_t k = 0; k < height; ++k) {
              entry[k][c] = (entry[k][c] ^ flip) + carry;
              carry &= static_cast<limb>(entry[k][c] == 0);
            }
            entry[height - 1][c] += limb{1} << map.bits % limb_bits;
          }
          for (std::size_t k = 0; k < height; ++k)
            deposit_bits(messages.all(), code.message_height(), j * (map.bits + 1) + k * limb_bits,
                         entry[k]);
        }
        tile words(code.moduli().height());
        code.encode_tile(messages.all(), words.all(), count);
        out.fill_tile(code.moduli(), first, count, [&](rows linear) {
          shift_words(code.moduli(), minus_zero.data(), words.all(), linear, count);
        });
      });
}

INTCODES_ENTRY batch_report decode_vectors(const linear_map& map, const symbol_source& in,
                                           const number_sink& out, const positions& erased,
                                           decode_mode mode) {
  const codec& code = *map.lattice.code;
  const std::size_t total = out.size / map.dimension;
  const std::size_t height = map.bits / limb_bits + 1;
  const natural half = natural::power_of_two(map.bits);
  batch_knowledge shared(code, code.moduli().checked("erased", erased), mode, total);
  batch_report report;
  damage_learner learner(shared, map.zero.bound, report);
  tile messages(code.message_height());
  std::fill_n(messages[0], code.message_height() * tile_width, 0);
  tile entry(height);
  for_each_tile(total, {}, [&](std::size_t first, std::size_t count) {
    with_shifted_tile(code.moduli(), map.zero, in, first, count, [&](const_rows words) {
      learner.decode_tile(words, messages.all(), first, count, total - first - count);
    });
    for (std::size_t j = 0; j < map.dimension; ++j) {
      for (std::size_t k = 0; k < height; ++k)
        extract_bits(messages.all(), code.message_height(), j * (map.bits + 1) + k * limb_bits,
                     map.bits + 1 - k * limb_bits, entry[k]);
      const column_mask negative = offset_columns(entry.all(), height, half, count);
      out.write(out, j * total + first, entry.all(), height, count, negative);
    }
  });
  learner.finish();
  return report;
}

}  // namespace intcodes::detail
