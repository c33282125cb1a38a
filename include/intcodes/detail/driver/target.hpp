// What a computation is to find, without the user's integer type. Each public goal becomes a
// `target`: a single number is a vector of one entry, and an integer has the denominator 1.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include <intcodes/detail/driver/candidate.hpp>
#include <intcodes/detail/families/cr/special_decoders.hpp>

namespace intcodes::detail {

/// The entries that were worked on, over all attempts. Tests hold the driver's cost to these
/// counts.
struct decoding_work {
  std::size_t full_decodes = 0;   // one at a time, with correction of errors
  std::size_t clean_entries = 0;  // in batches, with no error to correct
  std::size_t rows_lifted = 0;    // in those batches: each try of an entry, times the rows it used
};

/// Which entries a reply has.
enum class layout {
  fixed,       // all, and the goal says how many that is
  any_length,  // the first few; the rest are 0
  sparse,      // those whose keys it lists; the rest are 0
};

struct target {
  std::size_t width;                      // the number of entries, or the most in a reply
  bool fractions;                         // whether a denominator may exceed 1
  std::optional<rational_bounds> bounds;  // on each entry, if the user knows any

  // These two are those of the public goals. The first serves only where there are no bounds.
  std::size_t max_bits = 0;
  std::function<bool(candidate)> check{};

  decoding_work* work = nullptr;  // if set, the work is added to it
  layout form = layout::fixed;

  /// Whether replies and candidates list only the entries that are not 0, with their keys.
  [[nodiscard]] bool is_keyed() const { return form != layout::fixed; }

  /// Whether the entry is beyond the bounds.
  [[nodiscard]] bool rules_out(const candidate::entry& x) const {
    return bounds && (std::is_gt(compare(x.numerator, bounds->numerator)) ||
                      std::is_gt(compare(x.denominator, bounds->denominator)));
  }
};

}  // namespace intcodes::detail
