// Defines the entry points of repair.hpp.
#pragma once

#include <utility>

#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/search/inquiry.hpp>
#include <intcodes/detail/search/repair.hpp>

namespace intcodes::detail {

INTCODES_ENTRY result<std::shared_ptr<const plan_state>> make_plan(const code_handle& handle,
                                                                   const positions& lost,
                                                                   const positions& unavailable,
                                                                   const search_options& options) {
  inquiry analysis(handle, options);
  structure& code = *analysis;
  const alphabet& moduli = code.moduli();
  const positions targets = moduli.checked("lost", lost);
  const positions gone = united(moduli.checked("unavailable", unavailable), targets);
  helper_bounds found{verdict::yes, {{}, 1, 1}};
  if (!targets.empty()) found = code.helpers(targets, without(moduli.all(), gone));
  if (found.exists == verdict::no) {
    return failure{failure_reason::too_many_erasures,
                   "the symbols that are left do not determine the lost ones"};
  }
  if (found.exists == verdict::unknown) {
    if (code.budget().left() == 0 || codebook::can_hold(code.code()))
      return failure{failure_reason::unfinished, "no repair was found within the search budget"};
    return failure{failure_reason::out_of_reach,
                   "the symbols that are left may determine the lost ones, but no decoder covers "
                   "them, and the code is too large to enumerate"};
  }
  plan_state plan{moduli.size(), targets, found.set, {}};
  if (!targets.empty()) plan.steps = code.steps(found.set.members, targets);
  for (const repair_step& step : plan.steps) {
    plan.inputs.push_back(moduli.select(step.reads));
    plan.outputs.append(moduli.select(step.writes));
    append_shifted(plan.writes, step.writes, 0);
  }
  return share<const plan_state>(std::move(plan));
}

}  // namespace intcodes::detail
