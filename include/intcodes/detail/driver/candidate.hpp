// A candidate is a possible result of a computation, or a part of one: a list of fractions, which
// may yet prove wrong. Lists can have millions of entries, so the limbs are packed end to end, and
// neighbours share their denominators. It can only be read in order.
//
// It may have a key for each entry. Where the goal does not fix the entries, it lists only those
// that are not 0.
#pragma once

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

class candidate {
 public:
  /// A view of one fraction. Neither number has leading zero limbs, so 0 has no limbs.
  struct entry {
    bool negative;
    limbs numerator;
    limbs denominator;
    /// Unless it is 0, the entry leans on others, which gave its denominator, and this is its size
    /// as one of them (shared_denominators.hpp).
    std::size_t shared_bits = 0;

    /// Its size: the primes that confirm it need this many bits and a margin.
    [[nodiscard]] std::size_t bits() const {
      const std::size_t own = bit_length(numerator) + bit_length(denominator);
      return shared_bits == 0 ? own : std::min(own, shared_bits);
    }
    [[nodiscard]] bool is_integer() const { return denominator.size() == 1 && denominator[0] == 1; }
  };

  /// Reads the entries of a list that does not change meanwhile.
  class cursor {
   public:
    explicit cursor(const candidate& list) : next_block_(list.blocks_.data()) {}

    /// Needs an entry to be left.
    entry next() {
      if (at_ == end_) {
        at_ = block_ = next_block_->data();
        end_ = at_ + next_block_++->size();
      }
      return unpack(block_, at_);
    }

   private:
    const std::vector<limb>* next_block_;
    const limb* block_ = nullptr;
    const limb* at_ = nullptr;
    const limb* end_ = nullptr;
  };

  /// Below 64. It is the top of a product with the golden ratio.
  static std::size_t hash_of(limbs x) {
    return static_cast<std::size_t>(limb_at(x, 0) * 0x9E3779B97F4A7C15 >> 58);
  }

  /// Stores a header word, shared_bits if there are any, the numerator, and the denominator unless
  /// the block has it already. Needs both numbers to have under 2^31 bits.
  void push_back(const entry& x) {
    assert((x.numerator.size() | x.denominator.size()) >> length_bits == 0);
    const std::size_t length = 2 + x.numerator.size() + x.denominator.size();
    // A list of one entry is common, so the first block starts small.
    if (blocks_.empty() || blocks_.back().size() + length > block_limbs)
      blocks_.emplace_back().reserve(size_ == 0 ? length : std::max(length, block_limbs));
    std::vector<limb>& block = blocks_.back();
    std::uint16_t& seen = seen_at_[hash_of(x.denominator)];
    bool is_there = seen != 0 && seen + x.denominator.size() <= block.size();
    for (std::size_t k = 0; is_there && k < x.denominator.size(); ++k)
      is_there = block[seen + k] == x.denominator[k];
    block.push_back((limb{x.numerator.size()} << length_bits | x.denominator.size()) << lengths_at |
                    limb{is_there ? seen : 0U} << 2 | limb{x.shared_bits != 0} << 1 |
                    limb{x.negative});
    if (x.shared_bits != 0) block.push_back(x.shared_bits);
    copy_to(block, x.numerator);
    if (!is_there) {
      seen = static_cast<std::uint16_t>(block.size() < block_limbs ? block.size() : 0);
      copy_to(block, x.denominator);
    }
    longest_bits_ = std::max({longest_bits_, bit_length(x.numerator), bit_length(x.denominator)});
    largest_entry_bits_ = std::max(largest_entry_bits_, x.bits());
    ++size_;
  }

  /// The same with a key, which must be above those that it has.
  void push_back(limb key, const entry& x) {
    push_back(x);
    keys_.push_back(key);
  }

  /// Moves the entries of `rest` to the end. No limb is copied.
  void append(candidate rest) {
    for (std::vector<limb>& block : rest.blocks_) blocks_.push_back(std::move(block));
    append_keys(rest.keys_);
    size_ += rest.size_;
    longest_bits_ = std::max(longest_bits_, rest.longest_bits_);
    largest_entry_bits_ = std::max(largest_entry_bits_, rest.largest_entry_bits_);
  }

  /// Appends, for each number in `turns`, the next entry of that one of the `parts`, which have no
  /// keys.
  void append_in_turn(std::span<candidate> parts, const std::vector<unsigned char>& turns) {
    if (turns.empty()) return;
    if (candidate& only = parts[turns[0]];
        only.size_ == turns.size() && std::equal(turns.begin() + 1, turns.end(), turns.begin()))
      return append(std::move(only));
    std::vector<cursor> reading(parts.begin(), parts.end());
    for (const unsigned char turn : turns) push_back(reading[turn].next());
  }

  /// Needs keys above those that it has, in increasing order.
  void append_keys(limbs keys) { keys_.insert(keys_.end(), keys.begin(), keys.end()); }
  void drop_keys() { keys_ = std::vector<limb>(); }

  /// Gives back the room of blocks that are far from full.
  void shrink() {
    for (std::vector<limb>& block : blocks_) {
      if (block.size() + block.size() / 8 < block.capacity()) block = std::vector<limb>(block);
    }
  }

  [[nodiscard]] limbs keys() const { return keys_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The most bits of any numerator or denominator.
  [[nodiscard]] std::size_t longest_bits() const { return longest_bits_; }
  /// The most of entry::bits.
  [[nodiscard]] std::size_t largest_entry_bits() const { return largest_entry_bits_; }

  /// Calls visit(entry) for each, in order. Each block is freed once it is read, and the list is
  /// left empty.
  template <std::invocable<const entry&> Visit>
  void drain(const Visit& visit) {
    for (std::vector<limb>& each : blocks_) {
      const std::vector<limb> block = std::move(each);
      for (const limb* at = block.data(); at != block.data() + block.size();)
        visit(unpack(block.data(), at));
    }
    *this = {};
  }

 private:
  /// Blocks of 32 KiB, in place of one array: growing copies nothing, and `drain` frees memory
  /// about as fast as its caller fills the user's integers. No entry is split between blocks.
  static constexpr std::size_t block_limbs = 4096;
  /// This many are copied faster one by one than by a call that copies memory.
  static constexpr std::size_t most_limbs_one_by_one = 4;

  // A header has, from its lowest bit: the sign; whether shared_bits follow; in 12 bits, where the
  // block has the denominator, or 0 if it follows; the denominator's length; the numerator's.
  static constexpr std::size_t lengths_at = 14;
  static constexpr std::size_t length_bits = 25;

  static void copy_to(std::vector<limb>& block, limbs x) {
    if (x.size() > most_limbs_one_by_one) {
      block.insert(block.end(), x.begin(), x.end());
    } else {
      for (const limb word : x) block.push_back(word);
    }
  }

  /// Reads the entry at `at`, and moves that past it.
  static entry unpack(const limb* block, const limb*& at) {
    const limb header = *at++;
    const auto shared_bits = static_cast<std::size_t>((header & 2) != 0 ? *at++ : 0);
    const auto top = static_cast<std::size_t>(header >> (lengths_at + length_bits));
    const auto bottom = static_cast<std::size_t>(header >> lengths_at & low_mask(length_bits));
    const auto seen = static_cast<std::size_t>(header >> 2 & (block_limbs - 1));
    const limb* numerator = at;
    at += seen != 0 ? top : top + bottom;
    return {(header & 1) != 0,
            {numerator, top},
            {seen != 0 ? block + seen : numerator + top, bottom},
            shared_bits};
  }

  std::vector<std::vector<limb>> blocks_;
  std::vector<limb> keys_;
  std::size_t size_ = 0;
  std::size_t longest_bits_ = 0;
  std::size_t largest_entry_bits_ = 0;
  /// By a hash of a denominator, where the last block may have it.
  std::uint16_t seen_at_[64]{};
};

}  // namespace intcodes::detail
