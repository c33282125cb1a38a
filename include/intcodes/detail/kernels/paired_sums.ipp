// The core of the IFMA kernels: sums of inputs times the factors of a paired_table, all of 51 bits.
// It computes four sums at a time, on two vectors of columns.
//
// For two inputs a, b with the factors A, B,
//
//     a A + b B = (a + B)(b + A) - a b - A B.
//
// A B is in the table, and a b is computed once for all the sums. That leaves one multiplication
// for two terms: Winograd, "A new algorithm for inner product", IEEE Transactions on Computers 17
// (1968).
//
// Overflow: a + B and b + A are below 2^52. The low and the high halves of at most 320 products are
// summed apart, so each stays within 1.25 * 2^61 of zero. Three such fit a signed number.

// AVX2, with its 4 lanes, has no IFMA. each_target.ipp includes this file once for each target.
#if INTCODES_LANES != 4

/// low + high * 2^52, with signed parts.
struct split_sum {
  vec low;
  vec high;
};

/// Two vectors of four sums in two parts take 16 of the 32 registers.
inline constexpr std::size_t paired_vectors = 2;

/// The inputs of paired_vectors * lanes columns, from `count` rows. With `Split`, the rows hold
/// whole words, and pair p is the low 51 bits of row p and the rest of it. Otherwise pair p is the
/// rows 2p and 2p + 1.
template <bool Split>
class paired_inputs {
 public:
  paired_inputs(const_rows words, std::size_t count)
      : words_(words), count_(count), pairs_(Split ? count : ceil_div(count, 2)) {
    for (std::size_t p = 0; p < pairs_; ++p) {
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v) {
        input_products_[v] = {add_low52(input_products_[v].low, first(p, v), second(p, v)),
                              add_high52(input_products_[v].high, first(p, v), second(p, v))};
      }
    }
  }

  /// The sums from block * block_sums on.
  INTCODES_ALWAYS_INLINE void sum_block(const paired_lines& table, std::size_t block,
                                        split_sum (&sums)[block_sums][paired_vectors]) const {
    const limb* offsets = table.offsets(block, pairs_);
    INTCODES_UNROLL(4)
    for (std::size_t k = 0; k < block_sums; ++k) {
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v)
        sums[k][v] = {offsets[2 * k] - input_products_[v].low,
                      offsets[2 * k + 1] - input_products_[v].high};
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
  split_sum input_products_[paired_vectors] = {};  // the total of a b
};

#endif
