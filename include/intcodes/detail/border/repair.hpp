// Running a repair plan on the user's symbols.
#pragma once

#include <intcodes/detail/border/symbols.hpp>
#include <intcodes/detail/code/plan.hpp>

namespace intcodes::detail {

/// Repairs `count` columns, and returns those whose reads fit no codeword.
template <integer Symbol>
column_mask run_plan(const plan_state& plan, Symbol* symbols, std::size_t stride,
                     std::size_t count) {
  tile out(plan.outputs.height());
  column_mask bad = 0;
  std::size_t written = 0;
  for (std::size_t s = 0; s < plan.steps.size(); ++s) {
    const repair_step& step = plan.steps[s];
    const alphabet& moduli = plan.inputs[s];
    tile in(moduli.height());
    for (std::size_t k = 0; k < step.reads.size(); ++k) {
      read_row(moduli.modulus(k), symbols + step.reads[k] * stride, in.all().from(moduli.offset(k)),
               count, stray::is_wrong);
    }
    bad |= step.run(in.all(), out.all().from(plan.outputs.offset(written)), count);
    written += step.writes.size();
  }
  for (std::size_t k = 0; k < plan.writes.size(); ++k) {
    const std::size_t width = plan.outputs.width(k);
    const limb* from = out[plan.outputs.offset(k)];
    Symbol* to = symbols + plan.writes[k] * stride;
    if (bad == 0) write_row({from, tile_width}, width, to, count);
    for (std::size_t c = 0; bad != 0 && c < count; ++c) {
      if (!has_column(bad, c)) write_row({from + c, tile_width}, width, to + c, 1);
    }
  }
  return bad;
}

}  // namespace intcodes::detail
