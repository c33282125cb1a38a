// The entry points that build a Chinese remainder code: the residues of the integers in [0, K),
// modulo coprime moduli. There are several, so that a program compiles only the jobs that it names.
#pragma once

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Refuses moduli that share a factor, and a size above their product.
INTCODES_ENTRY shared_codec make_cr_codec(alphabet moduli, natural size);

/// The batches of such a codec, without its other jobs.
INTCODES_ENTRY const tile_codec& cr_tiles(const codec& code);

/// Such a codec with all its jobs.
INTCODES_ENTRY code_handle cr_handle(shared_codec code);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <cassert>
#include <memory>
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/cr/structure.hpp>
#include <intcodes/detail/families/cr/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY shared_codec make_cr_codec(alphabet moduli, natural size) {
  return share<const cr_codec>(
      make_basis(std::move(moduli), "a CR code needs coprime moduli (see residue_code)"),
      std::move(size));
}

INTCODES_ENTRY code_handle cr_handle(shared_codec code) {
  assert(as<cr_codec>(*code) != nullptr);
  return {std::move(code), &jobs_of<range_codec, range_tiles, cr_structure>};
}

INTCODES_ENTRY const tile_codec& cr_tiles(const codec& code) { return tiles_as<range_tiles>(code); }

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif
