// Locating one wrong symbol of a CR word, with no continued fraction.
//
// If only position i is wrong, the lift is R = m + c N / q_i. So q_i R / N is the whole number c
// and a fraction below q_i K / N, which is tiny when an error can be corrected. At the other
// positions the fraction is as good as random.
//
// Overflow: R / N is summed from the top three limbs of R, in units of 2^-192. The limbs below, the
// rounded weights and the limb that is dropped lose less than 5 units of 2^-128, so 8 are added.
// Times a word, the excess is below 8 units of 2^-64.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/crt/basis.hpp>

namespace intcodes::detail {

/// A tile_reader. A word costs a lift and O(n).
class single_error_guesser {
 public:
  static constexpr std::size_t max_moduli = 256;

  /// `part` is the map on the positions `kept`, whose moduli are coprime words.
  single_error_guesser(shared_basis part, positions kept, natural size)
      : part_(std::move(part)),
        kept_(std::move(kept)),
        size_(std::move(size)),
        height_(part_->lift_height()),
        cofactors_(kept_.size() * height_) {
    const natural& amplitude = part_->product();
    const natural rate = (size_ << 2 * limb_bits) / amplitude + 1;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const limb q = part_->moduli().all_limbs()[i];
      divide_by_word(&cofactors_[i * height_], amplitude, word_modulus(q));
      ceilings_.push_back(std::min<natural>((rate * q >> limb_bits) + 9, all_ones).low());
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
    for_each_column(columns_at_least(lifted.all(), height_, count, size_), [&](std::size_t c) {
      failed |= column_bit(!mend(lifted.all(), c, x.all()), c);
      write_column(messages, c, used, x.all());
    });
    return failed;
  }

 private:
  bool mend(const_rows lifted, std::size_t c, std::span<limb> x) const {
    product_sum sum;
    std::array<limb, 3> ratio;
    for (std::size_t k = 0; k < ratio.size(); ++k) {
      for (std::size_t j = 0; j < std::min(weights_.size(), height_); ++j)
        sum.add(lifted[height_ - 1 - j][c], weights_[j][k]);
      if (k == 1) sum.add(8, 1);
      ratio[k] = sum.pop();
    }
    const limbs moduli = part_->moduli().all_limbs();
    for (std::size_t i = 0; i < moduli.size(); ++i) {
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
  std::vector<limb> cofactors_;
  std::vector<limb> ceilings_;                    // of the fraction at the wrong position
  std::array<std::array<limb, 3>, 3> weights_{};  // of the top limbs of R, in R / N
};

}  // namespace intcodes::detail
