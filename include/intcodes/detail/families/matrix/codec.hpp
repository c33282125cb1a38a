// The code of a generator matrix B. A message is a list of digits 0 <= a_j < limits[j], numbered by
// digit_numbering, and symbol i is the sum of a_j B_ji modulo p_i. A designed code also has checks
// (check.hpp): sets of positions that form a CR code by themselves.
//
// Erasures: the checks mend what they can, one after another, and the complete erasure decoder does
// the rest. Errors: the checks correct what they can. If that is not enough, the decoder erases
// each set of positions that could explain which checks fail.
//
// The distance is at least d if every pattern of fewer than d erasures is recovered. It is enough
// to decide those at which no check can mend anything, since the checks turn any other into one
// such.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/digit_numbering.hpp>
#include <intcodes/detail/code/known_checks.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/erasures/decoder.hpp>
#include <intcodes/detail/families/matrix/runs.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A pattern is a lattice with a dimension for each digit, and a design has a digit for each check.
inline constexpr std::size_t max_matrix_rows = cube_filter::max_rank;
inline constexpr std::size_t max_matrix_length = 4096;

class matrix_codec final : public codec {
 public:
  static bool includes(std::string_view name) { return name == "matrix"; }

  /// Checks the shapes and the checks. That the matrix is one to one, and has given.distance, is
  /// for the caller to prove.
  explicit matrix_codec(matrix_facts given)
      : codec(word_functions_of<matrix_codec>, "matrix", given.moduli, size_of_box(given.limits)),
        facts_(checked(std::move(given))),
        numbering_(facts_.limits),
        runs_(runs_of(facts_, SIZE_MAX)),
        distance_(facts_.distance) {
    for (std::size_t k = 0; k < facts_.checks.size(); ++k) {
      const matrix_check& check = checks_.emplace_back(facts_, k);
      known_.list.push_back({check.members(), check.local()->designed_distance()});
      known_.sizes.push_back(check.local()->size());
    }
    known_.are_all = !checks_.empty();
  }

  [[nodiscard]] const matrix_facts& facts() const { return facts_; }
  [[nodiscard]] const digit_numbering& numbering() const { return numbering_; }
  [[nodiscard]] const std::vector<matrix_check>& checks() const { return checks_; }
  [[nodiscard]] const known_checks& known() const { return known_; }
  [[nodiscard]] const erasure_decoder& erasures() const { return erasures_; }

  void encode(limbs message, limb* word) const {
    const digit_list digits = numbering_.digits_of(natural(message));
    std::fill_n(word, moduli().limb_count(), 0);
    for (const matrix_run& run : runs_) {
      natural sum;
      for (std::size_t j = 0; j < digits.size(); ++j) sum += run.coefficients[j] * digits[j];
      run.map->reduce(sum, word + run.first_row);
    }
  }

  /// Symbol i for any digits, within their limits or not.
  [[nodiscard]] natural symbol(const std::vector<bigint>& digits, std::size_t i) const {
    bigint sum;
    for (std::size_t j = 0; j < digits.size(); ++j) sum += digits[j] * facts_.rows[j][i];
    return sum.mod(facts_.reduce[i]);
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    const decode_status failed = fill(word, erased, out);
    if (failed != failure_reason::error_detected || mode == decode_mode::detect_only) return failed;
    const std::size_t radius = hamming_radius(erased).value_or(0);
    if (radius == 0) return damaged(mode);
    const auto leads_home = [&](const limb* changed, const positions& gone) {
      return !fill(changed, gone, out) && confirm(word, erased, mode, out);
    };
    // 1. Each check corrects what it can, the strongest first. One that has the code's distance
    //    cannot fail within the radius.
    std::vector<limb> mended(word, word + moduli().limb_count());
    const bool is_final = strong_checks_cover_all();
    for (const std::size_t k : checks_by_distance()) {
      const bool strong = known_.list[k].distance >= designed_distance();
      if (is_final && !strong) break;
      if (checks_[k].decode(mended.data(), erased, decode_mode::hamming, mended.data()) && strong)
        return damaged(mode);
    }
    if (!checks_.empty() && leads_home(mended.data(), erased)) return std::nullopt;
    if (is_final) return damaged(mode);
    // 2. Each set that may be wrong is erased. All those patterns are within the distance.
    check_sets sets(moduli().all_but(erased), known_.list, failed_checks(word, erased));
    search_budget endless({.budget = UINT64_MAX});
    const auto is_wrong = [&](const positions& set) {
      return leads_home(word, united(erased, set));
    };
    for (std::size_t t = 1; t <= radius; ++t) {
      if (!sets.for_each(t, endless, is_wrong)) return std::nullopt;
    }
    return damaged(mode);
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    // Without checks, each try is a new pattern.
    const std::uint64_t s = facts_.rows.size();
    const std::uint64_t steps = steps_to_decode(*this) * (checks_.empty() ? 4 * s * s : 2 + s);
    nearest_search search(*this, word, erased, facts_.reduce, steps);
    return known_.find_nearest(
        *this, search, failed_checks(word, search.erased()), [](std::size_t) { return false; },
        /*corrects_at_once=*/strong_checks_cover_all(), out);
  }

  [[nodiscard]] std::size_t designed_distance() const {
    distance_found_([this] {
      search_budget budget({.budget = steps_for_distance});
      if (distance_ == 0) distance_ = prove_distance(SIZE_MAX, budget);
    });
    return distance_;
  }

  /// The largest distance up to `wanted` that the budget suffices to prove.
  [[nodiscard]] std::size_t prove_distance(std::size_t wanted, search_budget& budget) const {
    check_sets sets(moduli().all(), known_.list);
    const auto is_open = [&](const positions& set) {
      return is_too_light(set) || erasures_.decide(set, budget).determined != verdict::yes;
    };
    std::size_t d = 1;
    while (d < wanted && d <= length() && sets.for_each(d, budget, is_open)) ++d;
    return d;
  }

  [[nodiscard]] bool recovers(const positions& erased) const {
    const positions left = left_by_checks(erased);
    return left.empty() || (!is_too_light(left) && erasures_.recovers(left));
  }

  /// Whether the symbols that are left take fewer than K values.
  [[nodiscard]] bool is_too_light(const positions& erased) const {
    return facts_.reduce.weight(moduli().all_but(erased)) < size();
  }

  /// The erasures that are left once the checks have mended what they can. If a word is given, they
  /// do mend it, unless one finds an error: that gives nothing.
  [[nodiscard]] std::optional<positions> mend(positions erased, limb* word) const {
    for (std::size_t before = SIZE_MAX; erased.size() < before && !erased.empty();) {
      before = erased.size();
      for (const matrix_check& check : checks_) {
        positions rest = without(erased, check.members());
        if (rest.size() == erased.size() || !check.recovers(erased)) continue;
        if (word != nullptr && check.decode(word, erased, decode_mode::detect_only, word))
          return std::nullopt;
        erased = std::move(rest);
      }
    }
    return erased;
  }
  [[nodiscard]] positions left_by_checks(const positions& erased) const {
    return mend(erased, nullptr).value();
  }

  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const {
    positions digits;
    if (message) {
      digits = numbering_.describe(model, *message);
    } else {
      for (const natural& limit : facts_.limits)
        digits.push_back(model.add({.range = limit, .is_free = true, .restricts = true}));
      model.digits = digits;
      model.message_of = [this](const digit_list& given) { return numbering_.message_of(given); };
      model.numbering = &numbering_;
    }
    positions sources;
    for (const matrix_run& run : runs_) {
      linear_form form;
      for (std::size_t j = 0; j < digits.size(); ++j) {
        if (!run.coefficients[j].is_zero()) form.terms.push_back({digits[j], run.coefficients[j]});
      }
      const std::size_t value = run.members.size() == 1
                                    ? model.add_reduced(form, run.map->product())
                                    : model.add({.range = run.range, .form = form});
      sources.insert(sources.end(), run.members.size(), value);
    }
    return sources;
  }

 private:
  /// Under a second.
  static constexpr std::uint64_t steps_for_distance = 50'000'000;

  static matrix_facts checked(matrix_facts code) {
    const std::size_t n = code.moduli.size();
    if (n > max_matrix_length)
      reject({"there are ", n, " moduli; the limit is ", max_matrix_length});
    if (code.rows.empty() || code.rows.size() > max_matrix_rows)
      reject({"there are ", code.rows.size(), " rows; it needs from 1 to ", max_matrix_rows});
    if (code.checks.size() > max_matrix_rows)
      reject({"there are ", code.checks.size(), " checks; the limit is ", max_matrix_rows});
    require_length("limits", code.limits.size(), code.rows.size());
    require_length("reduce", code.reduce.size(), n);
    for (std::size_t i = 0; i < n; ++i) {
      if (code.reduce[i] > code.moduli[i])
        reject({"reduce[", i, "] = ", code.reduce[i], " exceeds its modulus, ", code.moduli[i]});
    }
    for (std::size_t j = 0; j < code.rows.size(); ++j) {
      require_length(sentence({"rows[", j, "]"}).c_str(), code.rows[j].size(), n);
      for (std::size_t i = 0; i < n; ++i) code.rows[j][i] = code.rows[j][i].mod(code.reduce[i]);
    }
    for (std::size_t k = 0; k < code.checks.size(); ++k) tidy_check(code.checks[k], k, n);
    return code;
  }

  /// Decodes a word that has erasures only, and gives error_detected for any other.
  decode_status fill(const limb* word, const positions& erased, decoding& out) const {
    std::vector<limb> mended(word, word + moduli().limb_count());
    const std::optional<positions> left = mend(erased, mended.data());
    if (!left) return failure_reason::error_detected;
    return erasures_.decode(mended.data(), *left, is_too_light(*left), decode_mode::detect_only,
                            out);
  }

  [[nodiscard]] positions failed_checks(const limb* word, const positions& erased) const {
    return filtered(position_range(0, checks_.size()), [&](std::size_t k) {
      return checks_[k].decode(word, erased, decode_mode::detect_only, nullptr) ==
             failure_reason::error_detected;
    });
  }

  /// Whether each position is in a check that has the code's distance. Then errors need no search.
  [[nodiscard]] bool strong_checks_cover_all() const {
    positions open = moduli().all();
    for (const parity_check& check : known_.list) {
      if (check.distance >= designed_distance()) open = without(std::move(open), check.members);
    }
    return open.empty();
  }

  [[nodiscard]] positions checks_by_distance() const {
    return ordered(position_range(0, checks_.size()), [&](std::size_t a, std::size_t b) {
      return known_.list[b].distance <=> known_.list[a].distance;
    });
  }

  matrix_facts facts_;
  digit_numbering numbering_;
  std::vector<matrix_run> runs_;
  std::vector<matrix_check> checks_;
  known_checks known_;
  erasure_decoder erasures_{*this, describe_as<matrix_codec>};
  mutable once distance_found_;
  mutable std::size_t distance_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
