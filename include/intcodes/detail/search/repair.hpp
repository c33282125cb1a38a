// Making repair plans.
#pragma once

#include <memory>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/plan.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

INTCODES_ENTRY result<std::shared_ptr<const plan_state>> make_plan(const code_handle& handle,
                                                                   const positions& lost,
                                                                   const positions& unavailable,
                                                                   const search_options& options);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/search/repair.ipp>
#endif
