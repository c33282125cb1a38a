// One pattern of erasures on one code: whether it determines every message, and the codewords that
// agree with what is left of a word.
//
// The symbols that are left give clues to the values of the code's word_model. The solutions are a
// shifted lattice (elimination.hpp), and the codewords are those of its points that keep each value
// within its range: the points in a box (box_lattice.hpp). So two codewords agree on the symbols
// that are left only if some vector of the lattice fits between two points of the box.
//
// For example, let a CR code of size 20 keep only m modulo 16. The one value is m, the lattice is
// the multiples of 16, and the box is [0, 20). The vector 16 fits, so the messages 0 and 16
// "collide", and the pattern does not determine every message. But the residue 7 still has only one
// point in the box.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/erasures/elimination.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A code with its model. A position "shows" the value of which its symbol is a residue. It borrows
/// the codec.
class modelled_code {
 public:
  modelled_code(const codec& given, word_model formulas)
      : code(given), model(std::move(formulas)), showing_(model.values.size()) {
    for (std::size_t i = 0; i < code.length(); ++i) showing_[model.sources[i]].push_back(i);
    for (const positions& set : showing_) {
      periods_.push_back(period(set));
      coprime_.push_back(periods_.back() == code.moduli().weight(set));
    }
  }

  /// The positions that show value v, and are not erased.
  [[nodiscard]] positions showing(std::size_t v, const positions& erased) const {
    return without(showing_[v], erased);
  }

  /// For each value, the number modulo which those positions give it.
  [[nodiscard]] std::vector<natural> known(const positions& erased) const {
    std::vector<natural> all = periods_;
    for (const std::size_t v : sorted(picked(model.sources, erased))) {
      const positions left = showing(v, erased);
      all[v] = coprime_[v] ? code.moduli().weight(left) : period(left);
    }
    return all;
  }

  const codec& code;
  const word_model model;

 private:
  /// The lcm of the set's moduli.
  [[nodiscard]] natural period(const positions& set) const {
    natural multiple = 1;
    for (const std::size_t i : set) multiple = lcm(multiple, code.moduli()[i]);
    return multiple;
  }

  std::vector<positions> showing_;
  std::vector<natural> periods_;
  std::vector<bool> coprime_;
};

/// It borrows the modelled code, and may be shared between threads.
class erasure_pattern {
 public:
  /// Reads one clue from the symbols of a word.
  struct clue_source {
    positions rows;  ///< of the word
    shared_basis map;
  };

  /// What decoding needs, and deciding does not.
  struct tables {
    exact_inverse inverse;
    std::vector<clue_source> clues;  ///< for each value; empty if its clue is not used
  };

  /// What a search found among the codewords that agree with a word.
  enum class matches { none, one, several, unknown };

  erasure_pattern(const modelled_code& code, positions erased, search_budget& budget)
      : owner_(code),
        erased_(std::move(erased)),
        equations_(code.model, code.known(erased_), {}, budget) {
    if (!equations_.finished()) return;
    std::vector<natural> sides;
    for (const std::size_t v : equations_.moving()) sides.push_back(range(v));
    lattice_.emplace(equations_.take_basis(), std::move(sides), budget);
  }

  [[nodiscard]] const modelled_code& owner() const { return owner_; }
  [[nodiscard]] const positions& erased() const { return erased_; }
  /// False if the budget ended first. The next two need it.
  [[nodiscard]] bool has_lattice() const { return lattice_.has_value(); }
  [[nodiscard]] const elimination& equations() const { return equations_; }
  [[nodiscard]] const box_lattice& lattice() const { return lattice_.value(); }

  /// Visits the changes of equations().moving() that the symbols left do not show, and that fit
  /// within the ranges of those values.
  search_end for_each_difference(search_budget& budget, box_lattice::visitor visit) const {
    return lattice_ ? lattice_->for_each_difference(budget, visit) : search_end::too_large;
  }

  /// Looks for two codewords that agree on the symbols that are left, and that `wanted` accepts.
  /// The verdict says whether those symbols determine the message: "yes" if no two codewords agree,
  /// and "no" with the pair. It is unknown if the search was cut short, or `wanted` refused them
  /// all.
  finding find_collision(search_budget& budget,
                         function_ref<bool(const message_pair&)> wanted) const {
    finding found{verdict::yes};
    const search_end end = for_each_difference(budget, [&](const std::vector<bigint>& change) {
      finding pair = pair_apart(change, budget);
      if (pair.determined == verdict::yes) return false;
      const bool taken = pair.determined == verdict::no && wanted(pair.witness);
      found = taken ? std::move(pair) : finding{};
      return taken;
    });
    return end == search_end::too_large ? finding{} : found;
  }

  /// Null if they would take more than `allowance` steps to make. They are made once.
  [[nodiscard]] const tables* decoding_tables(std::uint64_t allowance) const {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(asked_for_tables_, true) || !lattice_) return tables_.get();
    std::optional<exact_inverse> inverse = lattice_->invert_pivots(allowance);
    if (!inverse) return nullptr;
    tables made{std::move(*inverse), std::vector<clue_source>(model().values.size())};
    const alphabet& moduli = owner_.code.moduli();
    for (const std::size_t v : equations_.clues_used()) {
      const positions left = owner_.showing(v, erased_);
      made.clues[v] = {moduli.rows_of(left), make_basis(moduli.select(left))};
    }
    tables_ = std::make_unique<const tables>(std::move(made));
    return tables_.get();
  }

  /// Values that meet the clues of a word, within their ranges or not; nothing if there are none.
  [[nodiscard]] std::optional<std::vector<bigint>> some_solution(const limb* word,
                                                                 const tables& ready) const {
    return equations_.solve([&](std::size_t v) {
      const clue_source& source = ready.clues[v];
      word_buffer symbols(source.rows.size());
      gather_rows({word, 1}, source.rows, {symbols.data(), 1}, 1);
      natural residue;
      source.map->lift(symbols.data(), residue);
      return residue;
    });
  }

  /// Counts the codewords that agree with the word outside the erasures. If there is one, it sets
  /// `message`.
  matches match(const limb* word, const tables& ready, search_budget& budget,
                natural& message) const {
    const auto solution = some_solution(word, ready);
    if (!solution) return matches::none;
    std::vector<bigint> values = *solution;
    matches found = matches::none;
    const search_end end = lattice_->for_each_point(
        on_moving(values, equations_), ready.inverse, budget,
        [&](const std::vector<bigint>& point) {
          if (found == matches::one) {
            found = matches::several;
            return true;
          }
          for (std::size_t c = 0; c < point.size(); ++c) values[equations_.moving()[c]] = point[c];
          // What is checked here is the same for all the points: the ranges of the values that do
          // not move, and the clues that were not used. So if one point fails, all do.
          const std::optional<natural> candidate = message_with(values);
          if (!candidate || !agrees(word, owner_.code.codeword(*candidate).data())) return true;
          message = *candidate;
          found = matches::one;
          return false;
        });
    return end == search_end::too_large ? matches::unknown : found;
  }

 private:
  [[nodiscard]] const word_model& model() const { return owner_.model; }
  [[nodiscard]] const natural& range(std::size_t v) const { return model().values[v].range; }

  static std::vector<bigint> on_moving(const std::vector<bigint>& values,
                                       const elimination& equations) {
    std::vector<bigint> point;
    for (const std::size_t v : equations.moving()) point.push_back(values[v]);
    return point;
  }

  [[nodiscard]] bool agrees(const limb* a, const limb* b) const {
    return owner_.code.moduli().differences(a, b, erased_).empty();
  }

  /// Reads only the digits among the values.
  [[nodiscard]] std::optional<natural> message_with(const std::vector<bigint>& values) const {
    std::vector<natural> digits;
    digits.reserve(model().digits.size());
    for (const std::size_t v : model().digits) {
      if (values[v].negative() || values[v].abs() >= range(v)) return std::nullopt;
      digits.push_back(values[v].abs());
    }
    return model().message_of(digits);
  }

  /// The two messages with the digits of `first` and of first + change, if both exist.
  [[nodiscard]] std::optional<message_pair> messages_apart(
      std::vector<bigint> first, const std::vector<bigint>& change) const {
    std::optional<natural> one = message_with(first);
    for (std::size_t c = 0; c < change.size(); ++c) first[equations_.moving()[c]] += change[c];
    std::optional<natural> other = message_with(first);
    if (!one || !other) return std::nullopt;
    return message_pair{std::move(*one), std::move(*other)};
  }

  /// Looks for two codewords whose values differ by `change`, a vector of the lattice. The verdict
  /// is as for find_collision: "no" with such a pair, and "yes" if there is none.
  ///
  /// The first word must have each digit at least max(0, -change). Lowering digits leaves a
  /// codeword a codeword, unless a value with a modulus restricts. So if no value with a modulus
  /// moves, and any pair differs by `change`, then the pair with the lowest digits does. A value
  /// with a modulus that restricts is shown by no position, so it always moves.
  finding pair_apart(const std::vector<bigint>& change, search_budget& budget) const {
    const positions& moving = equations_.moving();
    std::vector<bigint> lowest(model().values.size());
    bool wraps = false;
    for (std::size_t c = 0; c < change.size(); ++c) {
      if (change[c].negative()) lowest[moving[c]] = change[c].abs();
      wraps = wraps || !model().values[moving[c]].modulus.is_zero();
    }
    budget.spend(30 * lowest.size());
    if (!wraps) {
      std::optional<message_pair> pair = messages_apart(std::move(lowest), change);
      return pair ? finding{verdict::no, std::move(*pair)} : finding{verdict::yes};
    }
    return search_for_pair(change, lowest, budget);
  }

  /// Looks for a codeword w such that w + change is one too. That is a solution of the model with
  /// no clues, in a box whose sides are shorter by |change|.
  finding search_for_pair(const std::vector<bigint>& change, const std::vector<bigint>& lowest,
                          search_budget& budget) const {
    const positions& moving = equations_.moving();
    elimination any(model(), std::vector<natural>(lowest.size(), 1), moving, budget);
    if (!any.finished()) return {};
    std::vector<natural> narrowed(lowest.size());
    for (std::size_t c = 0; c < change.size(); ++c) narrowed[moving[c]] = change[c].abs();
    std::vector<natural> sides;
    for (const std::size_t v : any.moving()) sides.push_back(range(v) - narrowed[v]);
    const box_lattice words(any.take_basis(), std::move(sides), budget);
    const std::optional<exact_inverse> inverse = words.invert_pivots(budget.left());
    if (!inverse) return {};
    std::vector<bigint> values = any.solve([](std::size_t) { return natural(); }).value();
    std::vector<bigint> start = on_moving(values, any);
    add_multiple(start, -1, on_moving(lowest, any));
    std::optional<message_pair> pair;
    const search_end end =
        words.for_each_point(start, *inverse, budget, [&](const std::vector<bigint>& point) {
          for (std::size_t c = 0; c < point.size(); ++c)
            values[any.moving()[c]] = point[c] + lowest[any.moving()[c]];
          pair = messages_apart(values, change);
          return pair.has_value();
        });
    if (pair) return {verdict::no, std::move(*pair)};
    return {end == search_end::complete ? verdict::yes : verdict::unknown};
  }

  const modelled_code& owner_;
  positions erased_;
  elimination equations_;
  std::optional<box_lattice> lattice_;
  mutable std::mutex mutex_;
  mutable bool asked_for_tables_ = false;
  mutable std::unique_ptr<const tables> tables_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
