// Reducing a long number modulo many word-size moduli.
//
// A number is the sum of its digits times powers of the base. With those powers stored modulo q, a
// residue is a sum of products that is reduced once. There is a table for each of three bases:
//
// - 2^64, for scalar code (scalar_powers.hpp);
// - 2^26, for vectors (kernels/power_sum.ipp);
// - 2^51, for full tiles with IFMA (kernels/paired_residues.ipp).
//
// All three reduce by Montgomery's method, which needs an odd modulus. What they write for an even
// one is overwritten, from a table of its own (limbs/limb_powers.hpp).
#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include <intcodes/detail/crt/scalar_powers.hpp>
#include <intcodes/detail/kernels/digit_sum.hpp>
#include <intcodes/detail/kernels/residue_table.hpp>
#include <intcodes/detail/limbs/limb_powers.hpp>
#include <intcodes/detail/limbs/tile.hpp>

namespace intcodes::detail {

/// The constants of one modulus in the table for vectors. Those of the next moduli lie in the next
/// lanes.
struct power_column {
  const limb* data;

  [[nodiscard]] const limb* modulus() const { return data; }
  [[nodiscard]] const limb* inverse() const { return data + max_lanes; }
  /// 2^(26 j + 32) mod q.
  [[nodiscard]] const limb* power(std::size_t j) const { return data + (2 + j) * max_lanes; }
};

/// The table of the vector kernels: for each eight moduli, 2 + `powers` cache lines.
struct power_lines {
  const limb* data;
  std::size_t powers;

  [[nodiscard]] std::size_t offset(std::size_t i) const {
    return i / max_lanes * max_lanes * (2 + powers) + i % max_lanes;
  }
  [[nodiscard]] power_column column(std::size_t i) const { return {data + offset(i)}; }
};

/// The powers that are computed one by one. The others follow from them on vectors.
inline constexpr std::size_t seed_powers = 4;

/// A tile of longer numbers leaves the cache, and they go one by one.
inline constexpr std::size_t max_tile_limbs = 192;
/// On many moduli the table is larger still, and a tile reads it only once for all its numbers.
constexpr std::size_t tile_limbs_for(std::size_t moduli) {
  return std::clamp<std::size_t>(moduli, max_tile_limbs,
                                 max_paired_terms * paired_bits / limb_bits);
}

}  // namespace intcodes::detail

#define INTCODES_KERNEL "power_sum.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// Reduces a number of L limbs modulo n words in O(n L) time. Takes O(n) memory.
class power_table {
 public:
  /// With fewer moduli, cutting one number into digits costs more than the vectors save, unless it
  /// is short.
  static constexpr std::size_t min_vector_moduli = 7;

  /// Reducing a sum costs about as much as six products, which is little beside this many. Only few
  /// moduli get longer sums, since their table stays in the cache.
  static constexpr std::size_t full_block = 64;

  /// The tables are sized for numbers of `bits` bits. Longer ones work too, but more slowly. For
  /// `one_number` on many moduli, it builds only the table that the kernels in use need.
  power_table(limbs moduli, std::size_t bits, bool one_number = false)
      : moduli_(moduli.begin(), moduli.end()),
        modulus_bits_(bit_length(*std::max_element(moduli.begin(), moduli.end()))),
        scalar_(moduli_, modulus_bits_,
                one_number && vectors_active()
                    ? 1
                    : std::clamp<std::size_t>(ceil_div(bits, limb_bits), 1,
                                              longest_block(moduli.size()))),
        lines_{nullptr, std::clamp(ceil_div(bits, digit_bits), seed_powers, max_terms)},
        storage_(INTCODES_HAS_VECTORS * lines_.offset(round_up(moduli.size(), max_lanes))) {
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      if (moduli[i] % 2 == 0) even_.push_back({i, limb_powers(moduli[i])});
    }
    const kernel_set best = detect_kernels();
    if (best != kernel_set::portable) fill_lines();
    if (!one_number && best == kernel_set::avx512_ifma && paired_threshold() <= bits &&
        bits <= tile_limbs_for(moduli.size()) * limb_bits) {
      residues_ = residue_table(moduli_);
      paired_ = paired_table::if_useful(residues_.sums(), pairs_for(bits));
    }
  }
  power_table(const power_table&) = delete;
  power_table& operator=(const power_table&) = delete;

  [[nodiscard]] std::span<const word_modulus> moduli() const { return moduli_; }

  /// out[i] = x mod q_i for i in [first, last). `first` is a multiple of max_lanes.
  void reduce(limbs x, std::size_t first, std::size_t last, limb* out) const {
    assert(first % max_lanes == 0 && last <= moduli_.size());
    const std::size_t least = x.size() <= short_limbs ? min_lanes : min_vector_moduli;
    if (moduli_.size() >= least && vectors_active()) {
      reduce_on_vectors(x, first, last, out);
    } else {
      scalar_.reduce(x, first, last, out);
    }
    for (const even_modulus& q : even_) {
      if (first <= q.position && q.position < last) out[q.position] = q.powers.reduce(x);
    }
  }

  /// Reduces `count` columns of numbers below 2^bits. Returns false, having done nothing, if they
  /// are better taken one by one.
  bool reduce_tile(const_rows x, std::size_t bits, rows out, std::size_t count) const {
    const std::size_t height = ceil_div(bits, limb_bits);
    if (!vectors_active() || count < tile_width) {
      if ((moduli_.size() >= min_vector_moduli && vectors_active()) ||
          height > std::min(scalar_.block(), max_scalar_tile_limbs))
        return false;
      scalar_.reduce_tile(x, height, out, count);
    } else if (height > tile_limbs_for(moduli_.size())) {
      return false;
    } else if (paired_ && bits >= paired_threshold() && pairs_for(bits) <= paired_->lines().pairs &&
               paired_->ready([this](paired_table& lines) { write_powers(lines); })) {
      INTCODES_ON_IFMA(
          reduce_paired_digits(residues_.lines(*paired_), x, height, 2 * pairs_for(bits), out));
    } else {
      INTCODES_ON_VECTORS(
          reduce_columns(lines_, moduli_.size(), x, height, ceil_div(bits, digit_bits), out));
    }
    for (const even_modulus& q : even_) {
      by_column(x, height, out.from(q.position), 1, count, [&](const limb* number, limb* residue) {
        *residue = q.powers.reduce(limbs(number, height));
        return true;
      });
    }
    return true;
  }

  /// The height of tile that serves numbers with these counts of limbs best, if the longer ones go
  /// one by one. It is 0 if all should. It weighs the longest length, then the longest that is at
  /// most half of that, and so on.
  [[nodiscard]] static std::size_t best_height(std::size_t moduli,
                                               std::span<const std::size_t> sizes) {
    const bool vectors = vectors_active() && sizes.size() == tile_width;
    std::size_t longest = 1;
    for (const std::size_t size : sizes) longest = std::max(longest, size);
    if (longest <= short_limbs) return longest;
    // The times are in tenths of a scalar product, as measured on one x86 core. They bear only on
    // speed. A fixed part moves the number or cuts it up, and the rest is for each modulus.
    const bool wide = kernels_in_use() >= kernel_set::avx512;
    constexpr std::size_t scalar_product = 10;
    const std::size_t vector_product = wide ? 2 : 6;  // for one lane

    constexpr std::size_t move_limb_to_tile = 14;
    const std::size_t product_in_tile = vectors ? vector_product : scalar_product;
    const std::size_t reduction_in_tile = vectors ? 2 * vector_product : 6 * scalar_product;
    const std::size_t limb_in_tile = move_limb_to_tile + moduli * product_in_tile;
    const std::size_t number_in_tile = moduli * reduction_in_tile;

    constexpr std::size_t start_alone = 400;
    const bool alone_on_vectors = vectors_active() && moduli >= min_vector_moduli;
    const std::size_t read_limb_alone = alone_on_vectors ? 30 : 2;  // vectors need it cut up
    const std::size_t scalar_product_alone = wide ? 6 : scalar_product;
    const std::size_t product_alone = alone_on_vectors ? vector_product : scalar_product_alone;
    const std::size_t reduction_alone = (alone_on_vectors ? 3 : 8) * scalar_product;
    const std::size_t limb_alone = read_limb_alone + moduli * product_alone;
    const std::size_t number_alone = start_alone + moduli * reduction_alone;

    std::size_t best = 0;
    std::uint64_t least = UINT64_MAX;
    for (std::size_t limit = vectors ? max_tile_limbs : max_scalar_tile_limbs;;) {
      std::size_t height = 0;
      std::uint64_t time = 0;
      for (const std::size_t size : sizes) {
        const bool fits = size <= limit;
        height = std::max(height, fits ? size : 0);
        time += fits ? 0 : number_alone + std::uint64_t{size} * limb_alone;
      }
      const bool hopeless = time >= least;  // a lower tile would leave still more alone
      if (height != 0)
        time += std::uint64_t{sizes.size()} * (number_in_tile + height * limb_in_tile);
      if (time < least) best = height;
      least = std::min(least, time);
      if (height == 0 || hopeless) return best;
      limit = height / 2;
    }
  }

 private:
  /// Where the other tables do the work, the scalar one is kept short, so that it is quick to
  /// build.
  static constexpr std::size_t spare_block = 8;
  /// On numbers up to this long, reducing the sums is most of the work. Vectors then pay as soon as
  /// the moduli fill one, and a tile of them always does.
  static constexpr std::size_t short_limbs = 8;
  /// Scalar code reads a longer number faster when its limbs lie together.
  static constexpr std::size_t max_scalar_tile_limbs = 24;

  struct even_modulus {
    std::size_t position;
    limb_powers powers;
  };

  static std::size_t longest_block(std::size_t moduli) {
    if (moduli < min_vector_moduli) return scalar_powers::max_block;
    return vectors_active() ? spare_block : full_block;
  }

  /// The length in bits from which numbers take the IFMA kernel. On shorter ones its dearer
  /// reduction outweighs the products that it saves. It saves most for moduli of 33 to 51 bits,
  /// where a power is one factor for it and two for the other kernel.
  [[nodiscard]] std::size_t paired_threshold() const {
    if (modulus_bits_ <= 32) return 270;
    return modulus_bits_ <= paired_bits ? 190 : 450;
  }

  static std::size_t pairs_for(std::size_t bits) { return ceil_div(bits, 2 * paired_bits); }

  void write_powers(paired_table& lines) const {
    for (std::size_t i = 0; i < moduli_.size(); ++i)
      residues_.set(lines, i, moduli_[i], 0, 2 * lines.lines().pairs, residues_.unit(moduli_[i]));
  }

  INTCODES_ALWAYS_INLINE void reduce_on_vectors(limbs x, [[maybe_unused]] std::size_t first,
                                                [[maybe_unused]] std::size_t last,
                                                [[maybe_unused]] limb* out) const {
    buffer<200> digits(ceil_div(x.size() * limb_bits, digit_bits) + digits_per_word);
    [[maybe_unused]] const std::size_t count = split_digits(x, digits.data());
    if (modulus_bits_ > 32) {
      INTCODES_ON_VECTORS_OF(last > min_lanes,
                             reduce_digits<true>(lines_, digits.data(), count, first, last, out));
    } else {
      INTCODES_ON_VECTORS_OF(last > min_lanes,
                             reduce_digits<false>(lines_, digits.data(), count, first, last, out));
    }
  }

  // Cuts x into digits of 26 bits, and returns their number. Thirteen limbs hold exactly 32 digits,
  // so the shifts repeat, and are constants once the loop is unrolled.
  static std::size_t split_digits(limbs x, limb* digits) {
    const std::size_t count =
        x.empty() ? 0 : ceil_div((x.size() - 1) * limb_bits + bit_length(x.back()), digit_bits);
    for (std::size_t base = 0; base < x.size(); base += 13) {
      INTCODES_UNROLL(32)
      for (std::size_t j = 0; j < 32; ++j) {
        const std::size_t index = base + j * digit_bits / limb_bits;
        const std::size_t shift = j * digit_bits % limb_bits;
        limb digit = x[index] >> shift;
        if (shift + digit_bits >= limb_bits) {
          if (index + 1 == x.size()) {
            *digits = digit;
            return count;
          }
          digit |= x[index + 1] << (limb_bits - shift);
        }
        *digits++ = digit & low_mask(digit_bits);
      }
    }
    return count;
  }

  // The table for vectors. It is filled even while the portable kernels are forced, since that may
  // change, but then by scalar code alone.
  void fill_lines() {
    const std::size_t one_by_one = vectors_active() ? seed_powers : lines_.powers;
    limb* data = storage_.data();
    lines_.data = data;
    for (std::size_t i = 0; i < moduli_.size(); ++i) {
      const word_modulus& q = moduli_[i];
      const rows line{data + lines_.offset(i), max_lanes};
      *line[0] = q.value();
      *line[1] = inverse_mod_word(q.value());
      limb power = limb{1} << (montgomery_bits - digit_bits);
      for (std::size_t j = 0; j < one_by_one; ++j) {
        *line[2 + j] = power =
            q.divide({power << digit_bits, power >> (limb_bits - digit_bits)}).remainder;
      }
    }
#if INTCODES_HAS_VECTORS
    if (one_by_one < lines_.powers) avx2::extend_powers(lines_, moduli_.size(), data);
#endif
  }

  std::vector<word_modulus> moduli_;
  unsigned modulus_bits_;  // of the largest
  std::vector<even_modulus> even_;
  scalar_powers scalar_;
  power_lines lines_;
  aligned_limbs storage_;
  residue_table residues_;
  std::unique_ptr<paired_table> paired_;
};

}  // namespace intcodes::detail
