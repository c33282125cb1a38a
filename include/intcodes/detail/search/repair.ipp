// Makes a repair plan: finds the lightest or cheapest symbols that determine the lost ones, and
// builds a step for each leg of the route that came with them. No symbol is needed for that;
// border/repair.hpp runs the plan.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

#include <intcodes/detail/code/repair_step.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Why no reads were found. `exists` is "no" or "unknown".
inline failure no_repair(verdict exists, const structure& code, std::size_t checks) {
  if (exists == verdict::no && checks != 0) {
    return {failure_reason::too_many_erasures,
            sentence({"too few symbols are left to repair the lost ones and to notice ", checks,
                      checks == 1 ? " wrong read" : " wrong reads"})};
  }
  if (exists == verdict::no) {
    return {failure_reason::too_many_erasures,
            "the symbols that are left do not determine the lost ones"};
  }
  if (code.budget().fell_short())
    return {failure_reason::unfinished, "no repair was found within the search budget"};
  return {failure_reason::out_of_reach,
          "the symbols that are left may suffice, but the search for a repair is too large"};
}

/// The costs of a policy, checked. Without any, a read costs its bits, in units of 2^-16.
inline std::vector<std::uint64_t> costs_of(const repair_policy& policy, const alphabet& moduli) {
  std::optional<std::vector<std::uint64_t>> costs = policy.costs(moduli.size());
  if (!costs) {
    costs.emplace();
    for (std::size_t i = 0; i < moduli.size(); ++i)
      costs->push_back(log2_fixed(moduli[i], 16).low());
    return *costs;
  }
  require_length("costs", costs->size(), moduli.size());
  for (std::size_t i = 0; i < costs->size(); ++i) {
    if ((*costs)[i] > repair_policy::max_cost) {
      reject({"costs[", i, "] = ", natural((*costs)[i]), " is above the limit, ",
              natural(repair_policy::max_cost)});
    }
  }
  return *costs;
}

/// The reads for a policy. Their lower bound equals their weight if they are proven to be the best.
inline routed_helpers choose_reads(structure& code, const positions& targets,
                                   const positions& allowed, const repair_policy& policy) {
  const bool by_bits = !policy.costs(code.moduli().size());
  if (by_bits && policy.checks() == 0)
    return targets.empty() ? routed_helpers{helper_bounds::none_needed()}
                           : code.helpers(targets, allowed);
  const repair_goal goal{targets, allowed, costs_of(policy, code.moduli()),
                         std::min(policy.checks(), code.moduli().size())};
  if (targets.empty()) return {helper_bounds::none_needed()};
  const chosen_reads chosen = code.cheapest(goal);
  const natural weight = code.moduli().weight(chosen.reads);
  // Rounded bits prove nothing about the weight.
  return {{chosen.exists, {chosen.reads, weight, chosen.is_cheapest && !by_bits ? weight : 0}},
          chosen.route};
}

INTCODES_ENTRY result<std::shared_ptr<const plan_state>> make_plan(const code_handle& handle,
                                                                   const positions& lost,
                                                                   const positions& unavailable,
                                                                   const repair_policy& policy,
                                                                   const search_options& options) {
  analysis_run analysis(handle, options);
  structure& code = *analysis;
  const alphabet& moduli = code.moduli();
  const positions targets = moduli.checked("lost", lost);
  const positions gone = united(moduli.checked("unavailable", unavailable), targets);
  const routed_helpers found = choose_reads(code, targets, moduli.all_but(gone), policy);
  if (found.exists != verdict::yes) return no_repair(found.exists, code, policy.checks());

  plan_state plan{moduli.size(), targets, found.set, {}};
  for (const repair_leg& leg : found.route) {
    const repair_step& step = plan.steps.emplace_back(step_for(leg));
    plan.inputs.push_back(moduli.select(step.reads));
    plan.outputs.append(moduli.select(step.writes));
    append_shifted(plan.writes, step.writes, 0);
  }
  assert(sorted(plan.writes) == targets);
  return share<const plan_state>(std::move(plan));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
