// Answers by search, for codes that know part of their structure or none of it.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/search/distance_search.hpp>
#include <intcodes/detail/search/hitting_set.hpp>

namespace intcodes::detail {

/// Asks the code's own knowledge first, through the hooks below. Then it enumerates the codewords
/// if the budget allows, and otherwise samples them, which can refute but never confirm.
class searched_structure : public structure {
 public:
  using structure::structure;

  finding determines(const positions& known, const positions& targets) override {
    const positions open = without(targets, known);
    if (open.empty() || code().size() == 1 || proves(known, open)) return {verdict::yes};
    if (auto pair = refutes(known, open)) return {verdict::no, std::move(*pair)};
    return scan(known, open);
  }

  // A composite code asks its parts several times, at every level of nesting.
  distance_bounds distance(measure by) override {
    std::optional<distance_bounds>& known = by == measure::weight ? by_weight_ : by_count_;
    if (!known) known = search_distance(by);
    return *known;
  }

  /// A helper set meets the support of every codeword difference that touches the targets. So take
  /// the lightest set that meets the supports known so far; if it fails, that gives a new support.
  helper_bounds helpers(const positions& targets, const positions& allowed) override {
    std::optional<positions> best = suggest(targets, allowed);
    if (!best) {
      if (rules_out(allowed, targets)) return {verdict::no};
      const verdict exists = determines(allowed, targets).determined;
      if (exists != verdict::yes) return {exists};
      best = pruned(allowed, [&](const positions& fewer) {
        return determines(fewer, targets).determined == verdict::yes;
      });
    }
    weighed_set set{*best, moduli().weight(*best), helper_floor(targets)};
    const positions barred = without(moduli().all(), allowed);
    for (std::vector<positions> supports; set.lower < set.weight && budget().left() != 0;) {
      hitting_search hitting(moduli(), supports, set.weight, budget());
      if (!hitting.run()) break;
      if (!hitting.best()) return {verdict::yes, {set.members, set.weight, set.weight}};
      const natural weight = moduli().weight(*hitting.best());
      const finding found = determines(*hitting.best(), targets);
      if (found.determined == verdict::yes)
        return {verdict::yes, {*hitting.best(), weight, weight}};
      set.lower = std::max(set.lower, weight);
      if (found.determined == verdict::unknown) break;
      supports.push_back(without(support(found.witness), barred));
      budget().spend(100 + 4 * moduli().height());
    }
    return {verdict::yes, std::move(set)};
  }

  repair_steps steps(const positions& reads, const positions& writes) override {
    if (!complete()) {  // only a code of one word is settled without its book
      book_ = share<const codebook>(moduli().height(), code().codeword({}));
    }
    return {lookup_step(moduli(), book_, reads, writes)};
  }

 protected:
  // The hooks. Each must be quick and sound, and may know nothing.
  virtual bool proves(const positions& /*known*/, const positions& /*targets*/) { return false; }
  virtual std::optional<message_pair> refutes(const positions& /*known*/,
                                              const positions& /*targets*/) {
    return std::nullopt;
  }
  /// A proof that `known` does not determine `targets`. It is asked once a plan, and may be slow.
  virtual bool rules_out(const positions& /*known*/, const positions& /*targets*/) { return false; }
  /// A subset of `allowed` that is proven to determine `targets`.
  virtual std::optional<positions> suggest(const positions& /*targets*/,
                                           const positions& /*allowed*/) {
    return std::nullopt;
  }
  /// A lower bound on the weight of any set outside `targets` that determines them.
  virtual natural helper_floor(const positions& /*targets*/) { return 1; }
  /// Messages whose codewords are likely to be close.
  virtual std::vector<message_pair> close_pairs() { return {}; }
  /// Lower bounds on the Hamming distance and on the weighted one.
  virtual std::size_t count_floor() { return 1; }
  virtual natural weight_floor() {
    const positions order = moduli().ascending(moduli().all());
    return moduli().weight(std::span(order).first(count_floor()));
  }
  /// False if proves and refutes settle every question.
  [[nodiscard]] virtual bool enumerates() const { return true; }

  [[nodiscard]] bool has_every_word() const { return code().size() == (book_ ? book_->size() : 1); }

  /// The steps that encoding a word takes.
  [[nodiscard]] virtual std::uint64_t encoding_cost() const { return 10 + 2 * moduli().height(); }

  virtual std::shared_ptr<const codebook> make_book() {
    constexpr std::size_t chunk = 4096;
    const std::size_t height = moduli().height();
    const std::uint64_t word_cost = encoding_cost();
    const bool whole = codebook::can_hold(code()) &&
                       budget().affords(2.0 * static_cast<double>(code().size().low() * word_cost));
    const natural sample = std::clamp<std::size_t>(64 * chunk / height, 2, chunk);
    const std::size_t count = (whole ? code().size() : std::min(code().size(), sample)).to_size();
    codebook made(height);
    made.reserve(count);
    for (bool allowed = true; allowed && made.size() < count;) {
      const auto more = static_cast<std::size_t>(
          std::min<std::uint64_t>({chunk, count - made.size(), budget().left() / word_cost + 2}));
      made.extend(code(), made.size() + more);
      allowed = budget().spend(more * word_cost);
    }
    return share<const codebook>(std::move(made));
  }

  /// Drops from `set` what `suffices` can do without, largest modulus first.
  positions pruned(positions set, function_ref<bool(const positions&)> suffices) {
    for (const std::size_t i : reversed(moduli().ascending(set))) {
      if (!budget().spend(20 + 4 * set.size())) break;
      if (positions fewer = without(set, {i}); suffices(fewer)) set = std::move(fewer);
    }
    return set;
  }

 private:
  distance_bounds search_distance(measure by) {
    distance_search run(*this, by, by == measure::weight ? weight_floor() : count_floor());
    for (const message_pair& pair : close_pairs()) run.offer(pair);
    if (!run.settled() && enumerates()) {
      const auto words = static_cast<double>(book().size());
      const auto length = static_cast<double>(moduli().size());
      const double pairs = words * words / 2 * (1 + length / 4);
      const bool all_pairs =
          complete() && budget().affords(pairs) && pairs < std::exp2(length) * words;
      const std::size_t count =
          all_pairs ? book().size() : std::min<std::size_t>(book().size(), 256);
      if (run.compare_pairs(book(), count) && code().size() == count) run.close();
    }
    if (!run.settled()) run.try_supports(count_floor());
    return run.bounds();
  }

  const codebook& book() {
    if (!book_) book_ = make_book();
    return *book_;
  }
  bool complete() { return code().size() == book().size(); }

  // Looks for two words that agree on `known` only. A conflict tends to show early, so a small
  // table is tried first.
  finding scan(const positions& known, const positions& targets) {
    const auto includes = [](const positions& all, const positions& part) {
      return std::includes(all.begin(), all.end(), part.begin(), part.end());
    };
    for (const auto& [reads, writes] : confirmed_) {
      if (includes(known, reads) && includes(writes, targets)) return {verdict::yes};
    }
    const positions compared = moduli().rows_of(targets);
    const codebook& words = book();
    bool distinct = true;
    for (std::size_t count = 0; count < words.size();) {
      count = std::min(words.size(), std::max<std::size_t>(64, count * 32));
      if (!budget().spend(20 + confirmed_.size() + count * (2 + known.size() / 4))) return {};
      word_index index(words, moduli().rows_of(known), count);
      for (std::size_t m = 0; m < count; ++m) {
        const std::size_t first = index.insert(m);
        if (first == m) continue;
        if (!agree_on(compared, words[first], words[m])) return {verdict::no, {first, m}};
        distinct = false;
      }
    }
    if (!complete()) return {};
    if (words.size() > 4096) confirmed_.emplace_back(known, distinct ? moduli().all() : targets);
    return {verdict::yes};
  }

  std::optional<distance_bounds> by_weight_;
  std::optional<distance_bounds> by_count_;
  std::shared_ptr<const codebook> book_;
  std::vector<std::pair<positions, positions>> confirmed_;
};

}  // namespace intcodes::detail
