// One page of the table of replies (reply_table.hpp): all that is known of the entries in a range
// of keys. It has the entries that have settled, and for each row a part, which lists the residues
// that do not follow from those. A row that has nothing to list has no part.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/detail/driver/candidate.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// Reduces entries modulo one prime, at one multiplication for each of their limbs.
class entry_reducer {
 public:
  /// For the entries of that list, which must stay where they are.
  entry_reducer(limb prime, const candidate& values) : q_(prime), powers_{1} {
    while (powers_.size() * limb_bits < values.longest_bits())
      powers_.push_back(q_.divide({0, powers_.back()}).remainder);
  }

  /// Whether b r = a, for the entry a / b. In lowest terms, that makes b coprime to the prime.
  bool matches(const candidate::entry& x, limb r) {
    return (x.is_integer() ? r : q_.mul(bottom(x), r)) == top(x);
  }

  /// Needs the entry to match some residue.
  limb residue(const candidate::entry& x) {
    return x.is_integer() ? top(x) : q_.mul(q_.inverse(bottom(x)), top(x));
  }

 private:
  [[nodiscard]] limb reduce(limbs x) const {
    if (x.size() <= 1) return x.empty() ? 0 : x[0] < q_.value() ? x[0] : q_.reduce(x[0]);
    product_sum sum;
    for (std::size_t i = 0; i < x.size(); ++i) sum.add(x[i], powers_[i]);
    const limb low = sum.pop();
    const limb middle = sum.pop();
    // The sum is below 2^64 q times the number of limbs, so its top word is below q.
    return q_.divide({low, q_.divide({middle, sum.pop()}).remainder}).remainder;
  }
  [[nodiscard]] limb top(const candidate::entry& x) const {
    return x.negative ? q_.negate(reduce(x.numerator)) : reduce(x.numerator);
  }
  limb bottom(const candidate::entry& x) {
    const std::size_t slot = candidate::hash_of(x.denominator);
    if (known_[slot].data() != x.denominator.data() ||
        known_[slot].size() != x.denominator.size()) {
      known_[slot] = x.denominator;
      residues_[slot] = reduce(x.denominator);
    }
    return residues_[slot];
  }

  word_modulus q_;
  std::vector<limb> powers_;  // of 2^64
  limbs known_[64];           // recent denominators, by a hash
  limb residues_[64]{};
};

/// Residues with their keys, which increase.
struct listing {
  std::vector<limb> keys;
  std::vector<limb> residues;

  void add(limb key, limb residue) {
    keys.push_back(key);
    residues.push_back(residue);
  }
  void clear() {
    keys.clear();
    residues.clear();
  }
};

/// What one row lists in one page.
struct row_part {
  std::size_t row;
  limb prime;
  std::shared_ptr<const std::vector<limb>> keys;  // shared by the rows that list the same
  std::vector<limb> words{};                      // the residues, two in each if they fit
  const limb* borrowed = nullptr;                 // the residues, if they are the caller's
  bool differs = false;                           // from a settled entry, for sure
  bool unchecked = false;  // it may list settled entries with which it has not been compared

  [[nodiscard]] std::size_t size() const { return keys->size(); }
  /// The residues, if each has a word of its own.
  [[nodiscard]] const limb* wide() const {
    return borrowed != nullptr ? borrowed : prime >> 32 != 0 ? words.data() : nullptr;
  }
  [[nodiscard]] limb operator[](std::size_t k) const {
    const limb* all = wide();
    return all != nullptr ? all[k] : words[k / 2] >> k % 2 * 32 & low_mask(32);
  }
  /// Copies `count` residues from place `first` on.
  void unpack(std::size_t first, std::size_t count, limb* out) const {
    if (const limb* all = wide()) {
      std::copy_n(all + first, count, out);
      return;
    }
    if (first % 2 != 0 && count != 0) {
      *out++ = (*this)[first++];
      --count;
    }
    const limb* from = words.data() + first / 2;
    for (std::size_t k = 0; k < count / 2; ++k) {
      out[2 * k] = from[k] & low_mask(32);
      out[2 * k + 1] = from[k] >> 32;
    }
    if (count % 2 != 0) out[count - 1] = from[count / 2] & low_mask(32);
  }
  void store(limbs residues) {
    borrowed = nullptr;
    if (prime >> 32 != 0) {
      words = std::vector<limb>(residues.begin(), residues.end());
      return;
    }
    words = std::vector<limb>((residues.size() + 1) / 2);
    for (std::size_t k = 0; k < residues.size() / 2; ++k)
      words[k] = residues[2 * k] | residues[2 * k + 1] << 32;
    if (residues.size() % 2 != 0) words.back() = residues.back();
  }
};

struct table_page {
  limb first = 0;                 // its least key. It ends where the next page begins
  candidate settled{};            // with keys
  std::vector<row_part> parts{};  // by increasing row

  [[nodiscard]] const row_part* find(std::size_t row) const {
    if (row < parts.size() && parts[row].row == row) return &parts[row];
    const auto at = std::partition_point(parts.begin(), parts.end(),
                                         [row](const row_part& part) { return part.row < row; });
    return at != parts.end() && at->row == row ? &*at : nullptr;
  }

  /// Takes the residues of a new row. At a settled key that they lack, the row has 0.
  void add(std::size_t row, limb prime, limbs keys, limbs residues) {
    row_part made{row, prime, {}};
    listing rest;
    made.differs = compare(prime, keys, residues, /*is_whole=*/true, &rest);
    push(std::move(made), rest);
  }

  /// Makes a part list no settled entry with which it agrees. If it is only to be learnt whether it
  /// `differs`, it is left as it is once that shows. Call drop_empty_parts afterwards.
  void check(row_part& part, bool to_the_end) const {
    if (!part.unchecked || (part.differs && !to_the_end)) return;
    std::vector<limb> residues(part.size());
    part.unpack(0, part.size(), residues.data());
    part.differs = compare(part.prime, *part.keys, residues, /*is_whole=*/false, nullptr);
    if (part.differs && !to_the_end) return;
    listing rest;
    compare(part.prime, *part.keys, residues, /*is_whole=*/false, &rest);
    fill(part, rest);
    part.unchecked = false;
  }

  void drop_empty_parts() {
    std::erase_if(parts, [](const row_part& part) { return part.size() == 0; });
  }

  /// Appends a part with these residues, unless there are none.
  void push(row_part part, const listing& with) {
    if (with.keys.empty()) return;
    fill(part, with);
    parts.push_back(std::move(part));
  }

  /// Lets entries settle that have not. The rows in the set `agreeing` have their residues.
  void settle(candidate found, const positions& agreeing) {
    const limbs keys = found.keys();
    std::shared_ptr<const std::vector<limb>> before;  // the last list of keys that was cut
    std::shared_ptr<const std::vector<limb>> after;
    positions kept;
    std::vector<limb> residues;
    for (row_part& part : parts) {
      part.unchecked = part.unchecked || !contains(agreeing, part.row);
      if (!contains(agreeing, part.row)) continue;
      if (part.keys != before) {
        before = part.keys;
        kept.clear();
        residues.clear();
        for (std::size_t k = 0, j = 0; k < part.size(); ++k) {
          while (j < keys.size() && keys[j] < (*before)[k]) ++j;
          if (j < keys.size() && keys[j] == (*before)[k]) continue;
          kept.push_back(k);
          residues.push_back((*before)[k]);
        }
        after = share<const std::vector<limb>>(residues);
      }
      if (kept.size() == part.size()) continue;
      for (std::size_t k = 0; k < kept.size(); ++k) residues[k] = part[kept[k]];
      part.store(residues);
      part.keys = after;
    }
    drop_empty_parts();
    if (parts.empty()) parts = std::vector<row_part>();
    merge(std::move(found));
  }

  /// Makes a part list `with`.
  void fill(row_part& part, const listing& with) const {
    part.store(with.residues);
    const std::size_t oldest = parts.size() - std::min(parts.size(), recent_parts);
    for (std::size_t k = parts.size(); k-- != oldest;) {
      if (*parts[k].keys != with.keys) continue;
      part.keys = parts[k].keys;
      return;
    }
    part.keys = share<const std::vector<limb>>(with.keys);
  }

 private:
  /// The usual list of keys is among those of so many parts, unless most replies have others.
  static constexpr std::size_t recent_parts = 8;

  /// Whether the residues differ from a settled entry. If there is a `rest`, it gets those that
  /// differ, and those of the other entries.
  bool compare(limb prime, limbs keys, limbs residues, bool is_whole, listing* rest) const {
    bool differs = false;
    std::size_t k = 0;
    entry_reducer modulo(prime, settled);
    candidate::cursor reading(settled);
    for (const limb key : settled.keys()) {
      const candidate::entry x = reading.next();
      for (; k < keys.size() && keys[k] < key; ++k) {
        if (rest != nullptr) rest->add(keys[k], residues[k]);
      }
      const bool is_listed = k < keys.size() && keys[k] == key;
      const limb r = is_listed ? residues[k++] : 0;
      if ((!is_listed && !is_whole) || modulo.matches(x, r)) continue;
      if (rest == nullptr) return true;
      differs = true;
      rest->add(key, r);
    }
    if (rest != nullptr) {
      rest->keys.insert(rest->keys.end(), keys.data() + k, keys.data() + keys.size());
      rest->residues.insert(rest->residues.end(), residues.data() + k,
                            residues.data() + keys.size());
    }
    return differs;
  }

  void merge(candidate found) {
    const limbs old = settled.keys();
    const limbs keys = found.keys();
    if (old.empty() || old.back() < keys[0]) {
      settled.append(std::move(found));
    } else {
      candidate both;
      candidate::cursor from_old(settled);
      candidate::cursor from_new(found);
      for (std::size_t i = 0, j = 0; i < old.size() || j < keys.size();) {
        if (j == keys.size() || (i < old.size() && old[i] < keys[j])) {
          both.push_back(old[i++], from_old.next());
        } else {
          both.push_back(keys[j++], from_new.next());
        }
      }
      settled = std::move(both);
    }
    settled.shrink();
  }
};

}  // namespace intcodes::detail
