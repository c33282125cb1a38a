// Analysis and repair of a product of codes, whose word is the words of its factors, end to end.
//
// The factors take their words independently, so the symbols of one say nothing about another. Each
// question therefore splits into one for each factor that it touches. A code that occurs as many
// factors, as in a power, is analysed once.
#pragma once

#include <algorithm>
#include <compare>
#include <optional>
#include <utility>

#include <intcodes/detail/families/product/codec.hpp>
#include <intcodes/detail/search/pair_counts.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class product_structure final : public structure {
 public:
  using structure::structure;

  finding determines(const positions& known, const positions& targets) override {
    finding all{verdict::yes};
    // A factor whose targets are all known needs no question.
    const positions open = without(targets, known);
    for (const std::size_t k : factors().touched(open)) {
      finding found = factor(k).determines(factors().part(known, k), factors().part(open, k));
      if (found.determined == verdict::no) return {verdict::no, embed(k, found.witness)};
      if (found.determined == verdict::unknown) all.determined = verdict::unknown;
      append_shifted(all.route, std::move(found.route), factors().start(k));
    }
    return all;
  }

  bool rules_out(const positions& known, const positions& targets) override {
    const positions open = without(targets, known);
    const positions asked = factors().touched(open);
    return std::any_of(asked.begin(), asked.end(), [&](std::size_t k) {
      return factor(k).decide(factors().part(known, k), factors().part(open, k)) == verdict::no;
    });
  }

  /// The closest words differ in one factor only. A factor of one word has no two that differ.
  distance_bounds distance(measure by) override {
    std::optional<distance_bounds> best;
    std::size_t closest = 0;
    for (const std::size_t k : distinct_factors()) {
      if (factors()[k]->size() == 1) continue;
      const distance_bounds next = factor(k).distance(by);
      const natural lower = best ? std::min(best->lower, next.lower) : next.lower;
      if (!best || next.upper < best->upper) {
        best = next;
        closest = k;
      }
      best->lower = lower;
    }
    return {best.value().lower, best->upper, embed(closest, best->witness)};
  }

  /// An ordered pair of words is an ordered pair in each factor, whose two words may be equal. The
  /// weighted distances multiply, and the Hamming distances add.
  std::optional<distance_counts> count_by_shortcut() override {
    const distance_counts::key_type equal{1, 0};
    distance_counts all{{equal, 1}};
    for (std::size_t k = 0; k < factors().size(); ++k) {
      std::optional<distance_counts> own = count_pairs(factor(k));
      if (!own) return std::nullopt;
      for (auto& entry : *own) entry.second *= 2;
      (*own)[equal] = factors()[k]->size();
      distance_counts longer;
      for (const auto& [before, pairs] : all) {
        if (!budget().spend(60 * own->size()) || longer.size() > max_distance_classes)
          return std::nullopt;
        for (const auto& [added, more] : *own)
          longer[{before.first * added.first, before.second + added.second}] += pairs * more;
      }
      all = std::move(longer);
    }
    all.erase(equal);
    for (auto& entry : all) entry.second = entry.second >> 1;
    return all;
  }

  routed_helpers helpers(const positions& targets, const positions& allowed) override {
    routed_helpers all{helper_bounds::none_needed()};
    for (const std::size_t k : factors().touched(targets)) {
      routed_helpers found =
          factor(k).helpers(factors().part(targets, k), factors().part(allowed, k));
      if (found.exists == verdict::no) return {{verdict::no}};
      if (found.exists == verdict::unknown) all.exists = verdict::unknown;
      append_shifted(all.set.members, found.set.members, factors().start(k));
      append_shifted(all.route, std::move(found.route), factors().start(k));
      all.set.weight *= found.set.weight;
      all.set.lower *= found.set.lower;
    }
    return all;
  }

  helper_bounds helpers_of(std::size_t i) override {
    const std::size_t k = factors().block_at(i);
    helper_bounds found = factor(k).helpers_of(i - factors().start(k));
    for (std::size_t& member : found.set.members) member += factors().start(k);
    return found;
  }

  locality_bounds locality() override {
    locality_bounds worst;
    for (const std::size_t k : distinct_factors()) {
      locality_bounds next = factor(k).locality();
      next.position += factors().start(k);
      worst.raise(std::move(next));
    }
    return worst;
  }

  verdict recovers(const positions& erased) override {
    verdict all = verdict::yes;
    for (const std::size_t k : factors().touched(erased)) {
      const verdict found = factor(k).recovers(factors().part(erased, k));
      if (found == verdict::no) return found;
      if (found == verdict::unknown) all = found;
    }
    return all;
  }

  chosen_reads cheapest(const repair_goal& goal) override {
    chosen_reads all = chosen_reads::none_needed();
    for (const std::size_t k : factors().touched(goal.targets)) {
      const positions places = position_range(factors().start(k), factors().start(k + 1));
      all.add_part(factor(k).cheapest(goal.seen_from(places)), factors().start(k));
    }
    return all;
  }

 private:
  [[nodiscard]] const product_codec& whole() const { return code<product_codec>(); }

  [[nodiscard]] const block_layout& factors() const { return whole().factors(); }
  structure& factor(std::size_t k) { return parts_.of(factors()[k], budget()); }

  /// For each codec among the factors, the first factor that it is.
  [[nodiscard]] positions distinct_factors() const {
    const auto code_at = [this](std::size_t k) { return factors()[k].code.get(); };
    // Dropping repeated neighbours first leaves a power nothing to sort.
    const positions runs = filtered(position_range(0, factors().size()), [&](std::size_t k) {
      return k == 0 || code_at(k) != code_at(k - 1);
    });
    positions first;
    for (const std::size_t k : ordered(runs, [&](std::size_t a, std::size_t b) {
           return std::compare_three_way()(code_at(a), code_at(b));
         })) {
      if (first.empty() || code_at(first.back()) != code_at(k)) first.push_back(k);
    }
    return sorted(std::move(first));
  }

  /// Two messages of factor k as messages of the product, whose words agree in all other factors.
  [[nodiscard]] message_pair embed(std::size_t k, const message_pair& pair) const {
    return {whole().embed(k, pair.first), whole().embed(k, pair.second)};
  }

  structure_cache parts_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
