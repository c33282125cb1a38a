// How a basis passes its work on, and how it lifts on moduli that share factors.
//
// For those, each modulus is shrunk to a divisor, its part, so that the parts are coprime and their
// product is the lcm: (12, 18) become (4, 9). If any integer has the given residues, it is the lift
// on the parts. So that lift is reduced again and compared.
#pragma once

#include <cassert>

#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/crt/coprime_parts.hpp>
#include <intcodes/detail/crt/single_lift.hpp>
#include <intcodes/detail/crt/wide_basis.hpp>
#include <intcodes/detail/crt/word_basis.hpp>

namespace intcodes::detail {

INTCODES_ENTRY basis::basis(alphabet moduli, const char* coprime_rule)
    : moduli_(std::move(moduli)) {
  assert(moduli_.size() != 0);
  if (moduli_.is_word_size()) {
    words_ = std::make_unique<word_basis>(moduli_.all_limbs());
    unrolled_ = words_->unrolled_lift();
  } else {
    std::vector<natural> list(moduli_.size());
    for (std::size_t i = 0; i < list.size(); ++i) list[i] = moduli_[i];
    wide_ = std::make_unique<wide_basis>(std::move(list));
  }
  product_ = words_ ? &words_->product() : &wide_->product();
  if (coprime_rule != nullptr && !sharing().empty()) reject_shared_factor(coprime_rule);
  if (!words_ || !words_->has_tree()) lifts_built_.while_unshared([this] { build_lifts(); });
}

INTCODES_ENTRY void basis::build_lifts() const {
  if (!sharing().empty()) find_coprime_parts();
  lift_limb_count_ = (parts_ ? parts_->product() : product()).size();
}

INTCODES_ENTRY basis::~basis() = default;

INTCODES_ENTRY const cofactor_table* basis::single_table() const {
  return words_ && coprime() ? words_->single_table() : nullptr;
}

INTCODES_ENTRY void basis::reduce(limbs x, limb* word) const {
  if (words_) return words_->reduce(x, word);
  wide_->reduce(x, word);
}

INTCODES_ENTRY void basis::negate(limb* word) const {
  if (words_) {
    const limbs q = moduli_.all_limbs();
    for (std::size_t i = 0; i < q.size(); ++i) word[i] = word[i] == 0 ? 0 : q[i] - word[i];
    return;
  }
  for (std::size_t i = 0; i < moduli_.size(); ++i) {
    const std::span<limb> symbol = moduli_.symbol(word, i);
    if (!trimmed(symbol).empty()) copy_padded(moduli_[i] - natural(symbol), symbol);
  }
}

INTCODES_ENTRY lift_status basis::general_lift(const limb* word, limb* x) const {
  if (!coprime()) return lift_by_parts(word, x);
  const bool inside = words_ ? words_->lift(word, x) : wide_->lift(word, x);
  return inside ? lift_status::exact : lift_status::reduced;
}

INTCODES_ENTRY void basis::reduce_tile(const_rows x, std::size_t bits, rows words,
                                       std::size_t count) const {
  const std::size_t height = ceil_div(bits, limb_bits);
  if (count < tile_width && count >= half_tile && words_ &&
      height <= tile_limbs_for(moduli_.size()) && vectors_active()) {
    on_full_tile(x, height, words, moduli_.size(), count, [&](const_rows in, rows out) {
      reduce_tile(in, bits, out, tile_width);
      return column_mask{0};
    });
    return;
  }
  if (words_ && words_->reduce_tile(x, bits, words, count)) return;
  by_column(x, height, words, moduli_.limb_count(), count, [&](const limb* number, limb* word) {
    reduce({number, height}, word);
    return true;
  });
}

INTCODES_ENTRY std::size_t basis::best_height(std::span<const std::size_t> sizes) const {
  return words_ ? power_table::best_height(moduli_.size(), sizes) : 0;
}

INTCODES_ENTRY column_mask basis::lift_tile(const_rows words, rows x, std::size_t count) const {
  if (words_ && coprime()) {
    if (const auto inexact = words_->lift_tile(words, x, count)) return *inexact;
  }
  return by_column(
      words, moduli_.limb_count(), x, lift_limb_count(), count,
      [&](const limb* word, limb* out) { return lift(word, out) == lift_status::exact; });
}

INTCODES_ENTRY column_mask basis::lift_below(const_rows words, const natural& bound, rows x,
                                             std::size_t height, std::size_t count) const {
  tile lifted(std::max(height, lift_limb_count()));
  const column_mask inexact = lift_tile(words, lifted.all(), count);
  for (std::size_t j = lift_limb_count(); j < height; ++j) std::fill_n(lifted[j], count, 0);
  copy_rows(lifted.all(), x, height, count);
  return inexact | columns_at_least(lifted.all(), lift_limb_count(), count, bound);
}

INTCODES_ENTRY const positions& basis::sharing() const {
  if (!words_) return wide_->sharing();
  words_->prepare_lifts();
  return words_->sharing();
}

INTCODES_COLD INTCODES_ENTRY void basis::reject_shared_factor(const char* rule) const {
  for (const std::size_t j : sharing()) {
    const std::size_t i = sharing().front();
    if (const natural common = gcd(moduli_[i], moduli_[j]); i != j && common != 1) {
      reject({"moduli[", i, "] = ", moduli_.modulus(i), " and moduli[", j,
              "] = ", moduli_.modulus(j), " share the factor ", common, "; ", rule});
    }
  }
}

INTCODES_COLD INTCODES_ENTRY void basis::find_coprime_parts() const {
  std::vector<natural> parts(moduli_.size());
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = moduli_[i];
  std::vector<natural> shared;
  for (const std::size_t i : sharing()) shared.push_back(parts[i]);
  shrink_to_coprime_parts(shared);
  for (std::size_t k = 0; k < shared.size(); ++k) parts[sharing()[k]] = std::move(shared[k]);
  alphabet kept;
  part_positions_.clear();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == 1) continue;
    kept.push_back(parts[i]);
    part_positions_.push_back(i);
  }
  parts_ = std::make_unique<basis>(std::move(kept));
}

INTCODES_ENTRY lift_status basis::lift_by_parts(const limb* word, limb* x) const {
  const alphabet& parts = parts_->moduli();
  word_buffer residues(moduli_.limb_count());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const limbs symbol = moduli_.symbol(word, part_positions_[k]);
    const std::span<limb> out = parts.symbol(residues.data(), k);
    copy_padded(symbol.size() == out.size() ? symbol : natural(symbol) % parts[k], out);
  }
  parts_->lift(residues.data(), x);
  reduce({x, lift_limb_count()}, residues.data());
  lift_status status = lift_status::exact;
  for (const std::size_t i : moduli_.differences(word, residues.data())) {
    const natural received = natural(moduli_.symbol(word, i)) % moduli_[i];
    if (received != natural(moduli_.symbol(residues.data(), i))) return lift_status::contradiction;
    status = lift_status::reduced;
  }
  return status;
}

INTCODES_ENTRY bool lift_once(limbs moduli, const limb* residues, natural& x, natural& product) {
  return single_lift(moduli, product)(residues, x);
}

}  // namespace intcodes::detail
