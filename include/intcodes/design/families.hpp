// What each family of codes can do for a length, a locality, a distance and a symbol size.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/codes/concatenated_code.hpp>
#include <intcodes/codes/local_parity_code.hpp>
#include <intcodes/codes/product_code.hpp>
#include <intcodes/detail/families/lattice/free_moduli.hpp>

namespace intcodes {

/// The families that the designer tries. Among equals it takes the earlier, which is the faster.
enum class code_family { cr, local_parity, tamo_barg, product, concatenated, repetition };

[[nodiscard]] inline std::string_view to_string(code_family family) {
  constexpr std::array<std::string_view, 6> names{"CR",      "local parities", "Tamo-Barg",
                                                  "product", "concatenated",   "repetition"};
  return names.at(static_cast<std::size_t>(family));
}

namespace detail {

/// A code that could be built, and an estimate of its payload in bits that is not too low.
struct proposal {
  double payload = 0;
  std::function<std::optional<code_handle>()> build{};

  void consider(proposal other) {
    if (other.payload > payload + tie_bits) *this = std::move(other);
  }

  /// Payloads this close count as equal.
  static constexpr double tie_bits = 1.0 / 1024;
};

class family_planner {
 public:
  family_planner(std::size_t locality, std::size_t distance, std::size_t bits)
      : r_(locality), d_(distance), bits_(bits) {}

  proposal propose(code_family family, std::size_t n) {
    while (primes_.size() < n && (primes_.empty() || primes_.back() > 2)) {
      primes_.push_back(!primes_.empty()            ? prime_below(primes_.back())
                        : is_prime(low_mask(bits_)) ? low_mask(bits_)
                                                    : prime_below(low_mask(bits_)));
      logs_.push_back(logs_.back() + std::log2(static_cast<double>(primes_.back())));
    }
    switch (family) {
      case code_family::cr:
        return cr(n);
      case code_family::local_parity:
        return local_parity(n);
      case code_family::tamo_barg:
        return tamo_barg(n);
      case code_family::product:
        return product(n);
      case code_family::concatenated:
        return concatenated(n);
      case code_family::repetition:
        break;
    }
    const limb q = low_mask(bits_);
    return {log2_estimate(natural(q)),
            [=] { return make_range_code(make_basis(alphabet(std::vector<limb>(n, q))), q); }};
  }

 private:
  /// The CR code on the primes [first, last), counted from the largest, with k symbols of payload.
  [[nodiscard]] proposal cr_on(std::size_t first, std::size_t last, std::size_t k) const {
    if (last > primes_.size()) return {};
    return {logs_[last] - logs_[last - k], [=, this] {
              const alphabet moduli = ascending_primes(first, last);
              return make_range_code(make_basis(moduli), moduli.weight(position_range(0, k)));
            }};
  }

  [[nodiscard]] alphabet ascending_primes(std::size_t first, std::size_t last) const {
    alphabet moduli;
    for (std::size_t i = last; i-- > first;) moduli.push_back({&primes_[i], 1});
    return moduli;
  }

  [[nodiscard]] proposal cr(std::size_t n) const { return cr_on(0, n, std::min(r_, n + 1 - d_)); }

  // Every group takes its parities from the same few largest primes.
  [[nodiscard]] proposal local_parity(std::size_t n) const {
    proposal best;
    for (std::size_t p = 1; p < d_; ++p) {
      for (std::size_t g = 1; g * (p + 1) <= n; ++g) {
        const std::size_t members = std::min(n - g * p, g * r_);
        const std::size_t base_distance =
            std::min(d_, ceil_div(members, g) * (ceil_div(d_, p + 1) - 1) + 1);
        const std::size_t most = ceil_div(n - members, g);
        if (base_distance > members) continue;
        const proposal base = cr_on(most, most + members, members + 1 - base_distance);
        if (base.payload <= best.payload) continue;
        best.consider({base.payload, [=, this] {
                         std::vector<parity_layout> layout;
                         for (std::size_t k = 0; k < g; ++k) {
                           layout.push_back({even_share(members, g, k),
                                             ascending_primes(0, even_share(n - members, g, k))});
                         }
                         return make_local_parity(*base.build(), layout);
                       }});
      }
    }
    return best;
  }

  // A smaller r is worth a search only if its classical optimum beats what a larger one gave.
  [[nodiscard]] proposal tamo_barg(std::size_t n) const {
    const auto optimum = [n, this](std::size_t r) {
      const bool fits = r <= r_ && n % (r + 1) == 0;
      return fits ? static_cast<double>((n + 2 - d_ - ceil_div(n + 2 - d_, r + 1)) * bits_) : 0;
    };
    return {std::max({optimum(5), optimum(3), optimum(2), optimum(1)}), [=, this] {
              std::optional<code_handle> best;
              for (const std::size_t r : positions{5, 3, 2, 1}) {
                if (optimum(r) <= (best ? log2_estimate((*best)->size()) : 0)) continue;
                const auto made = design_tamo_barg(n, r, d_, bits_);
                if (made && (!best || (*made)->size() > (*best)->size())) best = made;
              }
              return best;
            }};
  }

  // Blocks of two lengths. They reuse their moduli, which pays when symbols are small.
  [[nodiscard]] proposal product(std::size_t n) const {
    const auto block = [this](std::size_t length) {
      proposal best = cr(length);
      best.consider(local_parity(length));
      return best;
    };
    proposal best;
    for (std::size_t length = d_; 2 * length <= n; length += 1 + length / 32) {
      const std::size_t count = n / length;
      const std::size_t longer = n % count;
      const proposal small = block(n / count);
      const proposal large = longer == 0 ? small : block(n / count + 1);
      if (!small.build || !large.build) continue;
      best.consider({small.payload * static_cast<double>(count - longer) +
                         large.payload * static_cast<double>(longer),
                     [=] {
                       std::vector<code_handle> factors(longer, *large.build());
                       factors.resize(count, *small.build());
                       return make_product(factors);
                     }});
    }
    return best;
  }

  // The outer moduli are the largest coprime numbers that the inner code can hold.
  [[nodiscard]] proposal concatenated(std::size_t n) const {
    proposal best;
    for (std::size_t length = 2; length < n && length <= primes_.size(); ++length) {
      for (std::size_t k = 1; n % length == 0 && k <= r_ && k < length; ++k) {
        const std::size_t blocks = n / length;
        const std::size_t outer_distance = ceil_div(d_, length + 1 - k);
        const proposal inner = cr_on(0, length, k);
        // There are about K / log K coprime numbers below K.
        if (outer_distance > blocks ||
            inner.payload - std::log2(inner.payload + 1) < std::log2(blocks))
          continue;
        best.consider({inner.payload * static_cast<double>(blocks + 1 - outer_distance), [=] {
                         return concatenate(*inner.build(), blocks, blocks + 1 - outer_distance);
                       }});
      }
    }
    return best;
  }

  static std::optional<code_handle> concatenate(const code_handle& inner, std::size_t blocks,
                                                std::size_t k) {
    alphabet moduli;
    natural taken = 1;
    for (natural q = inner->size(); moduli.size() < blocks; q -= 1) {
      if (q == 1) return std::nullopt;
      if (gcd(taken % q, q) != 1) continue;
      moduli.push_back(q);
      taken *= q;
    }
    const code_handle outer =
        make_range_code(make_basis(moduli), moduli.weight(position_range(blocks - k, blocks)));
    return make_concatenated(outer, inner, {});
  }

  std::size_t r_;
  std::size_t d_;
  std::size_t bits_;
  std::vector<limb> primes_;  // below 2^bits, the largest first
  std::vector<double> logs_{0};
};

}  // namespace detail
}  // namespace intcodes
