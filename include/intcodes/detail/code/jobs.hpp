// Binds all the jobs of a family to one of its codecs. Whoever calls this compiles them all, so
// only the entry points that make a code for an any_code do.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <utility>

#include <intcodes/detail/code/structure.hpp>
#include <intcodes/detail/code/tile_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

template <std::derived_from<structure> Structure>
std::unique_ptr<structure> new_structure(const code_handle& code, search_budget& budget) {
  // std::make_unique would compile a unique_ptr for each Structure.
  return std::unique_ptr<structure>(new Structure(code, budget));
}

template <std::derived_from<codec> Codec, std::derived_from<tile_codec> Tiles,
          std::derived_from<structure> Structure>
inline constexpr code_jobs jobs_of{tiles_as<Tiles>, describe_as<Codec>, new_structure<Structure>};

/// A new Codec with these arguments, and its jobs.
template <class Codec, class Tiles, class Structure, class... Arguments>
code_handle make_code(Arguments&&... arguments) {
  return {share<Codec, const codec>(std::forward<Arguments>(arguments)...),
          &jobs_of<Codec, Tiles, Structure>};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
