// The roots of unity that the transforms of ntt.ipp multiply by. Block k of any level has the root
// roots[k], and roots[2^j + i] = roots[2^j] roots[i] for i below 2^j. The inverse transform has a
// table of the same form, with the inverses.
//
// The last levels split blocks that are shorter than a vector. There the transform takes `lanes`
// vectors as a group, with one block in each lane, so each lane needs a root of its own. Those
// roots are stored a second time, in the order in which the vectors are loaded. With 4 lanes, group
// 0 is
//
//   level 0:  roots[0 1 2 3]
//   level 1:  roots[0 2 4 6], roots[1 3 5 7]
//
// A table for a long transform begins with the tables of all shorter ones. So one is kept for the
// whole program, and extended when a longer transform first needs it.

/// The levels that are left when a block is down to one vector.
inline constexpr std::size_t lane_levels = bit_length(lanes) - 1;
/// Those levels work on a group of `lanes` vectors at a time.
inline constexpr std::size_t group_size = lanes * lanes;

struct root_table {
  /// Lays out a table for transforms of up to `capacity` values, in as many limbs.
  root_table(limb* room, std::size_t capacity)
      : blocks(room), groups(room + capacity / lanes / 2) {}

  /// The roots of group g, in lanes - 1 vectors. At the group's level s, the block of lane l has
  /// become 2^s blocks, and the root of number j among them is in lane l of vector 2^s - 1 + j.
  [[nodiscard]] limb* of_group(std::size_t g) const { return groups + g * (group_size - lanes); }

  limb* blocks;  // roots[k], for blocks of two vectors or more
  limb* groups;
};

/// Extends a table from transforms of `done` values, which may be 0, to those of `size`. steps[j]
/// is roots[2^j]. Needs powers of two from ntt_min_table up.
inline void extend_roots(const ntt_prime& prime, const limb* steps, root_table table,
                         std::size_t done, std::size_t size) {
  const ntt_field field(prime);
  // Double the plain list until it is long enough: roots[k + i] = roots[k] roots[i].
  if (done == 0) store(table.blocks, splat(field.multiplier(prime, 1)));
  for (std::size_t k = std::max<std::size_t>(done / lanes / 2, 1); k < size / lanes / 2; k *= 2) {
    const vec step = splat(field.multiplier(prime, steps[std::countr_zero(k)]));
    for (std::size_t i = 0; i < k; i += lanes)
      store(table.blocks + k + i, field.as_multiplier(field.mul(load(table.blocks + i), step)));
  }
  // Then the groups, level by level. At level s, each lane's block has 2^s parts.
  for (std::size_t parts = 1; parts < lanes; parts *= 2) {
    const std::size_t first = (parts - 1) * lanes;  // where the level starts within a group
    // Group 0 is the start of the plain list, in another order.
    for (std::size_t k = 0; done == 0 && k < parts * lanes; ++k) {
      const std::size_t lane = k / parts;
      const std::size_t part = k % parts;
      table.groups[first + part * lanes + lane] = table.blocks[k];
    }
    // Group g starts at block g * lanes * parts of this level. So for a power of two g, the roots
    // of group g + i are those of group i times that block's root.
    for (std::size_t g = std::max<std::size_t>(done / group_size, 1); g < size / group_size;
         g *= 2) {
      const vec step = splat(field.multiplier(prime, steps[std::countr_zero(g * lanes * parts)]));
      for (std::size_t i = 0; i < g; ++i) {
        for (std::size_t at = first; at < first + parts * lanes; at += lanes) {
          store(table.of_group(g + i) + at,
                field.as_multiplier(field.mul(load(table.of_group(i) + at), step)));
        }
      }
    }
  }
}

/// The two tables of one prime, in 2 * capacity limbs.
struct prime_roots {
  prime_roots(limb* room, std::size_t capacity)
      : forward(room, capacity), inverse(room + capacity, capacity) {}

  void extend(const ntt_prime& prime, std::size_t done, std::size_t size) const {
    extend_roots(prime, prime.steps.data(), forward, done, size);
    extend_roots(prime, prime.inverse_steps.data(), inverse, done, size);
  }

  root_table forward;
  root_table inverse;
};

/// The program's tables for prime k. They start as zeros, so they take no room in its file, and no
/// memory until they are filled.
inline prime_roots kept_roots(std::size_t k) {
  alignas(cache_line_bytes) static limb room[ntt_primes.size()][2 * ntt_kept_table]{};
  return {room[k], ntt_kept_table};
}

/// Makes kept_roots serve transforms of `size` values. Returns false if they are too long, or if
/// another thread is extending the tables: no thread waits. Entries that are in use never change.
inline bool keep_roots(std::size_t size) {
  static std::atomic<std::size_t> ready{0};
  static std::atomic<bool> busy{false};
  if (size <= ready.load(std::memory_order_acquire)) return true;
  if (size > ntt_kept_table || busy.exchange(true, std::memory_order_acquire)) return false;
  if (const std::size_t done = ready.load(std::memory_order_relaxed); done < size) {
    for (std::size_t k = 0; k < ntt_primes.size(); ++k)
      kept_roots(k).extend(ntt_primes[k], done, size);
    ready.store(size, std::memory_order_release);
  }
  busy.store(false, std::memory_order_release);
  return true;
}
