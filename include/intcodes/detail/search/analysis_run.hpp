// The state of one request to analyse a code: its budget, and the structure that spends it.
#pragma once

#include <memory>

#include <intcodes/detail/code/structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// It is used as a pointer to the structure.
class analysis_run {
 public:
  analysis_run(const code_handle& code, const search_options& options)
      : budget_(options), structure_(analyse(code, budget_)) {}
  // The structure points to the budget.
  analysis_run(const analysis_run&) = delete;
  analysis_run& operator=(const analysis_run&) = delete;

  structure* operator->() { return structure_.get(); }
  structure& operator*() { return *structure_; }

 private:
  search_budget budget_;
  std::unique_ptr<structure> structure_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
