// How some symbols of a matrix code give others, although they do not give the message.
//
// The known symbols give the digits up to a vector of a lattice (erasures/pattern.hpp). So the true
// digits are some solution x, plus n_j times each basis vector b_j. Call b_j harmless if it changes
// no target. For the others, n_j must be found:
//
// 1. By the inverse of the basis, n_j is a linear function of the true digits, less that of x.
// 2. If that function varies by less than 1 over the box of all digits, just one whole n_j fits.
// 3. With such n_j known, fewer vectors are left. Their inverse may serve for more of them.
//
// If only harmless vectors are left in the end, the targets are those of x plus the known n_j b_j.
// The cost does not depend on the size of the box.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/families/matrix/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// It borrows the codec, and may be shared between threads.
class symbol_relation {
 public:
  /// Needs a pattern of that code which has a lattice.
  symbol_relation(const matrix_codec& code, std::shared_ptr<const erasure_pattern> pattern,
                  positions targets)
      : code_(code), pattern_(std::move(pattern)), targets_(std::move(targets)) {}

  /// Returns whether the steps above reach their end. Call it once, before all else.
  bool prove(search_budget& budget) {
    bigint_matrix open = pattern_->lattice().rows();
    const positions columns = position_range(0, moving().size());
    while (!std::all_of(open.begin(), open.end(), [&](const auto& b) { return is_harmless(b); })) {
      const std::uint64_t rank = open.size();
      const std::uint64_t height = code_.moduli().limb_count();
      if (!budget.spend(200 + rank * rank * rank * (30 + height * height / 16))) return false;
      const column_solver solver(open);
      const std::optional<positions> chosen = solver.independent(columns);
      if (!chosen) return false;
      const auto inverse = solver.inverse_on(*chosen);
      bigint_matrix rest;
      for (std::size_t j = 0; j < open.size(); ++j) {
        stage next{open[j], *chosen, inverse->numerators[j], inverse->denominator};
        for (std::size_t k = 0; k < chosen->size(); ++k) {
          const bigint reach = next.weights[k] * (range(moving()[next.columns[k]]) - 1);
          next.span += reach.abs();
          if (reach.negative()) next.least += reach;
        }
        if (next.span < next.denominator) {
          stages_.push_back(std::move(next));
        } else {
          rest.push_back(open[j]);
        }
      }
      if (rest.size() == open.size()) return false;
      open = std::move(rest);
    }
    return pattern_->lattice().can_invert(erasure_decoder::full_search);
  }

  /// Writes the targets into `out`, which is shaped like a word. Returns false if it finds that no
  /// codeword has the known symbols.
  bool apply(const limb* word, limb* out) const {
    const auto* ready = pattern_->decoding_tables(erasure_decoder::full_search);
    const auto solution = ready != nullptr ? pattern_->some_solution(word, *ready) : std::nullopt;
    if (!solution) return false;
    std::vector<bigint> values = *solution;
    for (const stage& next : stages_) {
      bigint above = -next.least;
      for (std::size_t k = 0; k < next.columns.size(); ++k)
        above += next.weights[k] * values[moving()[next.columns[k]]];
      if (above.mod(next.denominator) > next.span) return false;
      const bigint times = -floor_quotient(above, next.denominator);
      for (std::size_t c = 0; c < moving().size(); ++c)
        values[moving()[c]] += times * next.vector[c];
    }
    values.resize(code_.facts().rows.size());  // the digits come first
    const alphabet& moduli = code_.moduli();
    for (const std::size_t i : moduli.all_but(pattern_->erased())) {
      if (code_.symbol(values, i) != natural(moduli.symbol(word, i))) return false;
    }
    for (const std::size_t i : targets_)
      copy_padded(code_.symbol(values, i), moduli.symbol(out, i));
    return true;
  }

 private:
  /// One n_j. The function of step 1 is the sum of the weights times those columns, over the
  /// denominator. On the box, that sum is from `least` to least + span.
  struct stage {
    std::vector<bigint> vector;
    positions columns;
    std::vector<bigint> weights;
    natural denominator;
    bigint least{};
    natural span{};
  };

  [[nodiscard]] const positions& moving() const { return pattern_->equations().moving(); }
  [[nodiscard]] const natural& range(std::size_t v) const {
    return pattern_->owner().model.values[v].range;
  }

  [[nodiscard]] bool is_harmless(const std::vector<bigint>& vector) const {
    std::vector<bigint> change(code_.facts().rows.size());
    for (std::size_t c = 0; c < vector.size(); ++c) {
      if (moving()[c] < change.size()) change[moving()[c]] = vector[c];
    }
    return std::all_of(targets_.begin(), targets_.end(),
                       [&](std::size_t i) { return code_.symbol(change, i).is_zero(); });
  }

  const matrix_codec& code_;
  std::shared_ptr<const erasure_pattern> pattern_;
  positions targets_;
  std::vector<stage> stages_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
