// From a layout of checks to a matrix code.
//
// 1. Check S holds an integer y_S, within a window as long as the product of its |S| - d + 1
//    smallest moduli. Its symbol i is y_S / multiplier_S modulo q_i. So it is a scaled CR code of
//    distance d. layout.hpp says which multipliers are plain and which are random.
// 2. Checks that share a position must give it the same symbol. Those congruences make the
//    vectors y a lattice, with a dimension for each check.
// 3. fit_lattice finds a box of digits on it that keeps each y_S within its window. Each basis
//    vector then gives a row of the matrix.
// 4. To gain patterns that no single check proves, a narrowing_search decides them all.
//
// Partial fractions are the case of disjoint groups under one plain check.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/designer/layout.hpp>
#include <intcodes/detail/designer/maximal.ipp>
#include <intcodes/detail/families/matrix/codec.hpp>
#include <intcodes/detail/families/matrix/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The lattice has numbers as long as all the moduli together.
inline constexpr std::size_t max_length_for_checks = 1024;

/// The layout with its length filled in and its checks tidy. Throws if it is malformed.
inline check_layout tidy_layout(check_layout layout, const alphabet& moduli) {
  if (layout.length == 0) layout.length = moduli.size();
  if (moduli.size() != 0) require_length("moduli", moduli.size(), layout.length);
  if (layout.length == 0 || layout.length > max_length_for_checks)
    reject({"length = ", layout.length, "; it must be from 1 to ", max_length_for_checks});
  if (layout.checks.size() > max_matrix_rows)
    reject({"there are ", layout.checks.size(), " checks; the limit is ", max_matrix_rows});
  if (moduli.size() == 0 && (layout.bits < 2 || layout.bits > limb_bits))
    reject({"bits = ", layout.bits, "; it must be from 2 to 64"});
  positions bare = position_range(0, layout.length);
  for (std::size_t k = 0; k < layout.checks.size(); ++k) {
    tidy_check(layout.checks[k], k, layout.length);
    bare = without(std::move(bare), layout.checks[k].members);
  }
  if (!bare.empty()) {
    reject({"position ", bare[0], " is in none of the ", layout.checks.size(),
            " checks; to leave it unprotected, give it a check of distance 1"});
  }
  return layout;
}

/// The patterns that the layout asks to be proven: those at which no check can mend anything.
inline result<std::vector<positions>> cores_of(const check_layout& layout,
                                               const field_layout& field) {
  std::vector<positions> cores;
  positions barred;  // a pattern below the distance that is not allowed
  search_budget budget({.budget = 50'000'000});
  const auto add = [&](const positions& set) {
    budget.spend(20 + set.size() * set.size() * field.equations() / 4);
    if (field.allows(set)) {
      cores.push_back(set);
    } else if (set.size() < layout.distance) {
      barred = set;
    }
    return !barred.empty() || cores.size() > max_cores;
  };
  if (layout.distance > field.redundancy() + 1) {
    return failure{failure_reason::out_of_reach,
                   sentence({"these checks spend ", field.redundancy(),
                             " symbols, so they allow no distance of ", layout.distance,
                             "; add a check on all positions"})};
  }
  check_sets sets(position_range(0, layout.length), layout.checks);
  const std::size_t end = layout.maximal ? field.redundancy() + 1 : layout.distance;
  for (std::size_t count = 1; count < end; ++count) {
    if (sets.for_each(count, budget, add)) continue;
    if (barred.empty()) {
      return failure{failure_reason::out_of_reach,
                     sentence({"the proof would take too long: it has too many patterns of ", count,
                               " losses to go through"})};
    }
    std::string list;
    for (const std::size_t i : barred) list += sentence({list.empty() ? "" : ", ", i});
    return failure{failure_reason::out_of_reach,
                   sentence({"these checks allow no distance above ", count,
                             ", since they cannot recover positions ", list,
                             "; add a check on all positions"})};
  }
  return cores;
}

class checks_search final : public narrowing_search {
 public:
  /// It borrows its arguments. `given` are the user's moduli, if there are any.
  checks_search(const check_layout& layout, const alphabet& given, const field_layout& field,
                const std::vector<positions>& cores, const search_options& options)
      : narrowing_search(cores.size(), /*too_small=*/1, /*least_bits_lost=*/0, options),
        layout_(layout),
        given_(given),
        field_(field),
        cores_(cores) {}

  result<code_handle> find() {
    const std::size_t n = layout_.length;
    if (moduli_for(0).size() < n) {
      return failure{
          failure_reason::out_of_reach,
          sentence({"there are too few primes of ", layout_.bits, " bits for length ", n})};
    }
    const std::uint64_t c = layout_.checks.size();
    const std::uint64_t steps_to_fit =
        c * c * c * (c + 8) * (400 + moduli_for(0).weight(position_range(0, n)).bits() / 4);
    if (steps_to_fit > most_steps_for_a_proof) return too_long(c, " checks of this length");
    const auto [failures, steps] = sample();
    if (steps > most_steps_for_a_proof / 2) return too_long(cores_.size(), " patterns to decide");
    choose_checks_to_narrow();
    const std::uint64_t attempts =
        std::clamp<std::uint64_t>(steps_for_attempts / (steps + steps_to_fit), 1, most_attempts);
    // About two cores are then expected to fail.
    const std::optional<code_handle> best =
        run(static_cast<std::size_t>(attempts), bit_length(limb{failures / 4}));
    if (was_stopped()) return stopped_design();
    if (!best) {
      return failure{
          failure_reason::out_of_reach,
          "on these moduli the checks leave no payload; ask for less, or use longer moduli"};
    }
    matrix_facts facts = facts_of_matrix(*best->code);
    search_budget budget({.budget = most_steps_for_a_proof});
    if (as<matrix_codec>(*best->code)->erasures().decide({}, budget).determined != verdict::yes)
      return too_long(facts.rows.size(), " digits to decode");
    facts.distance = std::max(layout_.distance, (*best)->designed_distance());
    return make_proven_matrix(facts);
  }

 private:
  /// About two seconds.
  static constexpr std::uint64_t steps_for_attempts = 200'000'000;
  static constexpr std::uint64_t most_attempts = 16;
  static constexpr std::size_t sampled_cores = 64;
  /// If narrowing a few checks by so many bits has not helped, all are narrowed from then on.
  static constexpr std::size_t most_bits_off_a_few = 24;

  static failure too_long(std::uint64_t count, const char* things) {
    return {failure_reason::out_of_reach,
            sentence({"the design would take too long: there are ", natural(count), things})};
  }

  /// Consecutive primes suit plain checks best, but not the patterns beyond them.
  [[nodiscard]] alphabet moduli_for(std::size_t attempt) const {
    if (given_.size() != 0) return given_;
    const std::size_t n = layout_.length;
    alphabet spread = spread_primes(n, layout_.bits, parts_for_maximal(layout_.bits), attempt + 1);
    if (spread.size() == n && (attempt != 0 || !cores_.empty())) return spread;
    return spread_primes(n, layout_.bits, all_ones, /*seed=*/0);
  }

  /// Decides some of the cores on a code that is not narrowed. Returns about how many of them all
  /// would fail, and how many steps they would take.
  std::pair<std::size_t, std::uint64_t> sample() {
    const std::optional<code_handle> wide = cores_.empty() ? std::nullopt : build(fit(0, 0));
    if (!wide) return {0, 0};
    const std::size_t stride = ceil_div(cores_.size(), sampled_cores);
    const std::uint64_t allowed = most_steps_for_a_proof / stride;
    search_budget budget({.budget = allowed});
    std::size_t failures = 0;
    for (std::size_t k = 0; k < cores_.size(); k += stride) {
      if (as<matrix_codec>(*wide->code)->erasures().decide(cores_[k], budget).determined !=
          verdict::yes)
        failures += stride;
    }
    return {failures, (allowed - budget.left()) * stride};
  }

  /// Each bit off a window costs a bit of payload, and helps only the cores that touch that check.
  /// So it takes, for each core that touches none yet, its strongest check.
  void choose_checks_to_narrow() {
    const std::vector<parity_check>& checks = layout_.checks;
    const positions order =
        ordered(position_range(0, checks.size()), [&](std::size_t a, std::size_t b) {
          return std::pair(checks[b].distance, checks[b].members.size()) <=>
                 std::pair(checks[a].distance, checks[a].members.size());
        });
    for (const positions& core : cores_) {
      const positions touched =
          filtered(order, [&](std::size_t k) { return without(core, checks[k].members) != core; });
      if (without(touched, narrowed_) == touched) narrowed_ = united(narrowed_, {touched[0]});
    }
  }

  [[nodiscard]] natural multiplier_of(std::size_t k, limb& state) const {
    const alphabet own = moduli_.select(layout_.checks[k].members);
    const natural product = own.weight(own.all());
    natural multiplier;
    if (field_.is_plain(k)) {
      for (std::size_t i = 0; i < own.size(); ++i) multiplier += product / own[i];
      return multiplier % product;
    }
    while (multiplier < product)
      multiplier = (multiplier << 32) + ((state = next_pseudo_random(state)) >> 32);
    multiplier = multiplier % product;
    while (gcd(multiplier, product) != 1) multiplier += 1;
    return multiplier;
  }

  /// Steps 1 to 3.
  lattice_design fit(std::size_t attempt, std::size_t narrowing) override {
    const std::vector<parity_check>& checks = layout_.checks;
    moduli_ = moduli_for(attempt);
    multipliers_.clear();
    lattice_problem problem;
    limb state = attempt;
    for (std::size_t k = 0; k < checks.size(); ++k) {
      multipliers_.push_back(multiplier_of(k, state));
      const std::size_t off =
          contains(narrowed_, k) ? narrowing : narrowing - std::min(narrowing, most_bits_off_a_few);
      problem.windows.push_back(window_for(moduli_.select(checks[k].members), checks[k].distance) >>
                                off);
      if (problem.windows[k].is_zero()) return {};
      problem.rows.emplace_back(checks.size() + 1)[k] = 1;  // the last column is for congruences
    }
    // A position belongs to its shortest check, with which the others must agree.
    owners_.assign(checks.size(), {});
    positions unowned = moduli_.all();
    search_budget ample({.budget = most_steps_for_a_proof});
    for (const std::size_t k :
         ordered(position_range(0, checks.size()), [&](std::size_t a, std::size_t b) {
           return checks[a].members.size() <=> checks[b].members.size();
         })) {
      for (std::size_t owner = 0; owner < checks.size(); ++owner) {
        const positions shared =
            picked(owners_[owner], places_in(owners_[owner], checks[k].members));
        if (shared.empty()) continue;
        const natural modulus = moduli_.weight(shared);
        for (std::vector<bigint>& y : problem.rows)
          y.back() = y[k] * multipliers_[owner] - y[owner] * multipliers_[k];
        keep_multiples(problem.rows, checks.size(), modulus);
        for (std::vector<bigint>& y : problem.rows) y.back() = 0;
        lattice_reduction(problem.rows, problem.windows, ample).run();  // keeps the numbers short
      }
      owners_[k] = picked(unowned, places_in(unowned, checks[k].members));
      unowned = without(std::move(unowned), checks[k].members);
    }
    for (std::vector<bigint>& y : problem.rows) y.pop_back();
    return fit_lattice(std::move(problem));
  }

  /// The word gives each y_S, and the rows are independent, so the matrix is one to one.
  [[nodiscard]] std::optional<code_handle> build(const lattice_design& design) const override {
    if (design.size == 1) return std::nullopt;
    matrix_facts facts{
        moduli_,        moduli_,
        design.limits,  bigint_matrix(design.limits.size(), std::vector<bigint>(moduli_.size())),
        layout_.checks, multipliers_};
    for (std::size_t k = 0; k < owners_.size(); ++k) {
      for (const std::size_t i : owners_[k]) {
        const natural unit = inverse_mod(multipliers_[k], moduli_[i]).value();
        for (std::size_t j = 0; j < facts.rows.size(); ++j)
          facts.rows[j][i] = design.problem.rows[j][k] * unit;
      }
    }
    return make_proven_matrix(facts);
  }

  [[nodiscard]] bool any_core(const code_handle& /*code*/, core_visitor visit) const override {
    return std::any_of(cores_.begin(), cores_.end(), visit);
  }

  void exclude(digit_list& limits, const digit_list& change) const override {
    lower_one_limit(limits, change);
  }

  const check_layout& layout_;
  const alphabet& given_;
  const field_layout& field_;
  const std::vector<positions>& cores_;
  positions narrowed_;  // the checks whose windows are narrowed
  // Of the last fit.
  alphabet moduli_;
  std::vector<natural> multipliers_;
  std::vector<positions> owners_;  // for each check, the positions that belong to it
};

/// No code with these checks and that distance is larger. If the checks mend a pattern, one after
/// another, the other symbols determine the message. The heaviest positions are tried first.
inline natural most_for_checks(const check_layout& layout, const alphabet& moduli) {
  const auto is_mended = [&](positions erased) {
    for (std::size_t before = SIZE_MAX; erased.size() < before;) {
      before = erased.size();
      for (const parity_check& check : layout.checks) {
        if (places_in(check.members, erased).size() < check.distance)
          erased = without(std::move(erased), check.members);
      }
    }
    return erased.empty();
  };
  positions erased;
  for (const std::size_t i : reversed(moduli.ascending(moduli.all()))) {
    if (is_mended(united(erased, {i}))) erased = united(std::move(erased), {i});
  }
  return std::min(moduli.weight(moduli.all_but(erased)),
                  window_for(moduli, std::clamp<std::size_t>(layout.distance, 1, moduli.size())));
}

INTCODES_ENTRY result<finished_design> design_checks(const check_layout& wanted,
                                                     const alphabet& moduli,
                                                     const search_options& options) {
  const check_layout layout = tidy_layout(wanted, moduli);
  if (moduli.size() != 0) make_basis(moduli, "the designer needs coprime moduli");
  const field_layout field(layout.length, layout.checks);
  if (field.redundancy() == layout.length) {
    return failure{failure_reason::out_of_reach, sentence({"these checks spend all ", layout.length,
                                                           " symbols, and leave no payload"})};
  }
  const result<std::vector<positions>> cores = cores_of(layout, field);
  if (!cores) return cores.error();
  const result<code_handle> code = checks_search(layout, moduli, field, *cores, options).find();
  if (!code) return code.error();
  return finished({*code, code_family::matrix},
                  real_bound::quotient(most_for_checks(layout, (*code)->moduli()), 1));
}

INTCODES_ENTRY linear_map linear_map_of(const code_handle& code, const natural& bound) {
  if (as<matrix_codec>(*code.code) == nullptr)
    reject({"a linear code can be made only of a matrix_code"});
  const matrix_facts& whole = facts_of_matrix(*code.code);
  for (std::size_t i = 0; i < code->length(); ++i) {
    if (whole.reduce[i] != whole.moduli[i] || whole.moduli.width(i) != 1)
      reject({"moduli[", i, "] must be below 2^64, and reduce its own symbol, for a linear code"});
  }
  make_basis(whole.moduli, "a linear code needs coprime moduli");
  // A digit below 2^(bits + 1) stands for an entry of either sign. Fewer words keep the distance.
  matrix_facts part{whole.moduli,      whole.reduce,  {}, {}, whole.checks,
                    whole.multipliers, whole.distance};
  std::size_t bits = SIZE_MAX;
  std::size_t most = 0;
  for (std::size_t j = 0; j < whole.rows.size(); ++j) {
    const std::size_t held = std::max<std::size_t>(whole.limits[j].bits(), 2) - 2;
    most = std::max(most, held);
    if (held < std::max<std::size_t>(bound.bits(), 1)) continue;
    part.rows.push_back(whole.rows[j]);
    bits = std::min(bits, held);
  }
  if (part.rows.empty()) {
    reject({"the results need ", std::max<std::size_t>(bound.bits(), 1),
            " bits beside their sign, and the largest digit holds ", most});
  }
  part.limits.assign(part.rows.size(), natural::power_of_two(bits + 1));
  return linear_map_on(make_proven_matrix(part), part.rows.size(), bits);
}

INTCODES_END_COLD
}  // namespace intcodes::detail
