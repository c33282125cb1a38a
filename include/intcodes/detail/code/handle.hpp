// How the engine holds a code, whatever its family.
//
// A code has several jobs, and they are bound apart, so that a program compiles only those that it
// names. The `codec` does single words. A `code_jobs` names the functions for the others: batches,
// the erasure model, and analysis. Repair needs nothing of its own from a family: it follows the
// routes that the analysis finds, with the tiles of the batches.
#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>

#include <intcodes/detail/code/codec.hpp>

namespace intcodes::detail {

/// The most positions in a code that is put together from others. Nesting multiplies lengths, so
/// without a limit a short description could ask for any amount of memory.
inline constexpr std::size_t max_composite_length = std::size_t{1} << 22;

/// Finds the messages of the first `count` words of a tile, and returns the columns that it cannot
/// vouch for; their messages may hold anything. `filled` is shaped like the words. It gets the
/// right symbols at the positions that were asked for when the reader was made, and may be
/// overwritten at others. If none were asked for, it may be null.
using tile_reader =
    std::function<column_mask(const_rows words, rows messages, rows filled, std::size_t count)>;

class search_budget;
class structure;
class word_model;
struct code_handle;

/// Adds a code's formulas to a model, for the complete erasure decoder. Returns, for each position,
/// the value of which its symbol is a residue; nothing if there are no such formulas.
///
/// If `message` is given, that value of the model holds the message, as it does for the inner code
/// of a concatenation. Otherwise the model is empty, and the code also sets its digits.
using describer = std::optional<positions> (*)(const codec& code, word_model& model,
                                               std::optional<std::size_t> message);

/// The describer that calls Codec::describe. A codec without that member has no formulas.
template <std::derived_from<codec> Codec>
std::optional<positions> describe_as(const codec& code, word_model& model,
                                     std::optional<std::size_t> message) {
  if constexpr (requires { &Codec::describe; }) {
    return static_cast<const Codec&>(code).describe(model, message);
  } else {
    return std::nullopt;
  }
}

/// There is one for each family; see jobs.hpp.
struct code_jobs {
  const tile_codec& (*tiles)(const codec&);
  describer describe;
  /// Call `analyse` rather than this.
  std::unique_ptr<structure> (*make_structure)(const code_handle&, search_budget&);
};

/// A code with all its jobs. It is cheap to copy, and is used as a pointer to the codec.
struct code_handle {
  shared_codec code;
  const code_jobs* jobs;

  const codec* operator->() const { return code.get(); }
  /// They live as long as the codec does.
  [[nodiscard]] const tile_codec& tiles() const { return jobs->tiles(*code); }
  std::optional<positions> describe(word_model& model, std::optional<std::size_t> message) const {
    return jobs->describe(*code, model, message);
  }
};

}  // namespace intcodes::detail
