// Tamo-Barg codes on moduli chosen for the purpose. docs/constructions.md has the proof.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/largest_box.hpp>
#include <intcodes/detail/families/lattice/codec.hpp>
#include <intcodes/detail/families/lattice/offset_groups.hpp>
#include <intcodes/detail/families/lattice/polynomial_lattice.hpp>

namespace intcodes::detail {

/// Beyond these, the search finds no offsets, or the loss outgrows the gain.
inline constexpr std::size_t max_offset_groups = 32;
inline constexpr std::size_t max_designed_digits = 16;

struct lattice_design {
  group_moduli frame;
  bigint_matrix forms;
  digit_list limits;
  natural multiplier;
  natural size;
};

/// The digits must fit every room, and the certificate must stay below the product of the
/// n - d + 1 smallest moduli.
inline std::optional<lattice_design> fit_family(const offset_family& family, std::size_t s,
                                                std::size_t distance, std::size_t bits) {
  const polynomial_basis polynomials = reduced_polynomials(family.lambda, s);
  const auto placed = place_family(family, bits, polynomials.denominator);
  if (!placed) return std::nullopt;
  lattice_design made{group_moduli(placed->groups),
                      polynomials.values,
                      {},
                      polynomials.denominator * power(placed->gamma, s - 1),
                      1};
  const alphabet& moduli = made.frame.whole->moduli();
  const positions order = moduli.ascending(moduli.all());
  std::vector<box_constraint> constraints(family.groups.size() + 1);
  for (std::size_t g = 0; g < family.groups.size(); ++g) {
    constraints[g].room = made.frame.rooms[g] - 1;
    for (const auto& form : made.forms) constraints[g].costs.push_back(form[g].abs());
  }
  constraints.back().room = moduli.weight(std::span(order).first(order.size() + 1 - distance)) - 1;
  for (const auto& form : made.forms)
    constraints.back().costs.push_back(made.frame.centred_lift(form, made.multiplier).abs());
  made.limits = largest_box(constraints, limb_bits / s);
  for (const natural& limit : made.limits) made.size *= limit;
  return made;
}

/// The best code that the search finds with groups of r + 1; nothing if it finds none.
inline std::optional<code_handle> design_tamo_barg(std::size_t length, std::size_t r,
                                                   std::size_t distance, std::size_t bits) {
  const std::size_t count = length / (r + 1);
  const std::size_t s = ceil_div(length + 1 - distance, r + 1);
  if (!has_offsets(r) || length % (r + 1) != 0 || count > max_offset_groups ||
      s > max_designed_digits)
    return std::nullopt;
  const auto reach =
      static_cast<std::int64_t>(std::min<limb>(count <= 8 ? 400 : 1200, low_mask(bits) / 16));
  const std::size_t tries = std::clamp<std::size_t>(8000 / (count * s * s), 3, s <= 2 ? 8 : 100);
  std::optional<lattice_design> best;
  for (const offset_family& family : offset_families(r, count, reach, tries)) {
    auto made = fit_family(family, s, distance, bits);
    if (made && made->size > (best ? best->size : 1)) best = std::move(made);
  }
  if (!best) return std::nullopt;
  return make_lattice_code(best->frame, best->forms, best->limits, best->multiplier);
}

}  // namespace intcodes::detail
