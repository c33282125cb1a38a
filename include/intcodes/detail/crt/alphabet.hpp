// The moduli of a word, the layout of its symbols, and weights of sets of positions.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/logarithm.hpp>
#include <intcodes/detail/limbs/tile.hpp>
#include <intcodes/detail/numbers/reject.hpp>
#include <intcodes/core/result.hpp>

namespace intcodes::detail {

inline positions position_range(std::size_t first, std::size_t last) {
  positions all(last - first);
  std::iota(all.begin(), all.end(), first);
  return all;
}

// The sets below are sorted.
inline bool contains(const positions& set, std::size_t i) {
  return std::binary_search(set.begin(), set.end(), i);
}

[[gnu::noinline]] inline positions sorted(positions set) {
  std::sort(set.begin(), set.end());
  set.erase(std::unique(set.begin(), set.end()), set.end());
  return set;
}

/// The entries of `list`, in their order, that are not in `set`.
[[gnu::noinline]] inline positions without(positions list, const positions& set) {
  std::erase_if(list, [&](std::size_t i) { return contains(set, i); });
  return list;
}

inline positions united(positions a, const positions& b) {
  a.insert(a.end(), b.begin(), b.end());
  return sorted(std::move(a));
}

/// The members of `set` in [first, last), counted from `first`.
inline positions window(const positions& set, std::size_t first, std::size_t last) {
  positions inside(std::lower_bound(set.begin(), set.end(), first),
                   std::lower_bound(set.begin(), set.end(), last));
  for (std::size_t& i : inside) i -= first;
  return inside;
}

inline void append_shifted(positions& to, const positions& set, std::size_t shift) {
  for (const std::size_t i : set) to.push_back(i + shift);
}

/// The entries of `list` at the places in `set`.
inline positions picked(const positions& list, positions set) {
  for (std::size_t& i : set) i = list[i];
  return set;
}

/// The inverse of picked, for a sorted list. Entries that the list lacks are dropped.
inline positions places_in(const positions& list, const positions& set) {
  positions places;
  for (const std::size_t i : set) {
    const auto at = std::lower_bound(list.begin(), list.end(), i);
    if (at != list.end() && *at == i) places.push_back(static_cast<std::size_t>(at - list.begin()));
  }
  return places;
}

/// Steps to the next subset of [0, n) of the same size, smallest members first.
inline bool next_subset(positions& chosen, std::size_t n) {
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    if (++chosen[k] < (k + 1 < chosen.size() ? chosen[k + 1] : n)) return true;
    chosen[k] = k;
  }
  return false;
}

/// What a set of positions costs: its weight, or its number of members.
enum class measure { weight, count };

/// Inside the library a word is an array of limbs: the symbols end to end, each as long as its
/// modulus. With word-size moduli that is one limb a position.
class alphabet {
 public:
  alphabet() = default;
  explicit alphabet(std::vector<limb> words)
      : limbs_(std::move(words)), offsets_(position_range(0, limbs_.size() + 1)) {}

  void push_back(limbs modulus) {
    limbs_.insert(limbs_.end(), modulus.begin(), modulus.end());
    offsets_.push_back(limbs_.size());
  }

  void append(const alphabet& other) {
    for (std::size_t i = 0; i < other.size(); ++i) push_back(other.modulus(i));
  }

  [[nodiscard]] std::size_t size() const { return offsets_.size() - 1; }
  /// The limbs in a word.
  [[nodiscard]] std::size_t height() const { return limbs_.size(); }
  [[nodiscard]] bool is_word_size() const { return height() == size(); }
  [[nodiscard]] limbs all_limbs() const { return limbs_; }
  [[nodiscard]] std::size_t offset(std::size_t i) const { return offsets_[i]; }
  [[nodiscard]] std::size_t width(std::size_t i) const { return offsets_[i + 1] - offsets_[i]; }

  template <class Limb>
  [[nodiscard]] std::span<Limb> symbol(Limb* word, std::size_t i) const {
    return {word + offsets_[i], width(i)};
  }
  [[nodiscard]] limbs modulus(std::size_t i) const { return symbol(limbs_.data(), i); }
  [[nodiscard]] natural operator[](std::size_t i) const { return natural(modulus(i)); }

  [[nodiscard]] bool agree(const limb* a, const limb* b, std::size_t i) const {
    for (std::size_t j = offsets_[i]; j < offsets_[i + 1]; ++j) {
      if (a[j] != b[j]) return false;
    }
    return true;
  }

  /// The positions outside `ignored` at which two words differ.
  [[nodiscard, gnu::noinline]] positions differences(const limb* a, const limb* b,
                                                     const positions& ignored = {}) const {
    positions differ;
    for (std::size_t i = 0; i < size(); ++i) {
      if (agree(a, b, i) || contains(ignored, i)) continue;
      if (differ.empty()) differ.reserve(std::min<std::size_t>(size(), 32));
      differ.push_back(i);
    }
    return differ;
  }

  /// wt(set), the product of its moduli.
  [[nodiscard, gnu::noinline]] natural weight(std::span<const std::size_t> set) const {
    return product_of(0, set.size(), [&](std::size_t k) { return modulus(set[k]); });
  }

  [[nodiscard]] positions all() const { return position_range(0, size()); }

  /// `set` by increasing modulus; equal moduli by position.
  [[nodiscard, gnu::noinline]] positions ascending(positions set) const {
    std::sort(set.begin(), set.end(), [this](std::size_t i, std::size_t j) {
      const auto order = compare(modulus(i), modulus(j));
      return std::is_eq(order) ? i < j : std::is_lt(order);
    });
    return set;
  }

  [[nodiscard]] natural largest() const { return (*this)[ascending(all()).back()]; }

  /// The length of the shortest prefix of `order` that weighs at least `threshold`;
  /// order.size() + 1 if there is none.
  [[nodiscard]] std::size_t prefix_reaching(std::span<const std::size_t> order,
                                            const natural& threshold) const {
    std::size_t count = 0;  // starts as a sure underestimate
    double missing = log2_estimate(threshold) * (1 - 1e-9) - 1;
    while (count < order.size() && (missing -= log2_estimate(modulus(order[count]))) > 0) ++count;
    for (natural product = weight(order.first(count)); product < threshold; ++count) {
      if (count == order.size()) return count + 1;
      product *= (*this)[order[count]];
    }
    return count;
  }

  [[nodiscard]] alphabet select(const positions& set) const {
    alphabet part;
    for (const std::size_t i : set) part.push_back(modulus(i));
    return part;
  }

  /// The limbs of a word that the symbols in `set` take.
  [[nodiscard]] positions rows_of(const positions& set) const {
    positions taken;
    for (const std::size_t i : set) {
      for (std::size_t j = offsets_[i]; j < offsets_[i + 1]; ++j) taken.push_back(j);
    }
    return taken;
  }

  /// Sorts a caller's positions, and refuses one that is out of range.
  [[nodiscard]] positions checked(const char* name, const positions& set) const {
    for (const std::size_t i : set) {
      if (i >= size()) {
        reject(
            {name, " names position ", i, "; positions count from 0 and the length is ", size()});
      }
    }
    return sorted(set);
  }

 private:
  std::vector<limb> limbs_;
  positions offsets_{0};
};

inline void gather_rows(const_rows from, const positions& taken, rows to, std::size_t count) {
  for (std::size_t j = 0; j < taken.size(); ++j)
    copy_rows(from.from(taken[j]), to.from(j), 1, count);
}

inline void scatter_rows(const_rows from, const positions& taken, rows to, std::size_t count) {
  for (std::size_t j = 0; j < taken.size(); ++j)
    copy_rows(from.from(j), to.from(taken[j]), 1, count);
}

}  // namespace intcodes::detail
