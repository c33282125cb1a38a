// What follows from a layout of checks alone, whatever the moduli: which checks are plain, and
// which patterns of erasures it allows.
//
// A *plain* check of distance d says that the sum of symbol_i / q_i over its members is within
// about q^-(d - 1) of a whole number. Plain checks add up as parity checks do. So if one check's
// members are a sum or difference of others', as a square's rows and columns are, they share the
// cost of a symbol. Any other check gains nothing from being plain, and is *scrambled*: its symbols
// get random factors first. That makes it independent of those that it overlaps.
//
// The same layout over a large field has, for each check, the rows a_i^j for j < d - 1, where a_i
// is a number for each position. A scrambled check has a random factor for each column as well. A
// pattern is *allowed* if its columns are independent, for all but special choices of those
// numbers. This file makes one pseudo-random choice, modulo a prime of 64 bits.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/column_solver.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/types/check_layout.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class field_layout {
 public:
  /// Needs tidy checks.
  field_layout(std::size_t length, const std::vector<parity_check>& checks) : columns_(length) {
    std::vector<std::vector<limb>> members(checks.size(), std::vector<limb>(length));
    for (std::size_t k = 0; k < checks.size(); ++k) {
      for (const std::size_t i : checks[k].members) members[k][i] = checks[k].distance > 1 ? 1 : 0;
    }
    const positions all = position_range(0, checks.size());
    const std::size_t whole = rank(members, all);
    plain_ =
        filtered(all, [&](std::size_t k) { return rank(members, without(all, {k})) == whole; });
    std::vector<limb> points(length);
    for (limb& point : points) point = draw();
    for (std::size_t k = 0; k < checks.size(); ++k) {
      for (std::size_t i = 0; i < length; ++i) {
        limb entry = is_plain(k) ? members[k][i] : members[k][i] * draw();
        for (std::size_t j = 1; j < checks[k].distance; ++j, entry = field_.mul(entry, points[i]))
          columns_[i].push_back(entry);
      }
    }
  }

  [[nodiscard]] bool is_plain(std::size_t k) const { return contains(plain_, k); }
  [[nodiscard]] bool allows(const positions& erased) const {
    return rank(columns_, erased) == erased.size();
  }
  /// The symbols that are no payload. No larger pattern is allowed.
  [[nodiscard]] std::size_t redundancy() const {
    return rank(columns_, position_range(0, columns_.size()));
  }
  /// The rows of the matrix.
  [[nodiscard]] std::size_t equations() const { return columns_[0].size(); }

 private:
  [[nodiscard]] std::size_t rank(const std::vector<std::vector<limb>>& vectors,
                                 const positions& chosen) const {
    return independent_modulo(field_, vectors, chosen).size();
  }

  limb draw() {
    state_ = next_pseudo_random(state_);
    return field_.reduce(state_ ^ state_ >> 32);
  }

  word_modulus field_{prime_for_ranks};
  limb state_ = 1;
  positions plain_;
  std::vector<std::vector<limb>> columns_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
