// The questions that analysis and repair put to a code.
//
// A code's `codec` encodes and decodes, and never changes. Its `structure` says
// which symbols determine which, how far apart its words are, and how to rebuild lost symbols. A
// structure is made for one request of the user, spends that request's budget, and may remember
// what it has found. Each family of codes brings its own subclass.
//
// Symbols at a set S of positions *determine* those at T if any two codewords that agree on S also
// agree on T. Such an S is a *helper set* of T. If T is the whole word, S is an *information set*.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <utility>

#include <intcodes/detail/algebra/budget.hpp>
#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/repair_goal.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The weight of a set of positions (the product of its moduli), or its number of members.
inline natural cost_of(const alphabet& moduli, const positions& set, measure by) {
  return by == measure::weight ? moduli.weight(set) : natural(set.size());
}

inline void require_two_words(const natural& size) {
  if (size < 2) reject({"size = ", size, "; a distance needs at least two codewords"});
}

/// Every answer is proven. Where the budget did not suffice, it is an interval or `unknown`. Sets
/// of positions are sorted. A family's subclass may assume that its code has at least two words,
/// since `analyse` deals with the others.
class structure {
 public:
  structure(code_handle code, search_budget& budget) : code_(std::move(code)), budget_(&budget) {}
  structure(const structure&) = delete;
  structure& operator=(const structure&) = delete;
  virtual ~structure() = default;

  /// The codec. A subclass names the type that it knows it to have.
  template <class Codec = codec>
  [[nodiscard]] const Codec& code() const {
    return static_cast<const Codec&>(*code_.code);
  }
  [[nodiscard]] const alphabet& moduli() const { return code_->moduli(); }
  [[nodiscard]] search_budget& budget() const { return *budget_; }

  /// Whether `known` determines `targets`. The two may overlap. A "no" comes with two messages that
  /// show it, and a "yes" with a route. Searches ask this many times.
  virtual finding determines(const positions& known, const positions& targets) = 0;

  /// Whether it is proven in some other way that `known` does not determine `targets`, such as by
  /// counting. It owes no pair of messages, and may be slow.
  virtual bool rules_out(const positions& /*known*/, const positions& /*targets*/) { return false; }

  /// The best answer of the two above, for a caller who needs no pair of messages.
  verdict decide(const positions& known, const positions& targets) {
    // Symbols that weigh less than K take fewer than K values, so two words share them.
    if (united(known, targets).size() == moduli().size() && moduli().weight(known) < code().size())
      return verdict::no;
    const verdict found = determines(known, targets).determined;
    return found == verdict::unknown && rules_out(known, targets) ? verdict::no : found;
  }

  /// Whether the positions that are not erased determine the message.
  virtual verdict recovers(const positions& erased) {
    return decide(moduli().all_but(erased), erased);
  }

  /// The same, and a "no" comes with two messages that the erasures confuse. That may take longer.
  virtual finding find_confusion(const positions& erased) {
    return determines(moduli().all_but(erased), erased);
  }

  /// The least cost of the positions at which two codewords differ.
  virtual distance_bounds distance(measure by) = 0;

  /// All distances, if the family has a way to count them without listing its words. Call
  /// count_pairs rather than this.
  virtual std::optional<distance_counts> count_by_shortcut() { return std::nullopt; }

  /// The lightest subset of `allowed` that determines `targets`. The two are disjoint, unless
  /// `targets` is the whole word, which asks for an information set.
  virtual routed_helpers helpers(const positions& targets, const positions& allowed) = 0;

  /// The lightest helpers of one position among all the others. A subclass overrides it to share
  /// work between positions.
  virtual helper_bounds helpers_of(std::size_t i) { return helpers({i}, moduli().all_but({i})); }

  /// The reads that meet a goal with costs or checks, for the least cost.
  virtual chosen_reads cheapest(const repair_goal& goal) = 0;

  /// The locality of position i: log(the weight of its lightest helpers) / log(its modulus).
  locality_bounds locality_of(std::size_t i) {
    const helper_bounds found = helpers_of(i);
    return {found.exists, i, {found.set.lower, moduli()[i]}, {found.set.weight, moduli()[i]}};
  }

  /// The largest locality of a position.
  virtual locality_bounds locality() {
    locality_bounds worst;
    for (std::size_t i = 0; i < moduli().size() && worst.exists != verdict::no; ++i)
      worst.raise(locality_of(i));
    return worst;
  }

  /// The positions at which the codewords of two messages differ.
  [[nodiscard]] positions support(const message_pair& pair) const {
    return moduli().differences(code_->codeword(pair.first).data(),
                                code_->codeword(pair.second).data());
  }

 protected:
  /// A route of one leg, which is this whole code.
  [[nodiscard]] INTCODES_NOINLINE repair_route route_by(repair_way way, const positions& reads,
                                                        const positions& targets) const {
    repair_route route;
    route.push_back({way, code_, reads, without(targets, reads)});
    return route;
  }

 private:
  code_handle code_;
  search_budget* budget_;
};

/// A code of one word, whatever its family. Each symbol is a constant, and so needs no helpers.
class one_word_structure final : public structure {
 public:
  using structure::structure;

  finding determines(const positions& /*known*/, const positions& targets) override {
    return {verdict::yes, {}, constants(targets)};
  }
  distance_bounds distance(measure /*by*/) override {
    require_two_words(code().size());  // throws
    return {};
  }
  routed_helpers helpers(const positions& targets, const positions& /*allowed*/) override {
    return {helper_bounds::none_needed(), constants(targets)};
  }
  helper_bounds helpers_of(std::size_t /*i*/) override { return helper_bounds::none_needed(); }
  chosen_reads cheapest(const repair_goal& goal) override {
    return {verdict::yes, {}, true, constants(goal.targets)};
  }

 private:
  [[nodiscard]] repair_route constants(const positions& targets) const {
    return route_by(repair_way::constant, {}, targets);
  }
};

/// A new structure for a code. It borrows the budget.
inline std::unique_ptr<structure> analyse(const code_handle& code, search_budget& budget) {
  if (code->size() == 1) return std::unique_ptr<structure>(new one_word_structure(code, budget));
  return code.jobs->make_structure(code, budget);
}

/// The structures of the parts of a composite code, each made when it is first asked for. Parts
/// that share a codec, such as the factors of a power, share a structure.
class structure_cache {
 public:
  INTCODES_NOINLINE structure& of(const code_handle& part, search_budget& budget) {
    std::unique_ptr<structure>& made = made_[part.code.get()];
    if (!made) made = analyse(part, budget);
    return *made;
  }

 private:
  std::map<const codec*, std::unique_ptr<structure>> made_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
