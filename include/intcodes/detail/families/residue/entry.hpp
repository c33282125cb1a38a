// The entry points that build residue codes: the residues of a set of integers, on moduli that may
// share factors.
#pragma once

#include <functional>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/checked.hpp>

namespace intcodes::detail {

/// The residues of [0, size), by whichever codec suits the moduli.
INTCODES_ENTRY code_handle make_range_code(const shared_basis& map, const natural& size);

/// The same, but it needs a size of at least 2 or coprime moduli. The one other case takes a table
/// of words, which a caller of this function does not have to compile.
INTCODES_ENTRY code_handle make_proper_range_code(const shared_basis& map, const natural& size);

/// The residues of the listed integers, each below the product of the moduli.
INTCODES_ENTRY code_handle make_listed_residues(const alphabet& moduli, std::size_t count,
                                                const std::function<bigint(std::size_t)>& integer);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(PLAIN_CODES)
#include <memory>
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/families/cr/tiles.hpp>
#include <intcodes/detail/families/residue/structure.hpp>
#include <intcodes/detail/families/table/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_proper_range_code(const shared_basis& map, const natural& size) {
  if (map->coprime()) return cr_handle(share<const cr_codec>(map, size));
  return make_code<shared_factor_codec, range_tiles, shared_factor_structure>(map, size);
}

INTCODES_ENTRY code_handle make_range_code(const shared_basis& map, const natural& size) {
  if (size == 1 && !map->coprime()) return make_explicit(map->moduli(), map->residues({}), {0});
  return make_proper_range_code(map, size);
}

INTCODES_ENTRY code_handle make_listed_residues(const alphabet& moduli, std::size_t count,
                                                const std::function<bigint(std::size_t)>& integer) {
  const basis map(moduli);
  const std::size_t height = map.product().size();
  std::vector<limb> words(count * moduli.limb_count());
  std::vector<limb> listed(count * height);
  for (std::size_t m = 0; m < count; ++m) {
    const natural x = below("a listed message", integer(m), map.product());
    map.reduce(x, &words[m * moduli.limb_count()]);
    copy_padded(x, {&listed[m * height], height});
  }
  return make_explicit(moduli, std::move(words), std::move(listed));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
