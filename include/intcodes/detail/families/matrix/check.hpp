// One check of a matrix code, with the proof that it holds.
//
// 1. Let Y_j be the integer nearest 0 that is multiplier * B_ji modulo q_i, for each member i.
// 2. Then multiplier * (symbol i) is congruent to y = sum of a_j Y_j, modulo q_i.
// 3. Over all digits, y stays within 1 + sum of |Y_j| (limits[j] - 1) consecutive integers. So once
//    they are scaled and shifted, the members are a word of the CR code of that size.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <intcodes/detail/code/repair_route.hpp>
#include <intcodes/detail/crt/affine_map.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/families/matrix/facts.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Sorts the members of check number k, and refuses it if it does not suit a code of that length.
inline void tidy_check(parity_check& check, std::size_t k, std::size_t length) {
  const positions members = sorted(check.members);
  if (members.empty()) reject({"checks[", k, "] has no position"});
  if (members.size() != check.members.size()) reject({"checks[", k, "] names a position twice"});
  if (members.back() >= length) {
    reject({"checks[", k, "] names position ", members.back(),
            "; positions count from 0 and the length is ", length});
  }
  if (check.distance == 0 || check.distance > members.size()) {
    reject({"checks[", k, "] has the distance ", check.distance, "; it must be from 1 to ",
            members.size(), ", the number of its positions"});
  }
  check.members = members;
}

/// The integer that is row[i] modulo the modulus of each position i of `where`, whose map is given.
/// Needs those entries to be reduced.
inline natural lift_entries(const std::vector<bigint>& row, const positions& where,
                            const basis& map) {
  std::vector<limb> word(map.moduli().limb_count());
  for (std::size_t k = 0; k < where.size(); ++k)
    copy_padded(row[where[k]].abs(), map.moduli().symbol(word.data(), k));
  natural x;
  map.lift(word.data(), x);
  return x;
}

class matrix_check {
 public:
  /// Check number k, which is tidy. Throws unless the proof gives its distance.
  matrix_check(const matrix_facts& code, std::size_t k)
      : members_(code.checks[k].members), rows_(code.moduli.rows_of(members_)) {
    for (const std::size_t i : members_) {
      if (code.reduce[i] != code.moduli[i])
        reject({"checks[", k, "] has position ", i, ", which is not reduced by its own modulus"});
    }
    const std::string rule = sentence({"checks[", k, "] needs coprime moduli, counted within it"});
    const shared_basis map = make_basis(code.moduli.select(members_), rule.c_str());
    const natural& product = map->product();
    const natural& multiplier = code.multipliers[k];
    natural span = 1;
    natural offset;
    for (std::size_t j = 0; j < code.rows.size(); ++j) {
      const natural up = lift_entries(code.rows[j], members_, *map) * multiplier % product;
      const natural reach = std::min(up, product - up) * (code.limits[j] - 1);
      span += reach;
      if (product - up < up) offset += reach;
    }
    const std::size_t needed = members_.size() + 1 - code.checks[k].distance;
    const std::optional<natural> inverse = inverse_mod(multiplier, product);
    if (!inverse || span > map->moduli().weight(map->moduli().lightest(needed))) {
      reject({"the multiplier of checks[", k, "] does not prove its distance, ",
              code.checks[k].distance, ", for these rows and limits"});
    }
    local_ = cr_handle(share<const cr_codec>(map, span));
    scale_ = *inverse;
    shift_ = subtract_mod(0, offset * scale_ % product, product);
    from_local_ = share<const affine_map>(affine_map_on(map->moduli(), scale_, shift_));
  }

  [[nodiscard]] const positions& members() const { return members_; }
  /// The CR code. Its position k is members()[k].
  [[nodiscard]] const code_handle& local() const { return local_; }

  /// Whether it is sure to fill these erasures of the whole word.
  [[nodiscard]] bool recovers(const positions& erased) const {
    return local_->recovers(places_in(members_, erased));
  }

  /// Decodes the members of a word. On success, it writes them to `mended`, unless that is null.
  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       limb* mended) const {
    std::vector<limb> own(rows_.size());
    gather_rows({word, 1}, rows_, {own.data(), 1}, 1);
    decoding got;
    const decode_status failed = local_.code->decode(from_local_->undo(own.data()).data(),
                                                     places_in(members_, erased), mode, got);
    if (failed || mended == nullptr) return failed;
    own = from_local_->apply(local_->codeword(got.message).data());
    scatter_rows({own.data(), 1}, rows_, {mended, 1}, 1);
    return std::nullopt;
  }

  /// The leg from some members to others. Needs the reads to weigh at least the local code's size.
  [[nodiscard]] repair_leg leg(const positions& reads, const positions& writes) const {
    const bool constant = local_->size() == 1;
    const positions from = constant ? positions() : reads;
    repair_leg made{constant ? repair_way::constant : repair_way::residues, local_,
                    places_in(members_, from), places_in(members_, writes)};
    made.from = from;
    made.to = writes;
    made.scale = scale_;
    made.shift = shift_;
    return made;
  }

 private:
  positions members_;
  positions rows_;  // their limbs in a word
  code_handle local_{};
  // A symbol c of the CR code stands in the word as scale_ * c + shift_.
  natural scale_;
  natural shift_;
  std::shared_ptr<const affine_map> from_local_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
