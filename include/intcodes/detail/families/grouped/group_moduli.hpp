// Pairwise coprime moduli that are cut into groups, each of which survives the loss of one symbol.
//
// Group g has the product Q_g. Its "room" L_g is Q_g without the largest modulus. The group stores
// the residues of a value below L_g. Without any one modulus the others still multiply to at least
// L_g, so they determine the value. N is the product of all the moduli.
#pragma once

#include <cassert>
#include <vector>

#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/cr/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The moduli of all groups, checked, with their tables. Codes that are built on one call it their
/// "frame". Copies share the tables.
struct group_moduli {
  explicit group_moduli(const std::vector<alphabet>& groups) {
    if (groups.empty()) reject({"groups is empty; at least one group is needed"});
    alphabet all;
    for (const alphabet& group : groups) all.append(group);
    whole =
        make_basis(all, "a Tamo-Barg code needs coprime moduli, counted here across its groups");
    for (const alphabet& group : groups) {
      if (group.size() < 2)
        reject({"groups[", local.size(), "] has one modulus; a group needs at least two"});
      products.push_back(group.weight(group.all()));
      rooms.push_back(products.back() / group.largest());
      local.push_back(cr_handle(make_cr_codec(group, rooms.back())));
    }
  }

  /// The integer in [0, N) that is values[g] modulo Q_g, for each group g.
  [[nodiscard]] natural lift(const std::vector<bigint>& values) const {
    assert(values.size() >= local.size());
    std::vector<limb> word;
    for (std::size_t g = 0; g < local.size(); ++g) {
      const std::vector<limb> part = local[g]->codeword(values[g].mod(products[g]));
      word.insert(word.end(), part.begin(), part.end());
    }
    natural x;
    whole->lift(word.data(), x);
    return x;
  }

  /// The integer nearest 0 that is multiplier * values[g] modulo Q_g, for each group g.
  [[nodiscard]] bigint centred_lift(const std::vector<bigint>& values,
                                    const natural& multiplier) const {
    const natural up = lift(values) * multiplier % whole->product();
    const natural down = whole->product() - up;
    return down < up ? bigint(down, true) : bigint(up);
  }

  shared_basis whole;              // Chinese remaindering on all the moduli
  std::vector<natural> products;   // Q_g
  std::vector<natural> rooms;      // L_g
  std::vector<code_handle> local;  // the CR code of size L_g on each group
};

INTCODES_END_COLD
}  // namespace intcodes::detail
