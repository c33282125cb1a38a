// A repair plan, as plain data.
#pragma once

#include <functional>
#include <vector>

#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {

/// Computes the symbols at `writes` from those at `reads`. `run` gets just those symbols, packed,
/// for `count` words, and returns the columns that belong to no codeword. It owns all it needs.
struct repair_step {
  positions reads;
  positions writes;
  std::function<column_mask(const_rows in, rows out, std::size_t count)> run;
};

using repair_steps = std::vector<repair_step>;

struct plan_state {
  std::size_t length;
  positions lost;
  weighed_set reads;
  repair_steps steps;
  std::vector<alphabet> inputs{};  // the moduli that each step reads
  alphabet outputs{};              // those of all writes, step after step
  positions writes{};
};

}  // namespace intcodes::detail
