// Reads the table of replies (reply_table.hpp) for a search: a block of open columns at a time, on
// the rows that the search hears. So a row with keys that no other has makes no other row longer.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/driver/reply_table.hpp>

namespace intcodes::detail {

/// Some consecutive open columns of one page, with the zeros filled in. It holds until the table
/// changes.
class column_block {
 public:
  explicit column_block(std::size_t replies) : residues_(replies) {}

  /// Takes the first `most` columns from the key `first` on that a `heard` row lists, or all if
  /// there are fewer, and returns how many. Those rows must list no settled entry.
  std::size_t load(const table_page& page, const positions& heard, limb first, std::size_t most) {
    find_keys(page, heard, first, most);
    const std::size_t count = keys_.size();
    if (count == 0) return 0;
    const std::vector<limb>* before = nullptr;
    std::size_t at = 0;     // where the block starts in that list
    bool is_whole = false;  // whether the list goes on as the block does
    for (std::size_t h = 0; h < heard.size(); ++h) {
      const row_part* part = page.find(heard[h]);
      const limbs keys = part != nullptr ? limbs(*part->keys) : limbs();
      if (part == nullptr || std::exchange(before, part->keys.get()) != part->keys.get()) {
        if (part == nullptr) before = nullptr;
        const auto from = std::lower_bound(keys.begin(), keys.end(), keys_[0]);
        at = static_cast<std::size_t>(from - keys.begin());
        is_whole = keys.size() - at >= count && std::equal(keys_.begin(), keys_.end(), from);
      }
      if (is_whole && part->wide() != nullptr) {
        residues_[heard[h]] = part->wide() + at;
        continue;
      }
      if (filled_in_.size() < heard.size() * count) filled_in_.resize(heard.size() * count);
      limb* made = &filled_in_[h * count];
      residues_[heard[h]] = made;
      if (is_whole) part->unpack(at, count, made);
      for (std::size_t c = 0, k = at; c < count && !is_whole; ++c)
        made[c] = k < keys.size() && keys[k] == keys_[c] ? (*part)[k++] : 0;
    }
    return count;
  }

  [[nodiscard]] limbs keys() const { return keys_; }
  /// Those of row i, one for each key.
  [[nodiscard]] const limb* residues(std::size_t i) const { return residues_[i]; }

 private:
  void find_keys(const table_page& page, const positions& heard, limb first, std::size_t most) {
    keys_.clear();
    const std::vector<limb>* before = nullptr;  // rows with the same keys share them as a rule
    for (const row_part& part : page.parts) {
      if (part.keys.get() == before || !contains(heard, part.row)) continue;
      before = part.keys.get();
      const limbs rest(std::lower_bound(before->begin(), before->end(), first), before->end());
      keys_ = reply_table::joined(keys_, rest.first(std::min(most, rest.size())));
      keys_.resize(std::min(keys_.size(), most));
    }
  }

  std::vector<limb> keys_;
  std::vector<const limb*> residues_;  // for each row
  std::vector<limb> filled_in_;        // for the rows that do not store them just so
};

/// Some of the rows, ready for Chinese remaindering. Making the map costs several lifts; a copy
/// shares it.
struct row_set {
  row_set(const std::vector<residue_row>& all, std::span<const std::size_t> chosen)
      : places(chosen.begin(), chosen.end()) {
    std::vector<limb> primes;
    for (const std::size_t i : chosen) {
      primes.push_back(all[i].prime);
      moduli.emplace_back(all[i].prime);
    }
    if (!chosen.empty()) map = make_basis(alphabet(std::move(primes)));
  }

  [[nodiscard]] std::size_t size() const { return moduli.size(); }

  /// For each row, what multiplies a residue by x modulo its prime.
  [[nodiscard]] std::vector<word_multiplier> times(const natural& x) const {
    std::vector<word_multiplier> made;
    if (!map) return made;
    for (const limb residue : map->residues(x)) made.emplace_back(residue, moduli[made.size()]);
    return made;
  }

  /// The residue of each row in column c of the block.
  [[nodiscard]] std::vector<limb> column(const column_block& block, std::size_t c) const {
    std::vector<limb> word;
    for (const std::size_t i : places) word.push_back(block.residues(i)[c]);
    return word;
  }

  /// The places in this set of the rows in which a column is not the entry x.
  [[nodiscard]] positions differing(const limb* word, const candidate::entry& x) const {
    positions found;
    std::vector<limb> tops = map->residues(x.numerator);
    if (x.negative) map->negate(tops.data());
    const std::vector<limb> bottoms = map->residues(x.denominator);
    for (std::size_t i = 0; i < size(); ++i) {
      if (moduli[i].mul(word[i], bottoms[i]) != tops[i]) found.push_back(i);
    }
    return found;
  }

  positions places;  // in the table
  shared_basis map;  // null if there are no rows
  std::vector<word_modulus> moduli;
};

/// The rows from which an attempt draws its entries. It keeps the row sets that it has made until
/// one of the rows is left out.
class heard_rows {
 public:
  heard_rows(const std::vector<residue_row>& all, positions set)
      : rows_(all), places_(std::move(set)) {}

  [[nodiscard]] const std::vector<residue_row>& table() const { return rows_; }
  [[nodiscard]] const positions& places() const { return places_; }

  const row_set& all() {
    if (!all_) all_.emplace(rows_, places_);
    return *all_;
  }
  row_set first(std::size_t count) {
    if (count == places_.size()) return all();
    for (const row_set& made : parts_) {
      if (made.size() == count) return made;
    }
    return parts_.emplace_back(rows_, std::span(places_).first(count));
  }

  void leave_out(const positions& set) {
    if (set.empty()) return;
    places_ = without(std::move(places_), set);
    all_.reset();
    parts_.clear();
  }

 private:
  const std::vector<residue_row>& rows_;
  positions places_;
  std::optional<row_set> all_;
  std::vector<row_set> parts_;
};

/// A denominator that entries may share, and the size (candidate::entry::bits) of the settled
/// entries from which it comes.
struct shared_denominator {
  natural value = 1;
  std::size_t bits = 0;
};

}  // namespace intcodes::detail
