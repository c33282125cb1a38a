// The frame of Tamo-Barg codes: group g holds the residues of a linear form in the digits a_j,
//
//   v_g = offset_g + sum of a_j * basis[j][g],   with 0 <= v_g < L_g.
//
// The room L_g is the group's product without its largest modulus, so a group survives one loss.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/column_solver.hpp>
#include <intcodes/detail/crt/affine_map.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>

namespace intcodes::detail {

using digit_list = std::vector<natural>;
inline constexpr std::size_t max_digits_in_message = 64;

/// The moduli of all groups, checked, and the local CR codes on them.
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

  /// The integer in [0, N) that is values[g] modulo the product of each group g.
  [[nodiscard]] natural lift(const std::vector<bigint>& values) const {
    std::vector<limb> word;
    for (std::size_t g = 0; g < local.size(); ++g) {
      const std::vector<limb> part = local[g]->codeword(values[g].mod(products[g]));
      word.insert(word.end(), part.begin(), part.end());
    }
    natural x;
    whole->lift(word.data(), x);
    return x;
  }

  /// The integer nearest 0 that is multiplier * values[g] modulo each of those products.
  [[nodiscard]] bigint centred_lift(const std::vector<bigint>& values,
                                    const natural& multiplier) const {
    const natural up = lift(values) * multiplier % whole->product();
    const natural down = whole->product() - up;
    return down < up ? bigint(down, true) : bigint(up);
  }

  shared_basis whole;
  std::vector<natural> products;
  std::vector<natural> rooms;
  std::vector<code_handle> local;
};

/// Proof that, after a change of symbols, every codeword is one of a CR code. The code inherits
/// that distance and that decoder.
struct cr_certificate {
  affine_map change;
  std::shared_ptr<const cr_codec> target;
};

class linear_group_codec : public grouped_codec {
 public:
  linear_group_codec(group_moduli frame, bigint_matrix basis, std::vector<natural> offsets,
                     digit_list limits, natural size)
      : grouped_codec(frame.local, std::move(size)),
        frame_(std::move(frame)),
        basis_(std::move(basis)),
        offsets_(std::move(offsets)),
        limits_(std::move(limits)),
        solver_(basis_),
        first_groups_(position_range(0, basis_.size())),
        first_inverse_(solver_.inverse_on(first_groups_)) {
    if (!first_inverse_) reject({"the basis is singular on the first ", basis_.size(), " groups"});
  }

  [[nodiscard]] const group_moduli& frame() const { return frame_; }
  [[nodiscard]] const bigint_matrix& forms() const { return basis_; }
  /// Each digit is below its limit.
  [[nodiscard]] const digit_list& limits() const { return limits_; }
  /// Column c, over the denominator, is the change of digits that adds 1 to v_c and keeps the other
  /// of the first s groups.
  [[nodiscard]] const exact_inverse& first_inverse() const { return *first_inverse_; }

  [[nodiscard]] const column_solver& solver() const { return solver_; }
  [[nodiscard]] const std::vector<cr_certificate>& certificates() const { return certificates_; }

  [[nodiscard]] virtual digit_list unrank(const natural& message) const = 0;
  /// The message with these digits, each below its limit; nothing if the code leaves them out.
  [[nodiscard]] virtual std::optional<natural> rank(const digit_list& digits) const = 0;
  /// How far digit j can go while the others are 0.
  [[nodiscard]] virtual natural extent(std::size_t j) const { return limits_[j]; }
  /// A lower bound on the weighted distance.
  [[nodiscard]] virtual natural proven_weight() const {
    const positions order = moduli().ascending(moduli().all());
    natural best = moduli().weight(std::span(order).first(std::min(designed_distance(), length())));
    // Two integers within a window of T agree on less than that weight.
    for (const cr_certificate& proof : certificates_) {
      if (proof.target->size() > 1)
        best = std::max(best, divide_up(frame_.whole->product(), proof.target->size() - 1));
    }
    return best;
  }

  void encode(limbs message, limb* word) const final {
    const digit_list digits = unrank(natural(message));
    for (std::size_t g = 0; g < groups().size(); ++g) {
      bigint value = offsets_[g];
      for (std::size_t j = 0; j < digits.size(); ++j) value += basis_[j][g] * digits[j];
      groups()[g]->encode(value.abs(), word + row(g));
    }
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const final {
    const group_values found = decode_groups(word, erased);
    const auto accept = [&](const std::optional<natural>& message) {
      if (message) out.message = *message;
      return message && confirm(word, erased, mode, out);
    };
    if (accept(solve(found.values, without(position_range(0, groups().size()), found.failed))))
      return std::nullopt;
    for (const cr_certificate& proof : certificates_) {
      decoding got;
      if (proof.target->decode(proof.change.apply(word).data(), erased, decode_mode::hamming, got))
        continue;
      const std::vector<limb> clean = proof.change.undo(proof.target->codeword(got.message).data());
      if (accept(solve(decode_groups(clean.data(), {}).values, first_groups_))) return std::nullopt;
    }
    if (correct(word, erased, found, accept)) return std::nullopt;
    return last_resort(word, erased, found, mode, out);
  }

  [[nodiscard]] std::size_t designed_distance() const override {
    std::size_t best = 2;
    for (const cr_certificate& proof : certificates_)
      best = std::max(best, proof.target->designed_distance());
    return best;
  }

  [[nodiscard]] bool recovers(const positions& erased) const final {
    const auto enough = [&](const cr_certificate& proof) { return proof.target->recovers(erased); };
    if (erased.size() < designed_distance() ||
        std::any_of(certificates_.begin(), certificates_.end(), enough))
      return true;
    return solver_.independent(without(position_range(0, groups().size()), lost_groups(erased)))
        .has_value();
  }

 protected:
  using acceptor = function_ref<bool(const std::optional<natural>&)>;

  /// Further ways to correct a word. Offers candidates until `accept` takes one.
  virtual bool correct(const limb* /*word*/, const positions& /*erased*/,
                       const group_values& /*found*/, const acceptor& /*accept*/) const {
    return false;
  }

  [[nodiscard]] const std::vector<natural>& offsets() const { return offsets_; }

  /// The message that has these values in the first s independent groups of `candidates`.
  [[nodiscard]] std::optional<natural> solve(const std::vector<natural>& values,
                                             const positions& candidates) const {
    const bool usual =
        candidates.size() >= basis_.size() && candidates[basis_.size() - 1] < basis_.size();
    const std::optional<positions> chosen = usual ? first_groups_ : solver_.independent(candidates);
    if (!chosen) return std::nullopt;
    const positions& trusted = *chosen;
    const auto inverse = usual ? first_inverse_ : solver_.inverse_on(trusted);
    digit_list digits;
    for (const std::vector<bigint>& line : inverse->numerators) {
      bigint sum;
      for (std::size_t c = 0; c < trusted.size(); ++c)
        sum += line[c] * (bigint(values[trusted[c]]) - offsets_[trusted[c]]);
      const division digit = divide(sum.abs(), inverse->denominator);
      if (sum.negative() || !digit.remainder.is_zero() || digit.quotient >= limits_[digits.size()])
        return std::nullopt;
      digits.push_back(digit.quotient);
    }
    return rank(digits);
  }

  /// Records that scale * word + shift is the word of an integer below `size`.
  void certify(const natural& scale, const bigint& shift, const natural& size) {
    const basis& whole = *frame_.whole;
    certificates_.push_back(
        {affine_map(moduli(), scale, whole.residues(shift.mod(whole.product())).data()),
         std::make_shared<const cr_codec>(frame_.whole, size)});
  }

  /// Looks for a certificate with this multiplier. Let C_j be the integer nearest 0 that is
  /// multiplier * basis[j][g] modulo each Q_g. The scaled word is that of the sum of a_j C_j, plus
  /// a constant; if that sum spans less than N, it is a certificate.
  bool certify(const natural& multiplier) {
    const natural& amplitude = frame_.whole->product();
    if (gcd(multiplier, amplitude) != 1) return false;
    natural span = 1;
    bigint shift = -bigint(frame_.lift({offsets_.begin(), offsets_.end()}) * multiplier);
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      const bigint reach = frame_.centred_lift(basis_[j], multiplier) * (limits_[j] - 1);
      span += reach.abs();
      if (reach.negative()) shift += reach.abs();
    }
    if (span <= amplitude) certify(multiplier, shift, span);
    return span <= amplitude;
  }

 private:
  group_moduli frame_;
  bigint_matrix basis_;
  std::vector<natural> offsets_;
  digit_list limits_;
  column_solver solver_;
  positions first_groups_;
  std::shared_ptr<const exact_inverse> first_inverse_;
  std::vector<cr_certificate> certificates_;
};

}  // namespace intcodes::detail
