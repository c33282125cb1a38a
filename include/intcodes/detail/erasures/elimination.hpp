// Solves the formulas of a word_model over the integers, given what some symbols tell of its
// values. The values' ranges play no part here; box_lattice.hpp takes care of them.
//
// What is known of a value is a "clue": its residue modulo some number P. If P reaches the value's
// range, the clue is "exact", and gives the value itself. Two solutions differ by a change of the
// values that no clue can see. Those changes form a lattice, which depends on the numbers P alone.
// So it is found once for a pattern of erasures.
//
// The work goes through the values one by one, and keeps a basis of the changes that no clue so far
// can see. Each is a "row", with a column for each value so far that is not known exactly.
//
// 1. A value adds a column, which says how much each row changes it.
// 2. A free value also adds a row, which changes it by 1. So does a value that is reduced modulo M:
//    its formula fixes it only up to a multiple of M.
// 3. A clue is met by Euclid's algorithm on that column. It gives the "pivot", the combination of
//    the rows that changes the value least, and new rows that the clue cannot see. An exact clue
//    leaves one row fewer. Another leaves as many, which span a sparser lattice.
// 4. A value with a divisor first meets, in the same way, the clue that its numerator is 0 modulo
//    that divisor.
//
// To solve for one word, go through the values again, and at each clue add the multiple of its
// pivot that puts the value right. Later pivots do not disturb it.
//
// For example, let m be free, with the clue m = 4 modulo 6. Its row (1) becomes the pivot, and the
// new row is (6). Let v = m modulo 5 come next. The rows are now (6, 1) and (0, 5). The exact clue
// v = 1 takes (6, 1) as its pivot, and leaves the row (30), without a column for v. To solve, the
// first pivot gives m = 4, so v = 4, and adding -3 times the second gives m = -14 and v = 1. So the
// solutions are m = -14 + 30 t.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/word_model.hpp>
#include <intcodes/detail/erasures/box_lattice.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// It borrows the model, and may be shared between threads.
class elimination {
 public:
  /// Returns the residue of the value with that index.
  using clue_reader = function_ref<natural(std::size_t)>;

  /// known[v] is the P of value v; 1 if nothing is known. Values that have no clue, restrict
  /// nothing and are not `wanted` are left out, unless another value depends on them.
  elimination(const word_model& model, std::vector<natural> known, const positions& wanted,
              search_budget& budget)
      : model_(&model), known_(std::move(known)), column_of_(known_.size(), none) {
    for (const std::size_t v : order_of_values(wanted)) {
      if (!budget.spend(take(v))) return;
    }
    drop_fixed_columns();
    finished_ = true;
  }

  /// False if the budget ended first. Then nothing else may be called.
  [[nodiscard]] bool finished() const { return finished_; }

  /// The values that differ between solutions.
  [[nodiscard]] const positions& moving() const { return moving_; }
  /// Hands over the basis of the lattice. It has a column for each of moving().
  bigint_matrix take_basis() { return std::move(rows_); }

  /// The values whose clue solve reads. The other clues follow from these, if they are right.
  [[nodiscard]] positions clues_used() const {
    positions all;
    for (const stage& next : stages_) {
      if (next.is_given || next.clue) all.push_back(next.value);
    }
    return all;
  }

  /// A number D such that solve succeeds on any clues that are multiples of D, and divides exactly.
  /// If all the values so far are multiples of some number, a stage leaves them multiples of that
  /// number over each of its strides. A divisor that has no pivot is a stride itself.
  [[nodiscard]] natural denominator() const {
    natural product = 1;
    for (const stage& next : stages_) {
      if (next.is_given) continue;
      product *= next.divisibility ? next.divisibility->stride : model_->values[next.value].divisor;
      if (next.clue) product *= next.clue->stride;
    }
    return product;
  }

  /// One solution; nothing if the clues contradict each other. A value that was left out is 0.
  ///
  /// The solution is linear in the clues, but what one unit of a clue adds to it is a fraction. To
  /// get the numerators, pass denominator() as that clue and as `scale`, which multiplies each
  /// modulus, and 0 as `constants`, which multiplies each constant. For the constant term, let
  /// every clue be 0, and pass denominator() as both.
  [[nodiscard]] std::optional<std::vector<bigint>> solve(clue_reader clue, const natural& scale = 1,
                                                         const natural& constants = 1) const {
    std::vector<bigint> x(known_.size());
    for (const stage& next : stages_) {
      const model_value& value = model_->values[next.value];
      bigint& own = x[next.value];
      if (next.is_given) {
        own = clue(next.value);
        continue;
      }
      own = value.form.constant * constants;
      for (const auto& [v, factor] : value.form.terms) own += factor * x[v];
      if (next.divisibility && !correct(x, next.value, -own, *next.divisibility, scale))
        return std::nullopt;
      if (value.divisor != 1) own = own / value.divisor;
      if (!value.modulus.is_zero()) own = own.mod(value.modulus * scale);
      if (next.clue && !correct(x, next.value, clue(next.value) - own, *next.clue, scale))
        return std::nullopt;
    }
    return x;
  }

 private:
  static constexpr std::size_t none = SIZE_MAX;

  struct pivot {
    std::vector<bigint> row;  // on the first entries of columns_, and last on the value at hand
    natural stride;           // its change of that value modulo `modulus`, which divides all others
    natural modulus;          // 0 if the value must be met exactly
  };

  struct stage {
    std::size_t value = 0;
    bool is_given = false;  // it is free, and its clue gives it
    std::optional<pivot> divisibility{};
    std::optional<pivot> clue{};
  };

  [[nodiscard]] bool is_exact(std::size_t v) const { return known_[v] >= model_->values[v].range; }

  /// The values that are known exactly come first, with all that they depend on. Each of them takes
  /// a row away, so the others meet a small basis, and their entries are not blown up afterwards.
  [[nodiscard]] positions order_of_values(const positions& wanted) const {
    enum turn : char { never, late, early };
    std::vector<turn> turns(known_.size(), never);
    for (const std::size_t v : wanted) turns[v] = late;
    for (std::size_t v = turns.size(); v-- != 0;) {
      const model_value& value = model_->values[v];
      if (known_[v] != 1 || value.restricts) turns[v] = std::max(turns[v], late);
      if (known_[v] != 1 && is_exact(v)) turns[v] = early;
      for (const linear_form::term& term : value.form.terms)
        turns[term.value] = std::max(turns[term.value], turns[v]);
    }
    positions order;
    for (const turn now : {early, late}) {
      for (std::size_t v = 0; v < turns.size(); ++v) {
        if (turns[v] == now) order.push_back(v);
      }
    }
    return order;
  }

  /// Steps 1 to 3 for one value. Returns the steps of work.
  std::uint64_t take(std::size_t v) {
    const model_value& value = model_->values[v];
    stage& made = stages_.emplace_back();
    made.value = v;
    const bool exact = known_[v] != 1 && is_exact(v);
    made.is_given = exact && value.is_free;
    if (made.is_given) return 5;
    for (std::vector<bigint>& row : rows_) {
      bigint change;
      for (const auto& [source, factor] : value.form.terms) {
        const std::size_t c = column_of_[source];
        if (c != none && !row[c].is_zero()) change += factor * row[c];
      }
      row.push_back(std::move(change));
    }
    if (value.divisor != 1) made.divisibility = isolate(value.divisor);
    for (std::vector<bigint>& row : rows_) {
      if (value.divisor != 1) row.back() = row.back() / value.divisor;
      if (!value.modulus.is_zero()) row.back() = row.back().mod(value.modulus);
    }
    if (value.is_free || !value.modulus.is_zero())
      rows_.emplace_back(columns_.size() + 1).back() = value.is_free ? 1 : value.modulus;
    if (known_[v] != 1) made.clue = isolate(exact ? 0 : known_[v]);
    if (exact) {
      for (std::vector<bigint>& row : rows_) row.pop_back();
    } else {
      column_of_[v] = columns_.size();
      columns_.push_back(v);
    }
    // A pivot is kept, so its limbs are charged dearly. That bounds the memory by the budget.
    std::uint64_t kept = 0;
    for (const std::optional<pivot>* each : {&made.divisibility, &made.clue}) {
      for (std::size_t c = 0; *each && c < (*each)->row.size(); ++c)
        kept += 4 + (*each)->row[c].abs().size();
    }
    return 20 + (rows_.size() + 1) * (value.form.terms.size() + columns_.size() / 4 + 4 * kept);
  }

  /// Step 3, on the last column. With the modulus 0, the rows that stay have 0 there. Returns
  /// nothing if no row had to change.
  std::optional<pivot> isolate(const natural& modulus) {
    // To begin with, adding nothing counts as adding the modulus.
    pivot found{{}, modulus, modulus};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      std::vector<bigint>& row = rows_[i];
      if (modulus.is_zero() && row.back().negative()) scale_row(row, -1);
      const natural stride = modulus.is_zero() ? row.back().abs() : row.back().mod(modulus);
      if (stride.is_zero()) continue;
      if (!found.stride.is_zero()) {
        merge(found, row, stride);
        continue;
      }
      found = {std::move(row), stride, 0};
      rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(i--));
    }
    if (found.row.empty()) return std::nullopt;
    return found;
  }

  /// With strides a and b, and x a + y b = g, their gcd: the pivot becomes x * pivot + y * row, of
  /// stride g, and the row becomes (a * row - b * pivot) / g, of stride 0. This can be undone, so
  /// the two still span the same vectors.
  static void merge(pivot& found, std::vector<bigint>& row, const natural& stride) {
    const natural g = gcd(found.stride, stride);
    const natural a = found.stride / g;
    const natural b = stride / g;
    if (a == 1) return add_multiple(row, -bigint(b), found.row);
    const natural y = b == 1 ? 1 : inverse_mod(b, a).value();
    std::vector<bigint> next(row.size());
    add_multiple(next, -bigint((y * b - 1) / a), found.row);
    add_multiple(next, y, row);
    scale_row(row, a);
    add_multiple(row, -bigint(b), found.row);
    found.row = std::move(next);
    found.stride = g;
  }

  static void scale_row(std::vector<bigint>& row, const bigint& factor) {
    for (bigint& entry : row) {
      if (!entry.is_zero()) entry = entry * factor;
    }
  }

  void drop_fixed_columns() {
    const positions kept = filtered(position_range(0, columns_.size()), [this](std::size_t c) {
      return std::any_of(rows_.begin(), rows_.end(),
                         [c](const std::vector<bigint>& row) { return !row[c].is_zero(); });
    });
    moving_ = picked(columns_, kept);
    for (std::vector<bigint>& row : rows_) {
      for (std::size_t c = 0; c < kept.size(); ++c) {
        if (kept[c] != c) row[c] = std::move(row[kept[c]]);
      }
      row.resize(kept.size());
    }
  }

  /// Adds the multiple of a pivot that raises value v by `lack`. Returns false if none does.
  bool correct(std::vector<bigint>& x, std::size_t v, bigint lack, const pivot& by,
               const natural& scale) const {
    if (!by.modulus.is_zero()) lack = lack.mod(by.modulus * scale);
    const division step = divide(lack.abs(), by.stride);
    if (!step.remainder.is_zero()) return false;
    const bigint times(step.quotient, lack.negative());
    for (std::size_t c = 0; c < by.row.size(); ++c) {
      if (!by.row[c].is_zero()) x[c + 1 == by.row.size() ? v : columns_[c]] += times * by.row[c];
    }
    return true;
  }

  const word_model* model_;
  std::vector<natural> known_;
  positions columns_;    // the values, so far, that are not known exactly
  positions column_of_;  // the inverse; `none` for the other values
  bigint_matrix rows_;
  std::vector<stage> stages_;
  positions moving_;
  bool finished_ = false;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
