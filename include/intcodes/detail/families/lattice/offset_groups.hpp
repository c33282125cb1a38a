// Finds groups of r + 1 large moduli whose products are nearly equal. A Tamo-Barg code on such
// groups comes close to the largest possible size.
//
// The moduli are X + M * alpha, for one large X, one small M and small "offsets" alpha. If the
// offsets of two groups have the same sums of powers up to the r-th, then their products are
// polynomials in X that differ only in the constant term. For example, the offsets (-3, 1, 2) and
// (-2, -1, 3) both have the sum 0 and the sum of squares 14, and give X^3 - 7 X - 6 and X^3 - 7 X
// + 6.
//
//   r   offsets of a group        groups match if they have the same "norm"
//   1   +-a                       (always)
//   2   a, b, -a - b              a^2 + a b + b^2
//   3   +-a, +-b                  a^2 + b^2
//   5   +-a, +-b, +-(a + b)       a^2 + a b + b^2
//
// There are three steps: list single groups (offset_seeds), choose some that match
// (offset_families), and find an M and an X that make the moduli pairwise coprime (place_family).
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/limbs/primes.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Groups of offsets that match. If the moduli of the first group have the product G_0, those of
/// group g have G_0 - M^(r+1) * step * lambda[g].
struct offset_family {
  std::vector<std::int64_t> offsets;  // group after group
  std::vector<limb> lambda;           // one for each group, ascending from 0
  limb step = 0;                      // the common factor that was taken out of the lambdas
  limb spread = 0;                    // the largest lambda
};

/// The offsets of one group, as the two numbers a and b of the table above.
struct offset_seed {
  std::int64_t norm;
  std::int64_t product;  // of the offsets
  std::int64_t a;
  std::int64_t b;

  /// Offset k of the r + 1, in increasing order unless r is 2.
  [[nodiscard]] std::int64_t offset(std::size_t r, std::size_t k) const {
    if (r == 2) return k == 0 ? a : k == 1 ? b : -a - b;
    const std::int64_t symmetric[] = {-a - b, -b, -a, a, b, a + b};
    return symmetric[(5 - r) / 2 + k];
  }
};

/// The groups with |a| and |b| below `reach` and a norm below its square, by rising norm and then
/// by falling product. Needs r to be 1, 2, 3 or 5.
inline std::vector<offset_seed> offset_seeds(std::size_t r, std::int64_t reach) {
  assert(r == 1 || r == 2 || r == 3 || r == 5);
  std::vector<offset_seed> seeds;
  for (std::int64_t b = 1; b < reach; ++b) {
    if (r == 1) seeds.push_back({0, -b * b, b, 0});
    for (std::int64_t a = r == 2 ? 0 : 1; r != 1 && a < b; ++a) {
      const std::int64_t norm = a * a + b * b + (r == 3 ? 0 : a * b);
      const std::int64_t triple = a * b * (a + b);
      if (norm >= reach * reach) break;
      seeds.push_back({norm, r == 2 ? -triple : r == 3 ? a * a * b * b : -triple * triple, a, b});
      if (r == 2 && a != 0) seeds.push_back({norm, triple, -a, -b});
    }
  }
  std::sort(seeds.begin(), seeds.end(), [](const offset_seed& x, const offset_seed& y) {
    return x.norm != y.norm ? x.norm < y.norm : x.product > y.product;
  });
  return seeds;
}

/// The family of the chosen seeds, which have one norm and are in the order of offset_seeds.
inline offset_family family_of(std::size_t r, std::span<const offset_seed> seeds,
                               const positions& chosen) {
  offset_family family;
  for (const std::size_t k : chosen) {
    family.lambda.push_back(static_cast<limb>(seeds[chosen[0]].product - seeds[k].product));
    family.step = std::gcd(family.step, family.lambda.back());
    for (std::size_t j = 0; j <= r; ++j) family.offsets.push_back(seeds[k].offset(r, j));
  }
  family.step = std::max<limb>(family.step, 1);
  for (limb& lambda : family.lambda) lambda /= family.step;
  family.spread = family.lambda.back();
  return family;
}

/// Up to `most` families of `count` groups, no two with the same list of lambdas. Those with the
/// least spread come first, since a code loses bits to the powers of lambda.
inline std::vector<offset_family> offset_families(const std::vector<offset_seed>& seeds,
                                                  std::size_t r, std::size_t count,
                                                  std::size_t most) {
  // The search is cut short. The spread tends to grow with the norm, so small norms matter most.
  constexpr std::size_t max_norms = 600;
  constexpr std::size_t max_choices_per_norm = 100;
  std::vector<offset_family> best;
  std::size_t norms = 0;
  for (std::size_t first = 0, last = 0; first < seeds.size() && norms < max_norms; first = last) {
    while (last < seeds.size() && seeds[last].norm == seeds[first].norm) ++last;
    if (last - first < count) continue;
    ++norms;
    const auto same = std::span(seeds).subspan(first, last - first);
    positions chosen = position_range(0, count);
    std::size_t tried = 0;
    do {
      offset_family family = family_of(r, same, chosen);
      // Insert it in order, unless its lambdas are there already.
      std::size_t at = 0;
      while (at < best.size() && best[at].spread <= family.spread &&
             best[at].lambda != family.lambda)
        ++at;
      if (at < best.size() && best[at].lambda == family.lambda) continue;
      for (; at < best.size(); ++at) std::swap(best[at], family);
      if (best.size() < most) best.push_back(std::move(family));
    } while (++tried < max_choices_per_norm && next_subset(chosen, same.size()));
  }
  return best;
}

/// Tells the X for which the moduli X + scale * alpha are odd, pairwise coprime and coprime to
/// `avoid`.
///
/// A prime that divides two moduli divides the scale or a difference of offsets. So it is below 50,
/// or at most twice `highest`, the largest absolute value of an offset. The same holds for the
/// primes in a difference of lambdas, which are all that `avoid` may have. For each of those few
/// primes, the sieve lists the residues of X that would put it into two of the numbers.
class offset_sieve {
 public:
  offset_sieve(const offset_family& family, limb scale, const natural& avoid, limb highest) {
    for (limb p = 2; p <= std::max<limb>(2 * highest, 50) && !hopeless(); ++p) {
      if (p > 3 && (p % 2 == 0 || p % 3 == 0 || !is_prime(p))) continue;
      // For each residue of X, how many of the numbers p divides. It divides X + scale * alpha when
      // X is -alpha * scale modulo p.
      std::string hits(static_cast<std::size_t>(p), static_cast<char>((avoid % p).is_zero()));
      for (const std::int64_t alpha : family.offsets) {
        char& count = hits[static_cast<std::size_t>((highest * p - static_cast<limb>(alpha)) % p *
                                                    (scale % p) % p)];
        count = static_cast<char>(std::min(count + 1, 2));
      }
      if (p == 2) hits[0] = 2;  // odd moduli take the faster kernels
      if (const auto barred = static_cast<limb>(std::count(hits.begin(), hits.end(), 2));
          barred != 0) {
        odds_ = odds_ * (p - barred) / p;
        primes_.push_back(hits.size());
        hits_ += hits;
      }
    }
  }

  /// Whether fewer than one X in 65,536 is allowed. The sieve is then unfinished, and of no use.
  [[nodiscard]] bool hopeless() const { return odds_ < limb{1} << 16; }
  [[nodiscard]] bool allows(limb x) const {
    const char* hits = hits_.data();
    for (const std::size_t p : primes_) {
      if (hits[x % p] == 2) return false;
      hits += p;
    }
    return true;
  }

 private:
  positions primes_;           // those that bar some residue
  std::string hits_;           // for each of those primes, a count for each residue; 2 bars it
  limb odds_ = limb{1} << 32;  // the chance that a random X is allowed, times 2^32
};

struct placed_family {
  std::vector<alphabet> groups;
  natural gamma;  // the product of group g is that of group 0, less gamma * lambda[g]
};

/// The first M among 1, 2, 6, 30, ... and then the largest X for which the moduli are below 2^bits,
/// odd, pairwise coprime and coprime to `avoid`. Nothing if it finds none.
///
/// A prime that divides M, and not X, divides no modulus. So each further prime in M removes an
/// obstacle, but it makes gamma larger.
inline std::optional<placed_family> place_family(const offset_family& family, std::size_t bits,
                                                 const natural& avoid) {
  // Three times the wait for an X under the worst sieve that is not hopeless.
  constexpr limb max_tries = 200'000;
  limb highest = 0;
  for (const std::int64_t alpha : family.offsets)
    highest = std::max(highest, bigint(alpha).abs().low());
  const std::size_t group_size = family.offsets.size() / family.lambda.size();
  limb scale = 1;
  for (const limb prime : std::array<limb, 13>{1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}) {
    scale *= prime;
    const limb width = scale * highest;
    if (width > low_mask(bits) / 4) break;  // the smallest moduli would be far below 2^bits
    const offset_sieve sieve(family, scale, avoid, highest);
    const limb top = low_mask(bits) - width;
    for (limb x = top; !sieve.hopeless() && top - x < std::min<limb>(top / 4, max_tries); --x) {
      if (!sieve.allows(x)) continue;
      placed_family placed{std::vector<alphabet>(family.lambda.size()),
                           power(scale, group_size) * family.step};
      for (std::size_t k = 0; k < family.offsets.size(); ++k)
        placed.groups[k / group_size].push_back(
            natural(x + scale * static_cast<limb>(family.offsets[k])));
      return placed;
    }
  }
  return std::nullopt;
}

INTCODES_END_COLD
}  // namespace intcodes::detail
