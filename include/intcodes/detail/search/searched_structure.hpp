// Answers questions about a code by search, for families that know only part of their structure.
//
// Each question goes first to the *hooks*, virtual functions through which a family says what it
// can prove. What they leave open is looked up in the *book*: a list of all the codewords, if the
// budget allows for one, and otherwise of the first few. A sample can show that some symbols do not
// determine others, but never that they do.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codebook.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/search/cheapest_reads.hpp>
#include <intcodes/detail/search/distance_search.hpp>
#include <intcodes/detail/search/hitting_set.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class searched_structure : public structure {
 public:
  using structure::structure;

  finding determines(const positions& known, const positions& targets) override {
    const positions open = without(targets, known);
    if (open.empty()) return {verdict::yes};
    if (auto route = proves(known, open)) return {verdict::yes, {}, std::move(*route)};
    if (auto pair = refutes(known, open)) return {verdict::no, std::move(*pair)};
    return scan(known, open);
  }

  /// It is remembered, since a composite code asks its parts several times at each level.
  distance_bounds distance(measure by) override {
    std::optional<distance_bounds>& known = by == measure::weight ? by_weight_ : by_count_;
    if (!known) known = search_distance(by);
    return *known;
  }

  /// Finds some helper set first, so that there is an answer if the budget ends. Then improves it.
  routed_helpers helpers(const positions& targets, const positions& allowed) override {
    std::optional<routed_reads> first = suggest(targets, allowed);
    if (!first) {
      if (rules_out(allowed, targets)) return {{verdict::no}};
      finding all = determines(allowed, targets);
      if (all.determined != verdict::yes) return {{all.determined}};
      first = pruned({allowed, std::move(all.route)},
                     [&](const positions& fewer) { return determines(fewer, targets); });
    }
    routed_helpers best{
        {verdict::yes, {first->reads, moduli().weight(first->reads), helper_floor(targets)}},
        std::move(first->route)};
    lighten(best, targets, allowed);
    return best;
  }

  chosen_reads cheapest(const repair_goal& goal) override { return cheapest_from(goal, {}); }

 protected:
  /// Whether all the allowed reads together meet the goal.
  verdict can_meet(const repair_goal& goal) {
    return passes_without_any(moduli(), goal.allowed, goal.checks, budget(),
                              [&](const positions& rest) { return decide(rest, goal.targets); });
  }

  /// Tries any set of reads, for one that is cheaper than `seed`.
  ///
  /// With c checks, let the reads determine the targets without any c of them, and let the route
  /// find a codeword that has all the reads. If at most c are wrong, that codeword has the right
  /// ones among them, and so the right targets.
  chosen_reads cheapest_from(const repair_goal& goal, const chosen_reads& seed) {
    const auto meets = [&](const positions& reads) -> finding {
      if (goal.checks == 0) return determines(reads, goal.targets);
      const verdict answer = passes_without_any(
          moduli(), reads, goal.checks, budget(),
          [&](const positions& rest) { return determines(rest, goal.targets).determined; });
      if (answer != verdict::yes) return {answer};
      std::optional<repair_route> route = comparing_route(reads, goal.targets);
      return route ? finding{verdict::yes, {}, std::move(*route)} : finding{};
    };
    return cheapest_search(moduli(), goal, helper_floor(goal.targets), budget(), meets).run(seed);
  }

  /// A route that finds a codeword with all these reads, or refuses them. They determine the
  /// targets.
  virtual std::optional<repair_route> comparing_route(const positions& reads,
                                                      const positions& targets) {
    book();
    if (!has_every_word()) return std::nullopt;
    return by_book(reads, targets);
  }

  // The hooks. Each must be quick, may know nothing, and must never claim what is not proven.

  /// How `known` gives `targets`, which lie outside it.
  virtual std::optional<repair_route> proves(const positions& /*known*/,
                                             const positions& /*targets*/) {
    return std::nullopt;
  }
  /// Two messages whose words agree on `known` and differ within `targets`. It is asked only after
  /// `proves` has found nothing.
  virtual std::optional<message_pair> refutes(const positions& /*known*/,
                                              const positions& /*targets*/) {
    return std::nullopt;
  }
  /// A subset of `allowed` that is proven to determine `targets`.
  virtual std::optional<routed_reads> suggest(const positions& /*targets*/,
                                              const positions& /*allowed*/) {
    return std::nullopt;
  }
  /// A lower bound on the weight of any set outside `targets` that determines them.
  virtual natural helper_floor(const positions& /*targets*/) { return 1; }
  /// Messages whose codewords are likely to be close.
  virtual std::vector<message_pair> close_pairs() { return {}; }
  /// A lower bound on the Hamming distance.
  virtual std::size_t count_floor() { return 1; }
  /// A lower bound on the weighted distance.
  virtual natural weight_floor() { return moduli().weight(moduli().lightest(count_floor())); }
  /// False if `proves` and `refutes` settle every question, so that no book is needed.
  [[nodiscard]] virtual bool enumerates() const { return true; }
  /// The steps of the budget that encoding a word takes.
  [[nodiscard]] virtual std::uint64_t encoding_cost() const {
    return 10 + 2 * moduli().limb_count();
  }

  /// Lists every word if that takes at most half of the budget, and otherwise a sample.
  virtual std::shared_ptr<const codebook> make_book() {
    constexpr std::size_t words_between_checks = 4096;  // of the budget and the stop token
    constexpr std::size_t sample_words = 4096;
    constexpr std::size_t sample_limbs = std::size_t{1} << 18;  // 2 MiB, so long words get fewer
    const std::size_t height = moduli().limb_count();
    const std::uint64_t word_cost = encoding_cost();
    const bool whole = codebook::can_hold(code()) &&
                       budget().affords(2.0 * static_cast<double>(code().size().low() * word_cost));
    const natural sample = std::clamp<std::size_t>(sample_limbs / height, 2, sample_words);
    const std::size_t count = (whole ? code().size() : std::min(code().size(), sample)).to_size();
    codebook made(height);
    made.reserve(count);
    for (bool allowed = true; allowed && made.size() < count;) {
      // Two words are listed even with no budget.
      const auto more = static_cast<std::size_t>(std::min<std::uint64_t>(
          {words_between_checks, count - made.size(), budget().left() / word_cost + 2}));
      made.extend(code(), made.size() + more);
      allowed = budget().spend(more * word_cost);
    }
    return share<const codebook>(std::move(made));
  }

  /// Runs a search that the book could stand in for. In a small code, it is cut short once it has
  /// taken a few milliseconds, and as long as listing all the words would.
  finding unless_listing_is_quicker(function_ref<finding(search_budget&)> search) {
    constexpr std::uint64_t least_steps = 300'000;
    const natural listing = std::max(code().size() * encoding_cost(), natural(least_steps));
    if (listing * 4 >= budget().left()) return search(budget());
    search_budget brief({.budget = listing.low()});
    finding found = search(brief);
    budget().spend(listing.low() - brief.left());
    return found;
  }

  /// Whether the book has been made, and is no mere sample.
  [[nodiscard]] bool has_every_word() const { return book_ && code().size() == book_->size(); }

  /// Drops from `set` what `suffices` can do without, largest modulus first.
  routed_reads pruned(routed_reads set, route_test suffices) {
    const positions order = reversed(moduli().ascending(set.reads));
    return detail::pruned(std::move(set), order, budget(), suffices);
  }

 private:
  /// Turns a helper set into the lightest one, or raises its lower bound as far as the budget goes.
  ///
  /// 1. If two codewords differ at a target, every helper set holds a position where they differ.
  /// 2. So keep a list of such sets of positions, empty at first, and take the lightest set H that
  ///    meets them all. No helper set is lighter than H.
  /// 3. If H determines the targets, it is the answer. If not, that gives two codewords that agree
  ///    on H and differ at a target. Add where they differ to the list, and go back to 2.
  void lighten(routed_helpers& best, const positions& targets, const positions& allowed) {
    const positions barred = without(moduli().all(), allowed);
    weighed_set& set = best.set;
    for (std::vector<positions> to_meet; set.lower < set.weight && budget().left() != 0;) {
      hitting_search hitting(moduli(), to_meet, set.weight, budget());
      if (!hitting.run()) return;
      if (!hitting.best()) {  // H is no lighter
        set.lower = set.weight;
        return;
      }
      const natural weight = moduli().weight(*hitting.best());
      set.lower = std::max(set.lower, weight);
      finding found = determines(*hitting.best(), targets);
      if (found.determined == verdict::yes)
        best = {{verdict::yes, {*hitting.best(), weight, weight}}, std::move(found.route)};
      if (found.determined != verdict::no) return;
      to_meet.push_back(without(support(found.witness), barred));
      budget().spend(100 + 4 * moduli().limb_count());
    }
  }

  /// Needs has_every_word().
  [[nodiscard]] repair_route by_book(const positions& reads, const positions& targets) const {
    repair_route route = route_by(repair_way::book, reads, targets);
    route[0].book = book_;
    return route;
  }

  distance_bounds search_distance(measure by) {
    distance_search run(*this, by, by == measure::weight ? weight_floor() : count_floor());
    for (const message_pair& pair : close_pairs()) run.offer(pair);
    if (!run.settled() && enumerates()) run.try_pairs(book());
    if (!run.settled()) run.try_supports(count_floor());
    return run.bounds();
  }

  const codebook& book() {
    if (!book_) book_ = make_book();
    return *book_;
  }

  /// Hashes the words of the book by their symbols at `known`, and looks for two that collide and
  /// differ at a target.
  finding scan(const positions& known, const positions& targets) {
    // Such a pair tends to show early, so the first rounds take only the start of the book. They
    // add a thirtieth to the cost of a whole scan.
    constexpr std::size_t first_round = 64;
    constexpr std::size_t growth = 32;
    // A shorter book is scanned again about as fast as a long list of answers is searched.
    constexpr std::size_t worth_remembering = 4096;

    const auto includes = [](const positions& all, const positions& part) {
      return std::includes(all.begin(), all.end(), part.begin(), part.end());
    };
    for (const auto& [reads, writes] : confirmed_) {
      if (includes(known, reads) && includes(writes, targets))
        return {verdict::yes, {}, by_book(known, targets)};
    }
    const positions compared = moduli().rows_of(targets);
    const codebook& words = book();
    bool distinct = true;  // no two words collide, so `known` determines every position
    for (std::size_t count = 0; count < words.size();) {
      count = std::min(words.size(), std::max(first_round, count * growth));
      if (!budget().spend(20 + confirmed_.size() + count * (2 + known.size() / 4))) return {};
      word_index index(words, moduli().rows_of(known), count);
      for (std::size_t m = 0; m < count; ++m) {
        const std::size_t first = index.insert(m);
        if (first == m) continue;
        if (!agree_on(compared, words[first], words[m])) return {verdict::no, {first, m}};
        distinct = false;
      }
    }
    if (!has_every_word()) return {};
    if (words.size() > worth_remembering)
      confirmed_.emplace_back(known, distinct ? moduli().all() : targets);
    return {verdict::yes, {}, by_book(known, targets)};
  }

  std::optional<distance_bounds> by_weight_;
  std::optional<distance_bounds> by_count_;
  std::shared_ptr<const codebook> book_;
  std::vector<std::pair<positions, positions>> confirmed_;  // the first determines the second
};

INTCODES_END_COLD
}  // namespace intcodes::detail
