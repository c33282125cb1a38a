// The replies of a computation, as a table. A row is one reply: a prime, and the residue of each
// entry of the result modulo that prime. So a column holds all that is known of one entry.
//
// Each column has a key. If the goal fixes the number of entries, the keys are 0, 1, 2, ...
// Otherwise the table is keyed: it has a column for every 64-bit key, and nearly all are 0.
//
// An entry settles when a search finds a value for it. From then on the value stands for all the
// residues that agree with it, and those are dropped. So a row lists only what does not follow from
// the settled entries: its residues of the open ones, and those in which it differs. In a keyed
// table it does not list a 0 for an open entry. Nothing is lost, and settling decides nothing. If
// later replies refute a value, the entry is reopened, and each row gets its residue back.
//
// For example, let entry 0 have settled as 1/2, and entry 1 be open. The reply (4, 5) modulo 7 then
// lists only the 5, since 1/2 = 4 modulo 7. The reply (3, 9) modulo 11 lists both.
//
// The columns are kept in pages, so that a change costs the size of a page and not of the table.
#pragma once

#include <algorithm>
#include <cassert>
#include <iterator>
#include <numeric>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/table_page.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {

struct residue_row {
  limb prime;
  std::size_t sender;  // equal for the rows of one worker
};

class reply_table {
 public:
  explicit reply_table(layout form) : form_(form), pages_(1) {}

  [[nodiscard]] const std::vector<residue_row>& rows() const { return rows_; }
  [[nodiscard]] std::span<table_page> pages() { return pages_; }
  [[nodiscard]] std::span<const table_page> pages() const { return pages_; }

  /// Takes a well-formed reply, and returns how many residues its row lists. With `borrows`, the
  /// words must outlive the table, and are not copied if the goal fixes the entries.
  std::size_t add(const residue_row& row, limbs words, bool borrows) {
    const std::size_t step = form_ == layout::sparse ? 2 : 1;
    const std::size_t count = words.size() / step;
    const auto key_at = [&](std::size_t k) { return step == 2 ? words[2 * k] : limb{k}; };
    std::size_t listed = 0;
    listing sent;
    for (std::size_t p = 0, from = 0; p < pages_.size(); ++p) {
      std::size_t to = p + 1 == pages_.size() ? count : from;
      for (std::size_t jump = page_entries; jump != 0; jump /= 2) {
        while (to + jump <= count && key_at(to + jump - 1) < pages_[p + 1].first) to += jump;
      }
      if (to - from > 2 * page_entries) {
        std::vector<limb> firsts;
        for (std::size_t k = from; k < to; k += page_entries) firsts.push_back(key_at(k));
        split(p, std::move(firsts));
        to = from + page_entries;
      }
      table_page& page = pages_[p];
      if (form_ == layout::fixed) {
        add_dense(page, row.prime, words.subspan(from, to - from), borrows);
      } else {
        copy_nonzero(words, step, from, to, sent);
        page.add(rows_.size(), row.prime, sent.keys, sent.residues);
      }
      if (const row_part* part = page.find(rows_.size())) listed += part->size();
      from = to;
    }
    rows_.push_back(row);
    return listed;
  }

  /// Lets open entries settle. The rows in the set `agreeing` have their residues, and the others
  /// may have. In a keyed table, none may be 0.
  void settle(candidate found, const positions& agreeing) {
    if (found.size() == 0) return;
    const limbs keys = found.keys();
    if (const std::size_t p = page_of(keys[0]); p == page_of(keys.back()))
      return settle_in(pages_[p], std::move(found), agreeing);
    candidate::cursor reading(found);
    for (std::size_t j = 0; j < keys.size();) {
      const std::size_t p = page_of(keys[j]);
      candidate piece;
      for (; j < keys.size() && page_of(keys[j]) == p; ++j)
        piece.push_back(keys[j], reading.next());
      settle_in(pages_[p], std::move(piece), agreeing);
    }
  }

  /// Reopens the settled entries that are `refuted`. If others may lean on one of them, their sizes
  /// have lost their ground, so all entries that lean are reopened too.
  void reopen(function_ref<bool(limb, const candidate::entry&)> refuted) {
    bool bore_others = false;
    for (table_page& page : pages_) {
      reopen_in(page, [&](limb key, const candidate::entry& x) {
        if (!refuted(key, x)) return false;
        bore_others = bore_others || x.shared_bits != 0 || !x.is_integer();
        return true;
      });
    }
    if (!bore_others) return;
    for (table_page& page : pages_)
      reopen_in(page, [](limb, const candidate::entry& x) { return x.shared_bits != 0; });
  }

  /// The set of the rows that differ from a settled entry. If the `open` keys are given, in order,
  /// the entries that are neither settled nor among those count as 0.
  positions opposing(const std::vector<limb>* open) {
    std::vector<unsigned char> opposes(rows_.size());
    for (table_page& page : pages_) {
      const std::vector<limb>* harmless = nullptr;  // the last list of keys that were all open
      for (row_part& part : page.parts) {
        if (opposes[part.row] != 0) continue;
        page.check(part, /*to_the_end=*/false);
        const std::vector<limb>& keys = *part.keys;
        if (part.differs || (open != nullptr && &keys != harmless && !keys.empty() &&
                             !std::includes(std::lower_bound(open->begin(), open->end(), keys[0]),
                                            open->end(), keys.begin(), keys.end()))) {
          opposes[part.row] = 1;
        } else {
          harmless = &keys;
        }
      }
      page.drop_empty_parts();
    }
    return filtered(position_range(0, rows_.size()),
                    [&](std::size_t i) { return opposes[i] != 0; });
  }

  /// The keys that some row of the set lists, in order.
  [[nodiscard]] std::vector<limb> keys_listed_by(const positions& set) const {
    std::vector<limb> all;
    for (const table_page& page : pages_) {
      std::vector<limb> keys;
      const std::vector<limb>* before = nullptr;
      for (const row_part& part : page.parts) {
        if (contains(set, part.row) && std::exchange(before, part.keys.get()) != part.keys.get())
          keys = joined(keys, *part.keys);
      }
      all.insert(all.end(), keys.begin(), keys.end());
    }
    return all;
  }

  /// How many entries have settled, and the size of the largest.
  [[nodiscard]] std::size_t settled_count() const {
    std::size_t count = 0;
    for (const table_page& page : pages_) count += page.settled.size();
    return count;
  }
  [[nodiscard]] std::size_t largest_entry_bits() const {
    std::size_t most = 0;
    for (const table_page& page : pages_) most = std::max(most, page.settled.largest_entry_bits());
    return most;
  }

  /// The settled entries, with keys if the table is keyed. The second form spends the table.
  [[nodiscard]] candidate values() const& {
    candidate all;
    for (const table_page& page : pages_) append_to(all, page.settled);
    return all;
  }
  [[nodiscard]] candidate values() && {
    candidate all;
    for (table_page& page : pages_) append_to(all, std::move(page.settled));
    return all;
  }

  /// The union of two sets of keys.
  static std::vector<limb> joined(limbs a, limbs b) {
    std::vector<limb> both(a.size() + b.size());
    both.erase(std::set_union(a.begin(), a.end(), b.begin(), b.end(), both.begin()), both.end());
    return both;
  }

 private:
  /// A page is cut into pages of this size when a reply has twice as many entries in it.
  static constexpr std::size_t page_entries = 2048;

  [[nodiscard]] std::size_t page_of(limb key) const {
    const auto after = std::partition_point(
        pages_.begin(), pages_.end(), [key](const table_page& page) { return page.first <= key; });
    return static_cast<std::size_t>(after - pages_.begin()) - 1;
  }

  void append_to(candidate& all, candidate more) const {
    if (form_ == layout::fixed) more.drop_keys();
    all.append(std::move(more));
  }

  static void copy_nonzero(limbs words, std::size_t step, std::size_t from, std::size_t to,
                           listing& out) {
    out.keys.resize(to - from);
    out.residues.resize(to - from);
    std::size_t count = 0;
    for (std::size_t k = from; k < to; ++k) {
      out.keys[count] = step == 2 ? words[2 * k] : k;
      out.residues[count] = words[step * k + step - 1];
      count += out.residues[count] != 0 ? 1U : 0U;
    }
    out.keys.resize(count);
    out.residues.resize(count);
  }

  void add_dense(table_page& page, limb prime, limbs residues, bool borrows) const {
    row_part made{rows_.size(), prime, {}};
    if (page.settled.size() == 0 && !page.parts.empty()) {
      made.keys = page.parts.back().keys;
    } else {
      std::vector<limb> keys(residues.size());
      std::iota(keys.begin(), keys.end(), page.first);
      if (page.settled.size() != 0) return page.add(made.row, prime, keys, residues);
      made.keys = share<const std::vector<limb>>(std::move(keys));
    }
    if (borrows) {
      made.borrowed = residues.data();
    } else {
      made.store(residues);
    }
    page.parts.push_back(std::move(made));
  }

  /// Cuts page p into pages that begin at these keys, but for the first.
  void split(std::size_t p, std::vector<limb> firsts) {
    const table_page whole = std::move(pages_[p]);
    firsts[0] = whole.first;
    pages_.insert(pages_.begin() + static_cast<std::ptrdiff_t>(p), firsts.size() - 1, {});
    for (std::size_t k = 0; k < firsts.size(); ++k) pages_[p + k] = {firsts[k]};
    candidate::cursor reading(whole.settled);
    for (const limb key : whole.settled.keys())
      pages_[page_of(key)].settled.push_back(key, reading.next());
    for (const row_part& part : whole.parts) {
      for (std::size_t k = 0; k < part.size();) {
        const std::size_t to = page_of((*part.keys)[k]);
        listing piece;
        for (; k < part.size() && page_of((*part.keys)[k]) == to; ++k)
          piece.add((*part.keys)[k], part[k]);
        pages_[to].push({.row = part.row, .prime = part.prime, .keys = {}, .unchecked = true},
                        piece);
      }
    }
  }

  /// Gives row i a residue for each of the `keys` that it does not list: residue(j) for keys[j].
  /// With `drops_zeros`, it then lists no 0 for any of them. The part is appended to the page.
  void restate(table_page& page, std::size_t i, const row_part* old, limbs keys,
               function_ref<limb(std::size_t)> residue, bool drops_zeros) const {
    listing all;
    const std::size_t size = old != nullptr ? old->size() : 0;
    std::size_t k = 0;
    for (std::size_t j = 0; j < keys.size(); ++j) {
      for (; k < size && (*old->keys)[k] < keys[j]; ++k) all.add((*old->keys)[k], (*old)[k]);
      const limb r = k < size && (*old->keys)[k] == keys[j] ? (*old)[k++] : residue(j);
      if (r != 0 || !drops_zeros) all.add(keys[j], r);
    }
    for (; k < size; ++k) all.add((*old->keys)[k], (*old)[k]);
    page.push({.row = i, .prime = rows_[i].prime, .keys = {}, .unchecked = true}, all);
  }

  void settle_in(table_page& page, candidate found, const positions& agreeing) const {
    if (form_ != layout::fixed && agreeing.size() != rows_.size()) {
      // The other rows must now list their zeros, since silence would mean that they agree.
      table_page old{.parts = std::exchange(page.parts, {})};
      const limbs keys = found.keys();
      for (std::size_t i = 0, k = 0; i < rows_.size(); ++i) {
        row_part* part = k < old.parts.size() && old.parts[k].row == i ? &old.parts[k++] : nullptr;
        if (!contains(agreeing, i) &&
            (part == nullptr ||
             !std::includes(part->keys->begin(), part->keys->end(), keys.begin(), keys.end()))) {
          restate(
              page, i, part, keys, [](std::size_t) { return limb{0}; }, false);
        } else if (part != nullptr) {
          page.parts.push_back(std::move(*part));
        }
      }
    }
    page.settle(std::move(found), agreeing);
  }

  void reopen_in(table_page& page, function_ref<bool(limb, const candidate::entry&)> chosen) const {
    std::vector<limb> keys;
    std::vector<candidate::entry> values;
    candidate::cursor reading(page.settled);
    for (const limb key : page.settled.keys()) {
      if (const candidate::entry x = reading.next(); chosen(key, x)) {
        keys.push_back(key);
        values.push_back(x);
      }
    }
    if (keys.empty()) return;
    const table_page old = std::exchange(page, {page.first});
    reading = candidate::cursor(old.settled);
    for (const limb key : old.settled.keys()) {
      const candidate::entry x = reading.next();
      if (!std::binary_search(keys.begin(), keys.end(), key)) page.settled.push_back(key, x);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      entry_reducer modulo(rows_[i].prime, old.settled);
      restate(
          page, i, old.find(i), keys, [&](std::size_t j) { return modulo.residue(values[j]); },
          form_ != layout::fixed);
    }
  }

  layout form_;
  std::vector<residue_row> rows_;
  std::vector<table_page> pages_;  // by increasing keys, from 0
};

}  // namespace intcodes::detail
