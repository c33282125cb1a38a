// Repair plans: which symbols to fetch, and how to rebuild the lost ones from them.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <intcodes/detail/border/codes.hpp>

namespace intcodes {
namespace detail {

struct plan_state {
  std::size_t length;
  positions lost;
  weighed_set reads;
  repair_steps steps;
  std::vector<alphabet> inputs{};  // the moduli that each step reads
  alphabet outputs{};              // those of all writes, step after step
  positions writes{};
};

inline result<std::shared_ptr<const plan_state>> make_plan(structure& code, const positions& lost,
                                                           const positions& unavailable) {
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
  return std::make_shared<const plan_state>(std::move(plan));
}

}  // namespace detail

/// How to rebuild some symbols of any codeword. It is cheap to copy, safe to share between threads,
/// and stays valid when its code goes away.
template <integer Symbol>
class repair_plan {
 public:
  // No move operations: a plan that was moved from stays whole.
  repair_plan(const repair_plan&) = default;
  repair_plan& operator=(const repair_plan&) = default;
  ~repair_plan() = default;

  /// The positions to fetch, and those that will be written.
  [[nodiscard]] const positions& reads() const { return state_->reads.members; }
  [[nodiscard]] const positions& lost() const { return state_->lost; }
  /// log2 of the weight of reads().
  [[nodiscard]] double bits_read() const { return detail::log2_estimate(state_->reads.weight); }
  /// Whether it is proven that no lighter reads exist.
  [[nodiscard]] bool is_lightest() const { return state_->reads.lower == state_->reads.weight; }

  /// Writes the lost symbols of a whole word, and touches no other position but reads(). The cost
  /// depends on those alone. The reads are trusted: a wrong one shows only if no codeword has them
  /// all, and then this throws std::domain_error and writes nothing.
  void apply(std::span<Symbol> word) const {
    detail::require_length("the word", word.size(), state_->length);
    if (run(word.data(), 1, 1) != 0) {
      throw std::domain_error("the symbols read for the repair fit no codeword; one is wrong");
    }
  }

  /// The same on a batch, laid out as for encode_batch. Returns the indices of the words whose
  /// reads fit no codeword; those are left as they were.
  [[nodiscard]] std::vector<std::size_t> apply_batch(std::span<Symbol> symbols) const {
    const std::size_t total = symbols.size() / state_->length;
    if (symbols.size() % state_->length != 0) {
      detail::reject({"the batch has ", symbols.size(),
                      " symbols, which is no multiple of the length ", state_->length});
    }
    std::vector<std::size_t> failed;
    detail::for_each_tile(total, {}, [&](std::size_t, std::size_t first, std::size_t count) {
      for (auto bad = run(&symbols[first], total, count); bad != 0; bad &= bad - 1) {
        failed.push_back(first + static_cast<std::size_t>(std::countr_zero(bad)));
      }
    });
    return failed;
  }

 private:
  friend struct detail::access;
  explicit repair_plan(std::shared_ptr<const detail::plan_state> state)
      : state_(std::move(state)) {}

  detail::column_mask run(Symbol* symbols, std::size_t stride, std::size_t count) const {
    using namespace detail;
    const plan_state& plan = *state_;
    tile out(plan.outputs.height());
    column_mask bad = 0;
    std::size_t written = 0;
    for (std::size_t s = 0; s < plan.steps.size(); ++s) {
      const repair_step& step = plan.steps[s];
      const alphabet& moduli = plan.inputs[s];
      tile in(moduli.height());
      for (std::size_t k = 0; k < step.reads.size(); ++k) {
        read_row(moduli.modulus(k), symbols + step.reads[k] * stride,
                 in.all().from(moduli.offset(k)), count, stray::is_wrong);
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

  std::shared_ptr<const detail::plan_state> state_;
};

/// Plans to rebuild the `lost` symbols from the lightest set that avoids `unavailable`: a local one
/// where the code has it and that is lighter, and a global one otherwise. No symbol is needed yet.
/// If the budget (a fraction of a second by default) ends first, the plan is right but perhaps not
/// the lightest.
template <integer_code Code>
result<repair_plan<detail::symbol_of<Code>>> plan_repair(const Code& code, const positions& lost,
                                                         const positions& unavailable = {},
                                                         const search_options& options = {
                                                             .budget = 30'000'000}) {
  detail::inquiry analysis(code, options);
  const auto plan = detail::make_plan(*analysis, lost, unavailable);
  if (!plan) return plan.error();
  return detail::access::make<repair_plan<detail::symbol_of<Code>>>(*plan);
}

}  // namespace intcodes
