// A list of fractions, packed.
#pragma once

#include <algorithm>
#include <concepts>
#include <vector>

#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

/// It takes about the room of the residues that determine it.
class candidate {
 public:
  /// Neither number has leading zeros.
  struct entry {
    bool negative;
    limbs numerator;
    limbs denominator;
  };

  // A word with the sign and the two lengths, and then the limbs.
  void push_back(const entry& x) {
    const std::size_t length = 1 + x.numerator.size() + x.denominator.size();
    if (blocks_.empty() || blocks_.back().size() + length > block_limbs)
      blocks_.emplace_back().reserve(size_ == 0 ? length : std::max(length, block_limbs));
    std::vector<limb>& block = blocks_.back();
    block.push_back(limb{x.numerator.size()} << 32 | limb{x.denominator.size()} << 1 |
                    limb{x.negative});
    block.insert(block.end(), x.numerator.begin(), x.numerator.end());
    block.insert(block.end(), x.denominator.begin(), x.denominator.end());
    const std::size_t top = bit_length(x.numerator);
    const std::size_t bottom = bit_length(x.denominator);
    longest_bits_ = std::max({longest_bits_, top, bottom});
    height_bits_ = std::max(height_bits_, top + bottom);
    ++size_;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Of any numerator or denominator.
  [[nodiscard]] std::size_t longest_bits() const { return longest_bits_; }
  /// The most that a numerator and its denominator have together.
  [[nodiscard]] std::size_t height_bits() const { return height_bits_; }

  template <std::invocable<const entry&> Visit>
  void for_each(const Visit& visit) const {
    for (const std::vector<limb>& block : blocks_) unpack(block, visit);
  }

  /// The same, but it gives up its memory on the way, and is left empty.
  template <std::invocable<const entry&> Visit>
  void drain(const Visit& visit) {
    for (std::vector<limb>& block : blocks_) unpack(std::vector<limb>(std::move(block)), visit);
    *this = {};
  }

 private:
  static constexpr std::size_t block_limbs = 4096;

  template <class Visit>
  static void unpack(limbs block, const Visit& visit) {
    while (!block.empty()) {
      const auto top = static_cast<std::size_t>(block[0] >> 32);
      const auto bottom = static_cast<std::size_t>((block[0] & low_mask(32)) >> 1);
      visit(entry{(block[0] & 1) != 0, block.subspan(1, top), block.subspan(1 + top, bottom)});
      block = block.subspan(1 + top + bottom);
    }
  }

  std::vector<std::vector<limb>> blocks_;
  std::size_t size_ = 0;
  std::size_t longest_bits_ = 0;
  std::size_t height_bits_ = 0;
};

}  // namespace intcodes::detail
