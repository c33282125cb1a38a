// A word that is the words of several codes, end to end. Those are its *blocks*: the factors of a
// product, or the groups of a locally recoverable code. This file converts between the positions of
// the whole and those of a block.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline void require_composite_length(std::size_t length) {
  if (length > max_composite_length)
    reject({"the code would have ", length, " positions; the limit is ", max_composite_length});
}

/// The moduli of the whole word. Refuses one that is too long.
inline alphabet joined_moduli(const std::vector<code_handle>& blocks) {
  std::size_t length = 0;
  for (const code_handle& block : blocks) length += block->length();
  require_composite_length(length);
  alphabet moduli;
  for (const code_handle& block : blocks) moduli.append(block->moduli());
  return moduli;
}

class block_layout {
 public:
  explicit block_layout(std::vector<code_handle> blocks) : blocks_(std::move(blocks)) {
    for (const code_handle& block : blocks_) starts_.push_back(starts_.back() + block->length());
  }

  /// The number of blocks.
  [[nodiscard]] std::size_t size() const { return blocks_.size(); }
  const code_handle& operator[](std::size_t k) const { return blocks_[k]; }
  /// The first position of block k; for k = size(), the length of the word.
  [[nodiscard]] std::size_t start(std::size_t k) const { return starts_[k]; }

  /// The block in which position i lies.
  [[nodiscard]] INTCODES_NOINLINE std::size_t block_at(std::size_t i) const {
    return static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), i) -
                                    starts_.begin()) -
           1;
  }

  /// The part of a set that lies in block k, in that block's own positions.
  [[nodiscard]] positions part(const positions& set, std::size_t k) const {
    return window(set, starts_[k], starts_[k + 1]);
  }

  /// The blocks that a sorted set has positions in.
  [[nodiscard]] INTCODES_NOINLINE positions touched(positions set) const {
    for (std::size_t& i : set) i = block_at(i);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    return set;
  }

 private:
  std::vector<code_handle> blocks_;
  positions starts_{0};
};

INTCODES_END_COLD
}  // namespace intcodes::detail
