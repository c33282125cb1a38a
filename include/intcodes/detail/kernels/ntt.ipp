// Cyclic convolution by a number-theoretic transform. The twin is Karatsuba's method.
//
// The transform stops at polynomials of one vector, modulo x^lanes - root, and multiplies those
// directly. So no value ever moves between lanes.
//
// Overflow: p < 2^30. Values stay below 4p < 2^32 and roots below p, so a Montgomery product is
// below 2p. A direct product sums at most 8 p^2 < 2^63, and reduces to less than 3p.

struct lane_field {
  vec p;
  vec twice;
  vec minus_inverse;

  /// x / 2^32 mod p, below x / 2^32 + p.
  [[nodiscard]] vec reduce(vec x) const { return (x + mul32(mul32(x, minus_inverse), p)) >> 32; }
  [[nodiscard]] vec mul(vec a, vec b) const { return reduce(mul32(a, b)); }
};

inline lane_field lanes_of(const ntt_prime& prime) {
  return {splat(prime.p), splat(2 * prime.p), splat(-inverse_mod_word(prime.p))};
}

/// x - bound if that is not negative, else x. Both are below 2^32.
inline vec shrink(vec x, vec bound) {
  const auto kept = reinterpret_cast<half_vec>(x);
  const half_vec less = kept - reinterpret_cast<half_vec>(bound);
  return reinterpret_cast<vec>(less < kept ? less : kept);
}

/// The first `count` roots in bit-reversed order. `steps[k]` is the root at index 2^k.
inline void fill_roots(const ntt_prime& prime, const limb* steps, limb* roots, std::size_t count) {
  const lane_field field = lanes_of(prime);
  roots[0] = prime.one;
  for (std::size_t done = 1; done < count; done *= 2, ++steps) {
    for (std::size_t i = 0; i < done; i += lanes) {
      store(roots + done + i, shrink(field.mul(load(roots + i), splat(*steps)), field.p));
    }
  }
}

/// One level of butterflies on the `blocks` blocks of 2 * half values that start at `data`.
template <bool Forward>
void butterflies(const ntt_prime& prime, limb* data, std::size_t half, std::size_t blocks,
                 const limb* roots) {
  const lane_field field = lanes_of(prime);
  for (std::size_t block = 0; block < blocks; ++block, data += 2 * half) {
    const vec root = splat(roots[block]);
    for (std::size_t i = 0; i < half; i += lanes) {
      const vec x = load(data + i);
      const vec y = load(data + half + i);
      if constexpr (Forward) {
        const vec kept = shrink(x, field.twice);
        const vec turned = field.mul(y, root);
        store(data + i, kept + turned);
        store(data + half + i, kept + field.twice - turned);
      } else {
        store(data + i, shrink(x + y, field.twice));
        store(data + half + i, field.mul(x + field.twice - y, root));
      }
    }
  }
}

/// a *= b for `blocks` polynomials of one vector each. Blocks 2k and 2k + 1 are taken modulo
/// x^lanes - roots[k] and x^lanes + roots[k].
inline void multiply_blocks(const ntt_prime& prime, limb* a, const limb* b, std::size_t blocks,
                            const limb* roots) {
  const lane_field field = lanes_of(prime);
  limb wrapped[2 * ntt_cached_size];  // root * b, then b: a shifted b is an unaligned load
  for (std::size_t k = 0; k < blocks; ++k) {
    const vec root = splat(k % 2 == 0 ? roots[k / 2] : prime.p - roots[k / 2]);
    const vec factor = load(b + k * lanes);
    store(wrapped + 2 * k * lanes, shrink(field.mul(factor, root), field.p));
    store(wrapped + (2 * k + 1) * lanes, shrink(shrink(factor, field.twice), field.p));
    store(a + k * lanes, shrink(shrink(load(a + k * lanes), field.twice), field.p));
  }
  for (std::size_t k = 0; k < blocks; ++k) {
    vec sum{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < lanes; ++i) {
      sum += mul32(splat(a[k * lanes + i]), load(wrapped + (2 * k + 1) * lanes - i));
    }
    store(a + k * lanes, shrink(field.reduce(sum), field.twice));
  }
}

/// a *= b for the block number `index` of its level. Recursion keeps the work in the cache.
inline void convolve_block(const ntt_prime& prime, const_rows roots, limb* a, limb* b,
                           std::size_t size, std::size_t index) {
  const std::size_t last_half = size > ntt_cached_size ? size / 2 : lanes;
  std::size_t blocks = 1;
  for (std::size_t half = size / 2; half >= last_half; half /= 2, blocks *= 2) {
    butterflies<true>(prime, a, half, blocks, roots[0] + index * blocks);
    butterflies<true>(prime, b, half, blocks, roots[0] + index * blocks);
  }
  if (size > ntt_cached_size) {
    convolve_block(prime, roots, a, b, size / 2, 2 * index);
    convolve_block(prime, roots, a + size / 2, b + size / 2, size / 2, 2 * index + 1);
  } else {
    multiply_blocks(prime, a, b, blocks, roots[0] + index * blocks / 2);
  }
  for (std::size_t half = last_half; half < size; half *= 2) {
    blocks /= 2;
    butterflies<false>(prime, a, half, blocks, roots[1] + index * blocks);
  }
}

/// Spreads the 32-bit halves of x over `size` values below 4p.
inline void spread_halves(const ntt_prime& prime, limbs x, limb* out, std::size_t size) {
  using packed = std::uint32_t __attribute__((vector_size(4 * lanes)));
  const vec twice = splat(2 * prime.p);
  std::size_t i = 0;
  for (; i + lanes / 2 <= x.size(); i += lanes / 2) {
    packed halves;
    std::memcpy(&halves, &x[i], sizeof halves);
    store(out + 2 * i, shrink(__builtin_convertvector(halves, vec), twice));
  }
  for (; i < x.size(); ++i) {
    out[2 * i] = (x[i] & low_mask(32)) % prime.p;
    out[2 * i + 1] = (x[i] >> 32) % prime.p;
  }
  std::fill(out + 2 * i, out + size, 0);
}

/// Garner's rule on three rows of residues. Leaves each coefficient as rows[0] + rows[1] * 2^32,
/// with rows[0] < 2^62 and rows[1] < 2^58.
inline void merge_residues(rows residues, std::size_t size) {
  const auto& [first, second, third] = ntt_primes;
  const lane_field f0 = lanes_of(first);
  const lane_field f1 = lanes_of(second);
  const lane_field f2 = lanes_of(third);
  const vec scale0 = splat(first.unscale(size / lanes));
  const vec scale1 = splat(second.unscale(size / lanes));
  const vec scale2 = splat(third.unscale(size / lanes));
  constexpr limb p0_mod_p1 = ntt_primes[1].montgomery_inverse(ntt_primes[0].p);
  constexpr limb p0_mod_p2 = ntt_primes[2].montgomery_inverse(ntt_primes[0].p);
  constexpr limb p1_mod_p2 = ntt_primes[2].montgomery_inverse(ntt_primes[1].p);
  for (std::size_t i = 0; i < size; i += lanes) {
    const vec r0 = shrink(f0.mul(load(residues[0] + i), scale0), f0.p);
    const vec x1 = f1.mul(load(residues[1] + i), scale1) + f1.twice - r0;
    const vec r1 = shrink(f1.mul(x1, splat(p0_mod_p1)), f1.p);
    const vec x2 = f2.mul(load(residues[2] + i), scale2) + f2.twice - r0;
    const vec y2 = f2.mul(x2, splat(p0_mod_p2)) + f2.twice - r1;
    const vec r2 = shrink(f2.mul(y2, splat(p1_mod_p2)), f2.p);
    const vec upper = r1 + mul32(r2, f1.p);
    store(residues[0] + i, r0 + mul32(upper, f0.p));
    store(residues[1] + i, mul32(upper >> 32, f0.p));
  }
}

/// The cyclic convolution of the halves of a and b, as merge_residues leaves it. `work` has five
/// rows of `size` values.
inline void convolve(limbs a, limbs b, rows work, std::size_t size) {
  const rows roots{work[4], size / 2};
  for (std::size_t k = 0; k < ntt_primes.size(); ++k) {
    const ntt_prime& prime = ntt_primes[k];
    fill_roots(prime, prime.steps.data(), roots[0], size / lanes / 2);
    fill_roots(prime, prime.inverse_steps.data(), roots[1], size / lanes / 2);
    spread_halves(prime, a, work[k], size);
    spread_halves(prime, b, work[3], size);
    convolve_block(prime, roots, work[k], work[3], size, 0);
  }
  merge_residues(work, size);
}
