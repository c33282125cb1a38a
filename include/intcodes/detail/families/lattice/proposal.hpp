// What the two kinds of lattice code offer the designer: partial-fraction codes on the largest
// primes, and Tamo-Barg codes on moduli that are chosen for the purpose.
//
// The size of such a code is known only after a lattice reduction, which is slow. So a proposal's
// payload is an estimate from above: whole symbols by counting, less a loss in bits that was fitted
// to measurements. The designer relies on no code holding more than was proposed, so the rare code
// that does is cut down.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/lattice/free_moduli.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A code with one more group, or one more unit of distance, has a symbol less by counting. It may
/// still win, if it loses fewer bits. Up to this many more are proposed: 64 bits' worth.
inline std::size_t symbols_of_slack(const design_goal& goal) { return 1 + 64 / goal.bits; }

/// The code of a design, with at most the payload that was proposed for it.
inline std::optional<code_handle> build_within(const lattice_design& design, double payload) {
  return design.cut_to(payload + proposal::tie_bits).build();
}

/// The bits that a partial-fraction code with distance d holds at most, in m groups of the `length`
/// largest primes.
inline double partial_fraction_payload(const design_goal& goal, std::size_t length, std::size_t m,
                                       std::size_t d) {
  // The window has length - d + 1 symbols, and each group but one gives up a symbol for its repair.
  const double counted =
      goal.bits_of_primes(d - 1, length) - goal.bits_of_primes(length + 1 - m, length);
  // A box of digits does not fill the region that the limits allow. From the fifth digit on, that
  // costs more than a bit each. There is a digit for each group, or for each symbol if those are
  // fewer.
  constexpr double bits_lost_per_digit = 1.4;
  const auto digits = static_cast<double>(std::min(m, length + 2 - m - d));
  return counted - bits_lost_per_digit * std::max(0.0, digits - 4);
}

inline proposals propose_partial_fractions(design_goal& goal, std::size_t n) {
  proposals all;
  const std::size_t slack = symbols_of_slack(goal);
  for (std::size_t length = std::min({n, max_fraction_length, goal.primes.size()});
       length >= goal.d; --length) {
    const std::size_t fewest = std::max<std::size_t>(2, ceil_div(length, goal.r + 1));
    const std::size_t most = std::min({length / 2, max_fraction_groups, fewest + slack});
    for (std::size_t m = fewest; m <= most; ++m) {
      for (std::size_t d = goal.d; d <= goal.d + slack && m + d <= length + 1; ++d) {
        const double payload = partial_fraction_payload(goal, length, m, d);
        const auto build = [=, &goal] {
          const alphabet moduli = goal.ascending_primes(0, length);
          return build_within(best_partial_fractions(moduli, m, window_for(moduli, d)), payload);
        };
        all.push_back({payload, [=, &goal] {
                         return goal.once(code_family::partial_fraction, {length, m, d}, build);
                       }});
      }
    }
  }
  return all;
}

/// The families of offsets for one locality, each list found when it is first needed.
class offset_store {
 public:
  offset_store(std::size_t r, std::size_t bits) : r_(r), bits_(bits) {}

  const std::vector<offset_family>& with_groups(std::size_t count) {
    if (std::exchange(searched_[count], true)) return families_[count];
    // Many groups with equal power sums exist only among larger offsets, which take longer to list.
    // So there are three lists. No offset exceeds a small part of a modulus.
    const std::size_t tier = count <= 4 ? 0 : count <= 8 ? 1 : 2;
    const limb reach = tier == 0 ? 150 : tier == 1 ? 400 : r_ == 2 ? 800 : 1200;
    std::vector<offset_seed>& seeds = seeds_[tier];
    if (seeds.empty())
      seeds = offset_seeds(r_, static_cast<std::int64_t>(std::min(reach, low_mask(bits_) / 16)));
    // Each family costs a lattice reduction, and those on many groups are slow.
    const std::size_t most_families = tier < 2 ? 40 : 6;
    return families_[count] = offset_families(seeds, r_, count, most_families);
  }

 private:
  std::size_t r_;
  std::size_t bits_;
  std::array<std::vector<offset_seed>, 3> seeds_;
  std::array<std::vector<offset_family>, max_offset_groups + 1> families_;
  std::array<bool, max_offset_groups + 1> searched_{};
};

/// The fewest bits that a Tamo-Barg code of s digits on `count` groups of r + 1 is expected to
/// lose. The constants are fitted. If they are too low the designer is slower, and if they are too
/// high it cuts codes down.
inline double least_loss(std::size_t r, std::size_t count, std::size_t s) {
  // Digit j is multiplied by lambda^j, and so loses j times the bits of lambda. With many digits
  // the code is built from count - s conditions instead, which lose in the same way.
  const auto powers = static_cast<double>(std::min(s - 1, count - s));
  // The values of lambda grow with the locality, and with the groups beyond three.
  const double lambda_bits = std::min(
      static_cast<double>(r * (count - std::min<std::size_t>(count, 3))) / (r == 1 ? 8 : 3),
      6.0 * static_cast<double>(r));
  const double to_lambda = std::max(0.0, lambda_bits * powers * (powers + 1) / 2 - 2);
  // A box of digits does not fill the region that the limits allow.
  const double to_box = 1.5 * std::max(0.0, static_cast<double>(s) - 3);
  constexpr double luck = 2;
  return std::max(0.0, to_lambda + to_box - luck);
}

/// Adds the Tamo-Barg codes on `count` groups of r + 1 moduli, less `missing` of those moduli.
inline void propose_on_groups(design_goal& goal, const std::shared_ptr<offset_store>& store,
                              std::size_t r, std::size_t count, std::size_t missing,
                              proposals& all) {
  const std::size_t length = count * (r + 1) - missing;
  for (std::size_t d = goal.d; d <= goal.d + symbols_of_slack(goal); ++d) {
    for (std::size_t s = 1; s <= count && s + d <= length + 1; ++s) {
      // A digit holds up to r symbols. The window holds length - d + 1, of which each digit but one
      // takes a symbol more than it holds. A missing modulus takes one from either count.
      const std::size_t symbols = std::min(s * r - missing, length + 2 - d - s);
      const double payload = static_cast<double>(symbols * goal.bits) - least_loss(r, count, s);
      const free_moduli_shape shape{s, missing, d, goal.bits};
      const auto build = [=] {
        return build_within(shape.best_on(store->with_groups(count)), payload);
      };
      all.push_back({payload, [=, &goal] {
                       return goal.once(code_family::tamo_barg, {r, count, s, missing, d}, build);
                     }});
    }
  }
}

/// Tamo-Barg codes on free moduli. Offsets are known for the localities 1, 2, 3 and 5.
inline proposals propose_free_moduli(design_goal& goal, std::size_t n) {
  proposals all;
  // Pairwise coprime moduli have different prime factors, so they are no more than the primes.
  const std::size_t longest = std::min(n, goal.primes.size());
  for (const std::size_t r : positions{5, 3, 2, 1}) {
    if (r > goal.r) continue;
    const auto store = share<offset_store>(r, goal.bits);
    // One group may lack up to r - 1 of its moduli.
    for (std::size_t count = std::min(max_offset_groups, (longest + r - 1) / (r + 1)); count != 0;
         --count) {
      const std::size_t whole = count * (r + 1);
      for (std::size_t missing = whole - std::min(whole, longest); missing < r; ++missing)
        propose_on_groups(goal, store, r, count, missing, all);
    }
  }
  return all;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
