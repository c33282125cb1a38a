// Sums of products of 51-bit numbers on the 52-bit multiplier, four sums of two vectors at a time.
// Winograd's identity halves the multiplications:
//   a A + b B = (a + B)(b + A) - a b - A B,
// where A B is in the table, and a b serves every sum. On a single lane it is its own twin.
//
// Overflow: each factor is below 2^52. The low and the high halves of at most 256 products are
// summed apart, so each stays within 2^61 of zero, as a signed number.

#if INTCODES_LANES != 4

/// low + high * 2^52, with signed parts.
struct split_sum {
  vec low;
  vec high;
};

inline constexpr std::size_t paired_vectors = 2;

/// The inputs of some columns. With `Split`, the pair p is the two pieces of word p; else it is the
/// rows 2p and 2p + 1.
template <bool Split>
class paired_inputs {
 public:
  paired_inputs(const_rows words, std::size_t count)
      : words_(words), count_(count), pairs_(Split ? count : ceil_div(count, 2)) {
    for (std::size_t p = 0; p < pairs_; ++p) {
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v) {
        own_[v] = {add_low52(own_[v].low, first(p, v), second(p, v)),
                   add_high52(own_[v].high, first(p, v), second(p, v))};
      }
    }
  }

  INTCODES_ALWAYS_INLINE void sum_block(const paired_lines& table, std::size_t block,
                                        split_sum (&sums)[block_sums][paired_vectors]) const {
    const limb* offsets = table.offsets(block, pairs_);
    INTCODES_UNROLL(4)
    for (std::size_t k = 0; k < block_sums; ++k) {
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v)
        sums[k][v] = {offsets[2 * k] - own_[v].low, offsets[2 * k + 1] - own_[v].high};
    }
    const limb* line = table.factors(block, 0);
    for (std::size_t p = 0; p < pairs_; ++p, line += 2 * block_sums) {
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v) {
        const vec a = first(p, v);
        const vec b = second(p, v);
        INTCODES_UNROLL(4)
        for (std::size_t k = 0; k < block_sums; ++k) {
          const vec left = a + line[2 * k + 1];
          const vec right = b + line[2 * k];
          sums[k][v] = {add_low52(sums[k][v].low, left, right),
                        add_high52(sums[k][v].high, left, right)};
        }
      }
    }
  }

 private:
  [[nodiscard]] vec first(std::size_t p, std::size_t v) const {
    return Split ? load(words_[p] + v * lanes) & low_mask(paired_bits)
                 : load(words_[2 * p] + v * lanes);
  }
  // After an odd count the last row comes again, so its factors must be zero.
  [[nodiscard]] vec second(std::size_t p, std::size_t v) const {
    return Split ? load(words_[p] + v * lanes) >> paired_bits
                 : load(words_[std::min(2 * p + 1, count_ - 1)] + v * lanes);
  }

  const_rows words_;
  std::size_t count_;
  std::size_t pairs_;
  split_sum own_[paired_vectors] = {};
};

#endif
