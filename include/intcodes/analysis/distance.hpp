// The minimum distance of a code, and the distribution of its distances.
#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include <intcodes/analysis/measures.hpp>

namespace intcodes {

/// Two different messages, and their codewords.
template <integer Int, integer Symbol>
struct codeword_pair {
  std::array<Int, 2> messages;
  std::array<std::vector<Symbol>, 2> codewords;
};

/// A minimum distance. The codewords of the witness are exactly `upper` apart.
template <class Distance, integer Int, integer Symbol>
struct distance_result : interval<Distance> {
  codeword_pair<Int, Symbol> witness;
};

/// How many unordered pairs of codewords lie at one weighted and one Hamming distance.
template <integer Int>
struct distance_class {
  Int weighted;
  std::size_t hamming;
  std::uint64_t pairs;
};

namespace detail {

inline void require_two_words(const natural& size) {
  if (size < 2) reject({"size = ", size, "; a distance needs at least two codewords"});
}

template <integer_code Code>
codeword_pair<int_of<Code>, symbol_of<Code>> to_witness(const codec& code,
                                                        const message_pair& pair) {
  const auto word = [&](const natural& m) {
    return to_symbols<symbol_of<Code>>(code.moduli(), code.codeword(m).data());
  };
  return {{to_integer<int_of<Code>>(pair.first), to_integer<int_of<Code>>(pair.second)},
          {word(pair.first), word(pair.second)}};
}

template <integer Distance, integer_code Code>
distance_result<Distance, int_of<Code>, symbol_of<Code>> find_distance(
    const Code& code, measure by, const search_options& options) {
  inquiry analysis(code, options);
  require_two_words(analysis->code().size());
  const distance_bounds found = analysis->distance(by);
  return {{to_integer<Distance>(found.lower), to_integer<Distance>(found.upper)},
          to_witness<Code>(analysis->code(), found.witness)};
}

}  // namespace detail

/// D, the least weight of the positions at which two codewords differ. Needs K >= 2.
///
/// For CR codes and their products this is a subset-product problem: instant when sorted prefixes
/// settle it, and O(2^(n/2)) for up to 42 arbitrary moduli. Other codes are enumerated if the
/// budget allows, in O(min(K^2, 2^n K) n). What cannot be settled is returned as a proven interval.
template <integer_code Code>
[[nodiscard]] distance_result<detail::int_of<Code>, detail::int_of<Code>, detail::symbol_of<Code>>
minimum_distance(const Code& code, const search_options& options = {}) {
  return detail::find_distance<detail::int_of<Code>>(code, detail::measure::weight, options);
}

/// d, the least number of such positions. For CR codes and their products it needs no search.
template <integer_code Code>
[[nodiscard]] distance_result<std::size_t, detail::int_of<Code>, detail::symbol_of<Code>>
minimum_hamming_distance(const Code& code, const search_options& options = {}) {
  return detail::find_distance<std::size_t>(code, detail::measure::count, options);
}

/// log D / log N, at the cost of minimum_distance.
template <integer_code Code>
[[nodiscard]] interval<double> relative_distance(const Code& code,
                                                 const search_options& options = {}) {
  const auto distance = minimum_distance(code, options);
  const double total = bits(amplitude(code));
  return {bits(distance.lower) / total, bits(distance.upper) / total};
}

/// All distances between codewords, in increasing order. O(K^2 n); fails at once if the budget is
/// too small for that.
template <integer_code Code>
result<std::vector<distance_class<detail::int_of<Code>>>> distance_distribution(
    const Code& code, const search_options& options = {}) {
  using namespace detail;
  using Int = int_of<Code>;
  const failure unfinished{failure_reason::unfinished,
                           "the code has too many pairs of words for the search budget"};
  const code_handle handle = borrow(code);
  const alphabet& moduli = handle->moduli();
  search budget(options);
  const std::uint64_t pair_cost = 10 + moduli.size();
  const auto words = static_cast<double>(handle->size().low());
  if (!codebook::can_hold(*handle.code) ||
      !budget.affords(words * words / 2 * static_cast<double>(pair_cost)))
    return unfinished;
  codebook book(moduli.height());
  book.extend(*handle.code, handle->size().low());

  std::map<std::pair<Int, std::size_t>, std::uint64_t> classes;
  std::map<positions, std::uint64_t> supports;  // spares most pairs the product of their moduli
  for (std::size_t b = 1; b < book.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) ++supports[moduli.differences(book[a], book[b])];
    if (!budget.spend(b * pair_cost) || classes.size() > 2'000'000) return unfinished;
    if (supports.size() < 100'000 && b + 1 < book.size()) continue;
    for (const auto& [set, pairs] : supports)
      classes[{to_integer<Int>(moduli.weight(set)), set.size()}] += pairs;
    budget.spend(supports.size() * 10 * pair_cost);
    supports.clear();
  }
  std::vector<distance_class<Int>> list;
  list.reserve(classes.size());
  for (const auto& [key, pairs] : classes) list.push_back({key.first, key.second, pairs});
  return list;
}

}  // namespace intcodes
