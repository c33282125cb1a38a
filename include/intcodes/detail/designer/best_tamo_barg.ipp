// The search for the largest Tamo-Barg code on given moduli that keeps a given weighted distance.
//
// Such a code cuts the moduli into groups, and gives each group a small number lambda. A message is
// a polynomial with s coefficients, each below its limit, and a group stores its value at lambda.
// The search tries groupings, lambdas, s and limits in turn. It builds each code, asks what
// distance it can prove, and keeps the largest that suffices.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/largest_box.hpp>
#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/families/tamo_barg/codec.hpp>
#include <intcodes/detail/families/tamo_barg/entry.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The first ways to cut the moduli into groups of that size. Each group takes the smallest modulus
/// that is left, and a choice of the others. The choices count up like an odometer.
inline std::vector<group_moduli> equal_groupings(const alphabet& moduli, std::size_t group_size) {
  // In all groupings together. It keeps the search short, and leaves out none of six moduli.
  constexpr std::size_t max_listed_moduli = 4000;
  const positions first = position_range(0, group_size - 1);
  std::vector<positions> choices(moduli.size() / group_size, first);
  std::vector<group_moduli> frames;
  for (bool more = true; more && frames.size() * moduli.size() < max_listed_moduli;) {
    positions left = moduli.ascending(moduli.all());
    std::vector<alphabet> groups;
    for (const positions& chosen : choices) {
      positions group{left[0]};
      for (const std::size_t k : chosen) group.push_back(left[k + 1]);
      groups.push_back(moduli.select(group));
      left = without(std::move(left), sorted(group));
    }
    frames.emplace_back(groups);
    more = false;
    for (std::size_t g = choices.size(); !more && g-- != 0;) {
      more = next_subset(choices[g], moduli.size() - g * group_size - 1);
      if (!more) choices[g] = first;
    }
  }
  return frames;
}

class tamo_barg_search {
 public:
  /// The frames cut the same moduli into equally many groups. Only a code of more than `useless`
  /// words is kept.
  tamo_barg_search(std::vector<group_moduli> frames, natural distance, natural useless,
                   search_budget& budget)
      : frames_(std::move(frames)),
        moduli_(frames_[0].whole->moduli()),
        distance_(std::move(distance)),
        useless_(std::move(useless)),
        budget_(budget) {}

  /// The best code found, if any.
  ///
  /// The values of lambda are one of the first `orders` orders of 0, 1, 2, ... times a scale of up
  /// to `scales`. A scale costs room, so small ones come first. It is tried only for s = 2, where
  /// it leaves the top coefficient fewer values: once those are fewer than a modulus, that position
  /// cannot agree by chance.
  std::optional<code_handle> run(limb scales = max_scale, std::size_t orders = max_orders) {
    const std::size_t count = frames_[0].local.size();
    const limb most = count == 1 ? 1 : std::min<natural>(moduli_.largest(), scales).low();
    for (limb scale = 1; scale <= most && budget_.left() != 0; ++scale) {
      std::vector<limb> lambda(count);
      for (std::size_t g = 0; g < count; ++g) lambda[g] = g * scale;
      std::size_t tried = 0;
      has_room_ = false;
      do {
        for (const group_moduli& frame : frames_) {
          for (std::size_t s = scale == 1 ? 1 : 2;
               s <= std::min(count, scale == 1 ? max_digits_in_message : 2); ++s) {
            if (!attempt(frame, lambda, s)) break;
          }
        }
      } while (++tried < orders && std::next_permutation(lambda.begin(), lambda.end()));
      if (!has_room_) break;  // a larger scale leaves even less
    }
    return best_;
  }

 private:
  // These two keep the search short.
  static constexpr limb max_scale = 128;
  static constexpr std::size_t max_orders = 24;  // of lambda: all, for up to four groups

  /// Builds the code, and keeps it if it is the best so far. Returns whether it has the distance.
  bool offer(const group_moduli& frame, const tamo_barg_parameters& given) {
    budget_.spend(500 * moduli_.size() * std::min<std::size_t>(given.lambda.size(), 16));
    const auto code = share<const tamo_barg_codec>(frame, given);
    if (code->proven_weight() < distance_) return false;
    if (code->size() > to_beat()) best_ = tamo_barg_handle(code);
    return true;
  }

  /// Finds good limits for s coefficients. Returns whether a larger s is worth a try.
  bool attempt(const group_moduli& frame, const std::vector<limb>& lambda, std::size_t s) {
    if (!budget_.spend(100 * moduli_.size()) && best_) return false;
    tamo_barg_parameters given{lambda, std::vector<std::optional<natural>>(s)};
    if (s > 2) {
      // Such a code is quick to count only if every list of digits within the limits is a message.
      std::vector<box_constraint> rooms;
      for (std::size_t g = 0; g < lambda.size(); ++g) {
        rooms.push_back({{}, frame.rooms[g] - 1});
        for (std::size_t j = 0; j < s; ++j) rooms[g].costs.push_back(power(lambda[g], j));
      }
      const digit_list limits = largest_box(rooms, SIZE_MAX);
      given.limits.assign(limits.begin(), limits.end());
      return offer(frame, given);
    }
    // First with no limits but those of the groups' rooms.
    const tamo_barg_ranking free = tamo_barg_codec::ranking_for(frame, given);
    if (free.size() <= to_beat()) return true;
    has_room_ = true;
    if (offer(frame, given)) return true;
    // The distance falls as the top limit grows, so bisect for the largest that keeps it. Up to
    // `low`, the code could not beat the best.
    natural low = std::max<natural>(s == 1 ? to_beat() : to_beat() / free.limits()[0], 1);
    given.limits.back() = low + 1;
    if (!offer(frame, given)) return s == 1;
    low += 1;
    for (natural high = free.limits().back(); low + 1 < high;) {
      given.limits.back() = (low + high) >> 1;
      (offer(frame, given) ? low : high) = *given.limits.back();
    }
    return s == 1;
  }

  [[nodiscard]] natural to_beat() const { return best_ ? (*best_)->size() : useless_; }

  std::vector<group_moduli> frames_;  // the groupings
  const alphabet& moduli_;            // of the first
  natural distance_;
  natural useless_;
  search_budget& budget_;
  bool has_room_ = false;  // whether the rooms allowed a better code at this scale
  std::optional<code_handle> best_;
};

INTCODES_ENTRY result<code_handle> search_tamo_barg(const alphabet& moduli, std::size_t group_size,
                                                    const natural& distance,
                                                    const search_options& options) {
  const shared_basis whole = make_basis(moduli, "a Tamo-Barg code needs coprime moduli");
  if (group_size < 2 || moduli.size() % group_size != 0) {
    reject({"group_size = ", group_size, "; it must be at least 2 and divide the length ",
            moduli.size()});
  }
  search_budget budget(options);
  const auto best =
      tamo_barg_search(equal_groupings(whole->moduli(), group_size), distance, 1, budget).run();
  if (!best)
    return failure{failure_reason::out_of_reach,
                   "no Tamo-Barg code on these moduli was found to keep that distance"};
  return *best;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
