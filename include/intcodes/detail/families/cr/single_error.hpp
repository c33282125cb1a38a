// Locates one wrong symbol in a word of a Chinese remainder code, with no continued fraction.
//
// Let N be the product of the moduli, m < K the message, and R the lift of the received word.
//
// 1. If only position i is wrong, then R = m + c N / q_i, for some c below q_i.
// 2. So q_i R / N is the whole number c, plus a fraction q_i m / N. That is below q_i K / N, which
//    is tiny when an error can be corrected.
// 3. At any other position j, the fraction of q_j R / N is as good as random.
// 4. So compute R / N once, multiply it by each modulus, and look for a tiny fraction. The whole
//    part there is c, and m = R - c N / q_i.
//
// A tiny fraction can also occur by chance, so the caller must check the result.
//
// Precision. R / N is summed from the top three limbs of R, in units of 2^-192, and the lowest limb
// of the sum is dropped. The limbs of R below those, the rounded weights and the dropped limb lose
// less than 5 units of 2^-128. A result that is too low could turn c into c - 1 and a large
// fraction, so 8 units are added. Times a modulus of one word, the excess is below 8 units of
// 2^-64.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/crt/basis.hpp>

namespace intcodes::detail {

/// A tile_reader. A word costs a lift and O(n).
class single_error_guesser {
 public:
  /// The table of the N / q_i takes up to n^2 limbs: half a MiB at this length.
  static constexpr std::size_t max_moduli = 256;

  /// `part` is the map on the positions `kept`, whose moduli must be coprime and of one limb each.
  INTCODES_COLD single_error_guesser(shared_basis part, positions kept, natural size)
      : part_(std::move(part)),
        kept_(std::move(kept)),
        size_(std::move(size)),
        height_(part_->lift_limb_count()),
        cofactors_(kept_.size() * height_) {
    assert(part_->coprime() && part_->moduli().is_word_size());
    const natural& amplitude = part_->product();
    const natural rate = (size_ << 2 * limb_bits) / amplitude + 1;  // K / N, in units of 2^-128
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const limb q = part_->moduli().all_limbs()[i];
      divide_by_word(&cofactors_[i * height_], amplitude, word_modulus(q));
      ceilings_.push_back(std::min<natural>((rate * q >> limb_bits) + 1 + excess, all_ones).low());
    }
    for (std::size_t j = 0; j < std::min(weights_.size(), height_); ++j)
      copy_padded(natural::power_of_two((height_ + 2 - j) * limb_bits) / amplitude, weights_[j]);
  }

  column_mask operator()(const_rows words, rows messages, rows /*filled*/,
                         std::size_t count) const {
    tile gathered(kept_.size());
    gather_rows(words, kept_, gathered.all(), count);
    tile lifted(height_);
    part_->lift_tile(gathered.all(), lifted.all(), count);
    const std::size_t used = std::min(height_, size_.size());
    copy_rows(lifted.all(), messages, used, count);
    column_mask failed = 0;
    word_buffer x(height_);
    // A lift below K is the message already.
    for_each_column(columns_at_least(lifted.all(), height_, count, size_), [&](std::size_t c) {
      failed |= column_bit(!mend(lifted.all(), c, x.all()), c);
      write_column(messages, c, used, x.all());
    });
    return failed;
  }

 private:
  static constexpr limb excess = 8;  // the units that are added to R / N

  /// Step 4 on column c. On success, x is a message below K.
  bool mend(const_rows lifted, std::size_t c, std::span<limb> x) const {
    product_sum sum;
    std::array<limb, 3> ratio;  // R / N, after the point; the lowest limb first
    for (std::size_t k = 0; k < ratio.size(); ++k) {
      for (std::size_t j = 0; j < std::min(weights_.size(), height_); ++j)
        sum.add(lifted[height_ - 1 - j][c], weights_[j][k]);
      if (k == 1) sum.add(excess, 1);
      ratio[k] = sum.pop();
    }
    const limbs moduli = part_->moduli().all_limbs();
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      // The whole part of q_i R / N, and the first limb of its fraction.
      const limb_pair scaled = mul_add(moduli[i], ratio[2], mul_wide(moduli[i], ratio[1]).high);
      if (scaled.low > ceilings_[i]) continue;
      read_column(lifted, c, x);
      if (subtract_multiple(x.data(), {&cofactors_[i * height_], height_}, scaled.high) == 0 &&
          std::is_lt(compare(x, size_)))
        return true;
    }
    return false;
  }

  shared_basis part_;
  positions kept_;
  natural size_;
  std::size_t height_;
  std::vector<limb> cofactors_;                   // each N / q_i, in height_ limbs
  std::vector<limb> ceilings_;                    // the most that the fraction is, if i is wrong
  std::array<std::array<limb, 3>, 3> weights_{};  // what each top limb of R counts in R / N
};

}  // namespace intcodes::detail
