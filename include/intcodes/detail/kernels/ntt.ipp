// Products of polynomials modulo x^size - 1 and a prime, by a number-theoretic transform.
//
// 1. A block of 2h values is a polynomial modulo x^(2h) - r^2. Its halves u and v give u + r v and
//    u - r v, the remainders modulo x^h - r and x^h + r. That step is a butterfly, and a level does
//    it to every block.
// 2. The blocks of a level are numbered from 0. Block k has r = roots[k], and becomes the blocks 2k
//    and 2k + 1 of the next level. So roots[2k] and roots[2k + 1] are square roots of r and -r, and
//    one table serves all levels.
// 3. Once a block is one vector, its halves lie in different lanes. So `lanes` such blocks, a
//    group, are transposed: each then has one lane of `lanes` vectors, and the levels go on as
//    before, down to single values. Those are multiplied, in whatever order they stand.
// 4. The inverse butterfly takes (y, z) to (y + z, (y - z) / r), which is twice (u, v). Those
//    factors of 2 are divided out at the end, in merge_residues.
//
// ntt_field.ipp has the arithmetic, and bounds the values. ntt_roots.ipp has the roots.

/// Two levels at once, forward or inverse, on `blocks` blocks of 4 * quarter values. The first
/// block has the number `index`.
template <bool Forward>
void butterflies(const ntt_field& shared, limb* data, std::size_t quarter, std::size_t blocks,
                 const limb* roots, std::size_t index) {
  const ntt_field field = shared;  // a copy that no store can change
  for (std::size_t k = index; k < index + blocks; ++k, data += 3 * quarter) {
    const vec outer = splat(roots[k]);
    const vec left = splat(roots[2 * k]);
    const vec right = splat(roots[2 * k + 1]);
    for (const limb* end = data + quarter; data != end; data += lanes) {
      const rows x{data, quarter};
      if constexpr (Forward) {
        const vec x0 = field.before_level(load(x[0]));
        const vec x1 = load(x[1]);
        const vec x2 = field.mul(load(x[2]), outer);
        const vec x3 = field.mul(load(x[3]), outer);
        const vec y0 = ntt_field::add(x0, x2);
        const vec y1 = field.mul(ntt_field::add(x1, x3), left);
        const vec y2 = ntt_field::sub(x0, x2);
        const vec y3 = field.mul(ntt_field::sub(x1, x3), right);
        store(x[0], ntt_field::add(y0, y1));
        store(x[1], ntt_field::sub(y0, y1));
        store(x[2], ntt_field::add(y2, y3));
        store(x[3], ntt_field::sub(y2, y3));
      } else {
        const vec y0 = ntt_field::add(load(x[0]), load(x[1]));
        const vec y1 = field.mul(ntt_field::sub(load(x[0]), load(x[1])), left);
        const vec y2 = ntt_field::add(load(x[2]), load(x[3]));
        const vec y3 = field.mul(ntt_field::sub(load(x[2]), load(x[3])), right);
        store(x[0], field.reduce(ntt_field::add(y0, y2)));
        store(x[1], ntt_field::add(y1, y3));
        store(x[2], field.mul(ntt_field::sub(y0, y2), outer));
        store(x[3], field.mul(ntt_field::sub(y1, y3), outer));
      }
    }
  }
}

/// One level, on the block that has this root.
template <bool Forward>
void halve_block(const ntt_field& shared, limb* data, std::size_t half, limb root) {
  const ntt_field field = shared;
  for (std::size_t i = 0; i < half; i += lanes) {
    const vec x = Forward ? field.before_level(load(data + i)) : load(data + i);
    const vec y = Forward ? field.mul(load(data + half + i), splat(root)) : load(data + half + i);
    store(data + i, Forward ? ntt_field::add(x, y) : field.reduce(ntt_field::add(x, y)));
    store(data + half + i,
          Forward ? ntt_field::sub(x, y) : field.mul(ntt_field::sub(x, y), splat(root)));
  }
}

#if INTCODES_LANES != 1

INTCODES_ALWAYS_INLINE inline void transpose(vec (&v)[lanes]) {
  INTCODES_UNROLL(3)
  for (std::size_t s = 0; s < lane_levels; ++s) {
    const std::size_t distance = std::size_t{1} << s;
    INTCODES_UNROLL(8)
    for (std::size_t j = 0; j < lanes; ++j) {
      if ((j & distance) == 0) exchange_lanes(v[j], v[j + distance], distance);
    }
  }
}

/// The levels of step 3, on `size` values. `roots` are those of the first group. With `Reduced`,
/// the forward levels leave values that can be the second operand of a product. Otherwise they
/// fetch that operand, `needed_next`, into the cache: a stored one may be far from it.
///
/// Overflow: three forward levels take 3.2 p to less than 7 p. The inverse ones start from reduced
/// values, and only the sum of them all can exceed 3 p.
template <bool Forward, bool Reduced = false>
void group_levels(const ntt_field& shared, limb* data, std::size_t size, const limb* roots,
                  const limb* needed_next = nullptr) {
  const ntt_field field = shared;
  for (const limb* end = data + size; data != end; data += group_size) {
    if constexpr (Forward && !Reduced) {
      INTCODES_UNROLL(8)
      for (std::size_t i = 0; i < group_size; i += cache_line_limbs)
        INTCODES_PREFETCH(needed_next + i);
      needed_next += group_size;
    }
    vec v[lanes];
    INTCODES_UNROLL(8)
    for (std::size_t j = 0; j < lanes; ++j) v[j] = load(data + j * lanes);
    if constexpr (Forward) transpose(v);
    INTCODES_UNROLL(3)
    for (std::size_t level = 0; level < lane_levels; ++level) {
      const std::size_t parts = std::size_t{1} << (Forward ? level : lane_levels - 1 - level);
      const std::size_t half = lanes / 2 / parts;
      INTCODES_UNROLL(8)
      for (std::size_t j = 0; j < lanes; ++j) {
        if ((j & half) != 0) continue;
        const vec root = load(roots + (parts - 1 + j / (2 * half)) * lanes);
        const vec y = Forward ? field.mul(v[j + half], root) : v[j + half];
        v[j + half] = Forward ? ntt_field::sub(v[j], y) : field.mul(ntt_field::sub(v[j], y), root);
        v[j] = ntt_field::add(v[j], y);
      }
    }
    if constexpr (!Forward) {
      v[0] = field.reduce(v[0]);
      transpose(v);
    }
    INTCODES_UNROLL(8)
    for (std::size_t j = 0; j < lanes; ++j)
      store(data + j * lanes, Reduced ? field.reduce(v[j]) : v[j]);
    roots += group_size - lanes;
  }
}

#else

template <bool Forward, bool Reduced = false>
void group_levels(const ntt_field&, limb*, std::size_t, const limb*, const limb* = nullptr) {}

#endif

/// The work modulo one prime: sum = factor 0 * factor 1, and perhaps + factor 2 * factor 3.
struct convolution {
  ntt_field field;
  prime_roots roots;
  std::size_t count;                       // of factors
  limb* sum;                               // null if the one factor is only to be transformed
  limb* fresh[max_ntt_factors]{};          // where a factor is transformed; null if it is stored
  const limb* factors[max_ntt_factors]{};  // where its transform is, or will be
};

/// Multiplies `size` transformed values, from `at` on.
inline void multiply_values(const convolution& work, std::size_t at, std::size_t size) {
  const convolution own = work;
  for (std::size_t i = at; i < at + size; i += lanes) {
    vec sum = own.field.product(load(own.factors[0] + i), load(own.factors[1] + i));
    if (own.count > 2) {
      sum = ntt_field::add(sum,
                           own.field.product(load(own.factors[2] + i), load(own.factors[3] + i)));
    }
    store(own.sum + i, own.field.before_level(sum));
  }
}

/// Finishes the transforms of block number `index`, which has `size` values, multiplies, and
/// transforms that block of the sum back. A long block is cut in four and each part finished before
/// the next, which keeps the work in the cache.
inline void convolve_block(const convolution& work, std::size_t size, std::size_t index) {
  const ntt_field& field = work.field;
  const limb* forward = work.roots.forward.blocks;
  const limb* inverse = work.roots.inverse.blocks;
  const std::size_t at = index * size;
  const bool cached = size <= ntt_cached_size;
  // The levels go in pairs, so an odd one is taken first.
  const bool odd = std::countr_zero(size / lanes) % 2 != 0;
  // The pairs take blocks of `first` values down to blocks of `last`.
  const std::size_t first = odd ? size / 2 : size;
  const std::size_t last = cached ? lanes : odd ? first : size / 4;
  for (std::size_t r = 0; r < work.count; ++r) {
    if (work.fresh[r] == nullptr) continue;
    limb* x = work.fresh[r] + at;
    if (odd) halve_block<true>(field, x, first, forward[index]);
    for (std::size_t quarter = first / 4, k = odd ? 2 : 1; quarter >= last; quarter /= 4, k *= 4)
      butterflies<true>(field, x, quarter, k, forward, index * k);
    if (!cached) continue;
    const limb* roots = work.roots.forward.of_group(at / group_size);
    if (r % 2 != 0 || work.sum == nullptr) {
      group_levels<true, true>(field, x, size, roots);
    } else {
      group_levels<true>(field, x, size, roots, work.factors[r + 1] + at);
    }
  }
  std::size_t blocks = size >> std::countr_zero(last);
  for (std::size_t k = 0; !cached && k < blocks; ++k)
    convolve_block(work, last, index * blocks + k);
  if (work.sum == nullptr) return;
  if (cached) {
    multiply_values(work, at, size);
    group_levels<false>(field, work.sum + at, size, work.roots.inverse.of_group(at / group_size));
  }
  for (std::size_t quarter = last; quarter < first; quarter *= 4) {
    blocks /= 4;
    butterflies<false>(field, work.sum + at, quarter, blocks, inverse, index * blocks);
  }
  if (odd) halve_block<false>(field, work.sum + at, first, inverse[index]);
}

/// Turns the limbs of x into values, and takes the first two levels. Their roots are 1, 1 and i,
/// where i^2 = -1, so one product does. Writes shape.quarters blocks.
inline void first_levels(const ntt_field& shared, limbs x, limb* out, const ntt_shape& shape,
                         limb root_i) {
  const ntt_field field = shared;
  const std::size_t quarter = shape.length / 4;
  const bool all = shape.quarters == 4;
  const std::size_t whole = x.size() / lanes * lanes;
  limb rest[lanes];
  copy_padded(x.subspan(whole), rest);
  for (std::size_t i = 0; i < quarter; i += lanes) {
    vec v[4] = {};
    INTCODES_UNROLL(4)
    for (std::size_t j = 0; j < 4; ++j) {
      const std::size_t at = i + j * quarter;
      if (at <= whole) v[j] = field.from_limb(load(at < whole ? x.data() + at : rest));
    }
    const vec y0 = ntt_field::add(v[0], v[2]);
    const vec y1 = ntt_field::add(v[1], v[3]);
    const vec y2 = ntt_field::sub(v[0], v[2]);
    const vec y3 = field.mul(ntt_field::sub(v[1], v[3]), splat(root_i));
    store(out + i, ntt_field::add(y0, y1));
    store(out + quarter + i, ntt_field::sub(y0, y1));
    store(out + 2 * quarter + i, ntt_field::add(y2, y3));
    if (all) store(out + 3 * quarter + i, ntt_field::sub(y2, y3));
  }
}

/// The inverse of those two levels, on the blocks x0 to x3. It leaves values of up to 14 p.
///
/// The top quarter of the result is (x0 - x1) - (x2 - x3) / i. Where that is known to be zero,
/// x3 = x2 - i (x0 - x1), and so the fourth block is never computed.
inline void last_levels(const ntt_field& shared, limb* data, const ntt_shape& shape, limb root_i) {
  const ntt_field field = shared;
  const rows x{data, shape.length / 4};
  const bool all = shape.quarters == 4;
  for (std::size_t i = 0; i < x.stride; i += lanes) {
    const vec y0 = ntt_field::add(load(x[0] + i), load(x[1] + i));
    const vec y1 = ntt_field::sub(load(x[0] + i), load(x[1] + i));
    const vec x2 = load(x[2] + i);
    const vec x3 = all ? load(x[3] + i) : ntt_field::sub(x2, field.mul(y1, splat(root_i)));
    const vec y2 = ntt_field::add(x2, x3);
    const vec y3 = all ? field.mul(ntt_field::sub(x3, x2), splat(root_i)) : y1;
    store(x[0] + i, ntt_field::add(y0, y2));
    store(x[1] + i, ntt_field::add(y1, y3));
    store(x[2] + i, ntt_field::sub(y0, y2));
    store(x[3] + i, ntt_field::sub(y1, y3));
  }
}

/// Replaces the three residues of each coefficient in [first, last) by its digits r0, r1, r2, such
/// that it is r0 + p0 r1 + p0 p1 r2. This is Garner's rule: Knuth, "The Art of Computer
/// Programming", volume 2, section 4.3.2.
inline void merge_residues(rows residues, std::size_t size, std::size_t first, std::size_t last) {
  const ntt_field f[3] = {ntt_field(ntt_primes[0]), ntt_field(ntt_primes[1]),
                          ntt_field(ntt_primes[2])};
  // These undo the factors that the inverse butterflies and the products of values left.
  vec scale[3];
  for (std::size_t k = 0; k < 3; ++k) {
    const ntt_prime& prime = ntt_primes[k];
    const limb inverse = prime.p - ((prime.p - 1) >> std::countr_zero(size));
    scale[k] = splat(f[k].multiplier(prime, prime.mul(inverse, f[k].product_divisor())));
  }
  const vec over0_in1 = splat(f[1].multiplier(ntt_primes[1], ntt_inverses[0]));
  const vec over0_in2 = splat(f[2].multiplier(ntt_primes[2], ntt_inverses[1]));
  const vec over1_in2 = splat(f[2].multiplier(ntt_primes[2], ntt_inverses[2]));
  for (std::size_t i = first / lanes * lanes; i < last; i += lanes) {
    const vec r0 = f[0].to_integer(f[0].mul(load(residues[0] + i), scale[0]));
    const vec x1 =
        ntt_field::sub(f[1].mul(load(residues[1] + i), scale[1]), ntt_field::from_integer(r0));
    const vec r1 = f[1].to_integer(f[1].mul(x1, over0_in1));
    const vec x2 =
        ntt_field::sub(f[2].mul(load(residues[2] + i), scale[2]), ntt_field::from_integer(r0));
    const vec y2 = ntt_field::sub(f[2].mul(x2, over0_in2), ntt_field::from_integer(r1));
    store(residues[0] + i, r0);
    store(residues[1] + i, r1);
    store(residues[2] + i, f[2].to_integer(f[2].mul(y2, over1_in2)));
  }
}

/// factors[0] * factors[1], and perhaps + factors[2] * factors[3], modulo x^shape.length - 1. Its
/// coefficients in [first, last) are left in the first three rows of `room`, as merge_residues
/// leaves them. A single factor is only transformed, into those rows.
///
/// Prime k works in the rows from k on: one for the sum and the first factor that is not stored,
/// and one for each further such factor.
inline void convolve(std::span<const ntt_factor> factors, const ntt_shape& shape, rows room,
                     std::size_t first, std::size_t last) {
  const std::size_t table_size = std::max(shape.length, ntt_min_table);
  const bool kept = keep_roots(table_size);
  buffer<1> own_roots(kept ? 0 : 2 * table_size);
  for (std::size_t k = 0; k < ntt_primes.size(); ++k) {
    convolution work{ntt_field(ntt_primes[k]),
                     kept ? kept_roots(k) : prime_roots(own_roots.data(), table_size),
                     factors.size(), factors.size() == 1 ? nullptr : room[k]};
    if (!kept) work.roots.extend(ntt_primes[k], 0, table_size);
    const limb root_i = work.roots.forward.blocks[1];
    for (std::size_t r = 0, row = k; r < factors.size(); ++r) {
      if (is_stored(factors[r], shape)) {
        work.factors[r] = factors[r].stored->values.data() + k * shape.values();
      } else {
        work.factors[r] = work.fresh[r] = room[row++];
        first_levels(work.field, factors[r].value, work.fresh[r], shape, root_i);
      }
    }
    for (std::size_t j = 0; j < shape.quarters; ++j) convolve_block(work, shape.length / 4, j);
    if (work.sum != nullptr) last_levels(work.field, work.sum, shape, root_i);
  }
  if (factors.size() != 1) merge_residues(room, shape.length, first, last);
}
