// Decodes many words of a Chinese remainder code that are wrong at the same positions, beyond the
// radius of one word.
//
// It reads the batch, and takes the first damaged words as a sample. From the sample it finds wrong
// positions, erases them, and reads on from where it stopped; until the whole batch reads clean.
//
// To find those positions, let N be the product of the moduli that are not erased, and e that of
// the wrong ones. Word j of the sample has the message m_j < K and the lift R_j. Put c = K / 2.
//
// 1. e (R_j - c) = e (m_j - c) modulo N, for every j. The right side is at most e c in size.
// 2. Take the lattice of the vectors (x c, x (R_1 - c) mod N, ..., x (R_l - c) mod N), for integers
//    x. At x = e, all its entries are at most e c.
// 3. Each further word makes it less likely that another x gives so short a vector. So lattice
//    reduction tends to find e, and the moduli that share a factor with it are the wrong ones.
//
// The method is from Li, Sidorenko and Nielsen, "On decoding interleaved Chinese remainder codes",
// IEEE International Symposium on Information Theory, 2013.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <intcodes/detail/code/shifted_tiles.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/cr/lattice_decoders.hpp>
#include <intcodes/detail/families/cr/tiles.hpp>

namespace intcodes::detail {

/// With l words the radius is l / (l + 1) of the redundancy. More than this adds little to it,
/// while the reduction grows fast.
inline constexpr std::size_t max_interleaved_sample = 16;

/// Finds further wrong positions from a sample of words that are damaged outside `gone`.
class shared_error_search {
 public:
  shared_error_search(const cr_codec& code, const std::vector<std::vector<limb>>& sample,
                      const positions& gone, lattice_reducer reduce)
      : code_(code), sample_(sample), gone_(gone), reduce_(reduce) {}

  /// One word first, by the ordinary decoder; then 4, 8 and 16 of them. The promise counts
  /// positions, so the Hamming radius comes before the weighted one.
  [[nodiscard]] std::optional<positions> run() const {
    decoding got;
    for (const decode_mode mode : {decode_mode::hamming, decode_mode::weighted}) {
      if (!code_.decode(sample_[0].data(), gone_, mode, got) && leaves_a_check(got.errors))
        return got.errors;
    }
    for (std::size_t count = 1; count < sample_.size();) {
      count = std::min(sample_.size(), std::max<std::size_t>(4, 2 * count));
      for (const natural& locator : short_multipliers(count)) {
        if (auto wrong = confirm(locator, count)) return wrong;
      }
    }
    return std::nullopt;
  }

 private:
  /// Steps 2 and 3 on the first `count` words: the x of each vector in a reduced basis.
  [[nodiscard]] std::vector<natural> short_multipliers(std::size_t count) const {
    const natural weight = code_.map().product() / code_.moduli().weight(gone_);
    const natural half = code_.size() >> 1;
    // Bits far below c do not decide which vectors are short, and only slow the reduction down.
    constexpr std::size_t bits_of_c_kept = 16;
    const std::size_t dropped = std::max(half.bits(), bits_of_c_kept) - bits_of_c_kept;
    const natural unit = (half >> dropped) + 1;
    bigint_matrix vectors(count + 1, std::vector<bigint>(count + 1));
    vectors[0][0] = unit;
    for (std::size_t j = 0; j < count; ++j) {
      natural lifted;
      code_.map().lift(sample_[j].data(), lifted);
      vectors[0][j + 1] = subtract_mod(lifted % weight, half, weight) >> dropped;
      vectors[j + 1][j + 1] = weight >> dropped;
    }
    reduce_(vectors);
    std::vector<natural> multipliers;
    for (const auto& vector : vectors) multipliers.push_back(vector[0].abs() / unit);
    return multipliers;
  }

  /// Erasing `wrong` must leave one symbol more than a message needs, or nothing would be checked.
  [[nodiscard]] bool leaves_a_check(const positions& wrong) const {
    const positions erased = united(gone_, wrong);
    const positions kept = code_.moduli().ascending(code_.moduli().all_but(erased));
    return !kept.empty() && code_.recovers(united(erased, {kept.back()}));
  }

  /// Erases the positions whose moduli share a factor with `locator`, or that hold a symbol out of
  /// range. If the first `count` words then read clean, returns where they were really wrong.
  [[nodiscard]] std::optional<positions> confirm(const natural& locator, std::size_t count) const {
    const alphabet& moduli = code_.moduli();
    positions suspects = moduli.all_but(gone_);
    std::erase_if(suspects, [&](std::size_t i) {
      const auto out_of_range = [&](const std::vector<limb>& word) {
        return natural(moduli.symbol(word.data(), i)) >= moduli[i];
      };
      return gcd(locator, moduli[i]) == 1 &&
             std::none_of(sample_.begin(), sample_.end(), out_of_range);
    });
    if (!leaves_a_check(suspects)) return std::nullopt;
    positions wrong;
    decoding got;
    for (std::size_t j = 0; j < count; ++j) {
      if (code_.decode(sample_[j].data(), united(gone_, suspects), decode_mode::detect_only, got))
        return std::nullopt;
      wrong = united(
          wrong, moduli.differences(sample_[j].data(), code_.codeword(got.message).data(), gone_));
    }
    return wrong;
  }

  const cr_codec& code_;
  const std::vector<std::vector<limb>>& sample_;
  const positions& gone_;
  lattice_reducer reduce_;
};

INTCODES_ENTRY result<positions> decode_interleaved(const codec& code, const message_shift& shift,
                                                    const symbol_source& in, const number_sink& out,
                                                    const positions& erased,
                                                    lattice_reducer reduce) {
  const cr_codec& cr = require_cr(code, "interleaved decoding");
  const std::size_t total = out.size;
  positions errors;
  positions gone = cr.moduli().checked("erased", erased);
  if (!cr.recovers(gone)) return explain(failure_reason::too_many_erasures);

  // Reads from word `start` on, and writes the messages up to the first tile with a damaged word.
  // Returns where that tile starts, or `total`. It reads beyond it only to fill the sample.
  std::vector<std::vector<limb>> sample;
  const auto read_from = [&](std::size_t start) {
    const tile_reader reader = tiles_as<range_tiles>(cr).any_reader(gone, {});
    std::size_t resume = total;
    for (std::size_t first = start; first < total && sample.size() < max_interleaved_sample;
         first += tile_width) {
      const std::size_t count = std::min(tile_width, total - first);
      tile messages(cr.message_limb_count());
      with_shifted_tile(cr.moduli(), shift, in, first, count, [&](const_rows words) {
        const column_mask damaged = reader(words, messages.all(), {}, count);
        for (std::size_t c = 0; damaged != 0 && c < count && sample.size() < max_interleaved_sample;
             ++c) {
          if (has_column(damaged, c))
            read_column(words, c, sample.emplace_back(cr.moduli().limb_count()));
        }
        if (damaged != 0) resume = std::min(resume, first);
      });
      if (resume == total)
        write_shifted_tile(shift, messages.all(), cr.message_limb_count(), out, first, count);
    }
    return resume;
  };
  for (std::size_t start = read_from(0); start < total; start = read_from(start)) {
    const auto wrong = shared_error_search(cr, sample, gone, reduce).run();
    if (!wrong)
      return failure{failure_reason::too_many_errors,
                     "too many errors: no set of shared positions explains the damage"};
    errors = united(errors, *wrong);
    gone = united(gone, *wrong);
    sample.clear();
  }
  return errors;
}

}  // namespace intcodes::detail
