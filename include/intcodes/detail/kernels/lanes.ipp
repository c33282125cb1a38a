// A vector of 64-bit lanes. The compiler supplies +, -, &, |, shifts, comparisons and ?: on it.

inline constexpr std::size_t lanes = INTCODES_LANES;
using vec = limb __attribute__((vector_size(8 * lanes)));
/// The same bits, as 32-bit lanes.
using half_vec = std::uint32_t __attribute__((vector_size(8 * lanes)));

inline vec splat(limb x) { return vec{} + x; }

inline vec load(const limb* from) {
  vec v;
  std::memcpy(&v, from, sizeof v);
  return v;
}

inline void store(limb* to, vec v) { std::memcpy(to, &v, sizeof v); }

inline limb sum_lanes(vec v) {
  using pair = limb __attribute__((vector_size(16)));
  pair parts[lanes / 2];
  std::memcpy(parts, &v, sizeof v);
#pragma GCC unroll 4
  for (std::size_t k = 1; k < lanes / 2; ++k) parts[0] += parts[k];
  return parts[0][0] + parts[0][1];
}

/// The 32-bit half number `index` of an array, in the low half of each lane. For mul32 only.
inline vec splat_half(const limb* from, std::size_t index) {
  std::uint32_t half = 0;
  std::memcpy(&half, reinterpret_cast<const char*>(from) + 4 * index, sizeof half);
  return reinterpret_cast<vec>(half_vec{} + half);
}

/// The 64-bit products of the low 32 bits of each lane. One line of assembly spares every consumer
/// the parsing of <immintrin.h>.
inline vec mul32(vec a, vec b) {
  vec product;
  asm("vpmuludq {%2, %1, %0|%0, %1, %2}" : "=v"(product) : "v"(a), "v"(b));
  return product;
}
