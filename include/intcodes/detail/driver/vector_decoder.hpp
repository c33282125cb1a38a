// One attempt to settle the open entries of a vector, from replies of which some are wrong.
//
// A reply, or row, has a prime and one residue for each entry. The entries are drawn from the rows
// that are `heard`. Those that it finds stay settled in the table even if the attempt fails, so all
// the attempts of a computation take about one pass together.
//
// First it ends the disputes between those rows and the settled entries (disputes.hpp). Then, since
// a full decode of an entry corrects wrong residues and is slow, it takes turns:
// 1. Decode one entry in full. The rows that it shows wrong are left out from then on. Without
//    bounds, an entry that is too large for that may show through a denominator that it shares
//    (shared_denominators.hpp).
// 2. If a worker has by now more wrong rows than unlucky primes could explain, it is a liar. Its
//    other rows are left out too. So a liar that spoils another entry in each reply costs a full
//    decode or a few, and not one for each reply.
// 3. Read the next entries in batches (clean_reader), up to one on which the heard rows disagree.
//
// Leaving rows out does no harm. Let the heard primes have the product N, and those of liars and of
// bad luck the product e. A full decode succeeds if N >= K e^2, where K is the range of an entry.
// Steps 1 and 2 divide N and e by the same factor, so that stays true.
//
// It visits only the keys that a heard row lists. At any other, all the heard residues are those of
// a settled entry, or 0, which is what a full decode would give. So keys that a liar has invented
// cost nothing once its row is left out.
//
// A key is stray if so few heard rows have it that its entry decodes as 0. If each of n rows has a
// stray key of its own, step 1 would take n full decodes for a table of n residues. So once a few
// have been met, the others are found by counting, and all their rows are left out at once.
#pragma once

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/clean_reader.hpp>
#include <intcodes/detail/driver/disputes.hpp>
#include <intcodes/detail/driver/shared_denominators.hpp>

namespace intcodes::detail {

struct attempt_settings {
  std::size_t liars;    // step 2 is taken for at most so many workers,
  std::size_t unlucky;  // each once it has more wrong rows than this
  /// Without bounds, no entry settles with a larger size (candidate::entry::bits).
  std::size_t ceiling = SIZE_MAX;
  /// If it is 0, the attempt ends at the first entry that it does not find. Otherwise it is a
  /// sweep, which needs a goal without bounds. That goes on, and may spend so many steps on full
  /// decodes that fail. After that it makes them ever more seldom, and between them takes only the
  /// entries that are cheap to find.
  std::size_t patience = 0;
  /// The heard rows must also have so many bits more than the size of an entry.
  std::size_t spare_bits = telling_quotient_bits;
};

class vector_decoder {
 public:
  /// `heard` is a set of rows. Without `windows`, it uses no lattice.
  vector_decoder(reply_table& table, positions heard, const target& goal,
                 const attempt_settings& settings, window_search* windows)
      : table_(table),
        heard_(table.rows(), std::move(heard)),
        block_(table.rows().size()),
        goal_(goal),
        settings_(settings),
        windows_(windows) {}

  /// Returns whether no entry is left open by the rows that it still hears.
  bool decode() {
    if (goal_.bounds && goal_.bounds->numerator.is_zero()) return settle_zeros();
    end_disputes(table_, heard_, goal_, [this](const positions& wrong) { leave_out(wrong); });
    bool complete = true;
    for (page_ = 0; page_ < table_.pages().size() && (complete || is_sweep()); ++page_) {
      complete = decode_page() && complete;
      table_.settle(std::exchange(found_, {}), heard_.places());
    }
    return complete;
  }

  /// Takes a set of heard rows as wrong, and takes step 2.
  void leave_out(const positions& wrong) {
    heard_.leave_out(wrong);
    for (const std::size_t i : wrong) {
      const std::size_t liar = table_.rows()[i].sender;
      if (++wrong_rows_of_[liar] != settings_.unlucky + 1 || liars_ == settings_.liars) continue;
      ++liars_;
      heard_.leave_out(filtered(heard_.places(),
                                [&](std::size_t k) { return table_.rows()[k].sender == liar; }));
    }
  }

  /// The rows that were not left out. They agree with all the settled entries.
  [[nodiscard]] const positions& heard() const { return heard_.places(); }

  /// Whether step 2 was taken.
  [[nodiscard]] bool found_a_liar() const { return liars_ != 0; }

 private:
  /// Counting sorts the keys of the heard rows. It is done after so many stray keys, and again each
  /// time that their number has doubled.
  static constexpr std::size_t strays_before_counting = 4;
  /// A sweep that fails again and again tries a window once in so many times.
  static constexpr std::size_t failures_per_window = 16;
  /// Once its patience is spent, the gap between full decodes grows by this factor, up to a page.
  static constexpr std::size_t gap_factor = 4;
  static constexpr std::size_t widest_gap = 4096;
  /// A shorter denominator saves too little to be worth a try.
  static constexpr std::size_t least_shared_bits = 16;
  /// A window is chosen among so many columns.
  static constexpr std::size_t window_reach = 256;

  [[nodiscard]] bool is_sweep() const { return settings_.patience != 0; }
  [[nodiscard]] const table_page& page() const { return table_.pages()[page_]; }

  /// The largest size of an entry that the heard rows can show.
  std::size_t ceiling() {
    if (goal_.bounds) return SIZE_MAX;
    const std::size_t bits = heard_.all().map->product().bits();
    return std::min(settings_.ceiling, bits - std::min(bits, settings_.spare_bits));
  }

  /// The bound 0 allows one result, which takes no row to find, even if all of them are wrong.
  bool settle_zeros() {
    if (goal_.is_keyed() || table_.settled_count() == goal_.width) return true;
    table_.reopen([](limb, const candidate::entry&) { return true; });
    const natural one = 1;
    for (std::size_t j = 0; j < goal_.width; ++j) found_.push_back(j, {false, {}, one});
    table_.settle(std::move(found_), {});
    return true;
  }

  /// Puts entries of the page into found_, and returns whether it has found them all.
  bool decode_page() {
    bool complete = true;
    for (std::optional<limb> next = page().first; next && !heard_.places().empty();) {
      if (block_.load(page(), heard_.places(), *next, 1) == 0) break;
      const limb key = block_.keys()[0];
      const bool is_found = decode_in_full(key);
      complete = complete && is_found;
      if (key == all_ones || heard_.places().empty() || !(is_found || is_sweep())) break;
      failures_ = is_found ? 0 : failures_ + 1;
      if (!is_found) {
        const std::size_t count = heard_.places().size();
        wasted_ +=
            std::min(settings_.patience, 500 + count * std::min<std::size_t>(count + 100, 999));
        if (wasted_ >= settings_.patience) {
          wasted_ = settings_.patience;
          gap_ = std::clamp(gap_ * gap_factor, gap_factor, widest_gap);
        }
      }
      next = is_found || gap_ != 0 ? read_clean(key + 1, is_found ? 0 : gap_) : key + 1;
    }
    return complete && !heard_.places().empty();
  }

  /// Steps 1 and 2, for the first column of the block. Returns whether it found the entry.
  bool decode_in_full(limb key) {
    if (goal_.work != nullptr) ++goal_.work->full_decodes;
    const row_set& heard = heard_.all();
    const std::vector<limb> word = heard.column(block_, 0);
    decoded<rational> got;
    const decode_status failed =
        goal_.bounds ? decode_rational(*heard.map, word.data(), {}, *goal_.bounds, got)
                     : guess_rational(*heard.map, word.data(), got);
    const found_entry x{std::move(got.message)};
    if (!failed && (goal_.fractions || x.value.denominator == 1) && x.view().bits() <= ceiling()) {
      take(key, x, got.errors);
      shared_ = {x.value.denominator, x.view().bits()};
      return true;
    }
    if (goal_.bounds || !goal_.fractions || (goal_.width == 1 && !goal_.is_keyed())) return false;
    return try_neighbours(key, word) || try_window(key);
  }

  /// `errors` are places in the set of the heard rows.
  void take(limb key, const found_entry& x, const positions& errors) {
    leave_out(sorted(picked(heard_.places(), errors)));
    if (!goal_.is_keyed() || !x.value.numerator.is_zero()) return found_.push_back(key, x.view());
    ++stray_keys_;
    if (stray_keys_ >= strays_before_counting && std::has_single_bit(stray_keys_))
      leave_out(rows_with_stray_keys());
  }

  /// Tries the last denominator, and those of the nearest settled entries that are no integers.
  bool try_neighbours(limb key, const std::vector<limb>& word) {
    std::vector<shared_denominator> tries{shared_};
    add_neighbours(found_, key, tries);
    for (std::size_t p = page_ - std::min<std::size_t>(page_, 1);
         p <= page_ + 1 && p < table_.pages().size(); ++p) {
      // Another page can have the nearest only for the ends of this one.
      const limbs own = page().settled.keys();
      if (p == page_ || own.empty() || (p < page_ ? key < own[0] : key > own.back()))
        add_neighbours(table_.pages()[p].settled, key, tries);
    }
    const row_set& heard = heard_.all();
    natural lifted;
    heard.map->lift(word.data(), lifted);
    for (const shared_denominator& d : tries) {
      if (d.value.bits() < least_shared_bits) continue;
      const std::optional<found_entry> x = entry_over(d, lifted, heard.map->product());
      if (!x || x->view().bits() > ceiling()) continue;
      shared_ = {lcm(d.value, x->value.denominator), x->shared_bits};
      take(key, *x, heard.differing(word.data(), x->view()));
      return true;
    }
    return false;
  }

  /// Appends the denominators of the two fractions before the key, and of the two after it.
  static void add_neighbours(const candidate& values, limb key,
                             std::vector<shared_denominator>& out) {
    candidate::entry nearest[4]{};
    std::size_t after = 2;
    candidate::cursor reading(values);
    for (std::size_t j = 0; j < values.size() && after < 4; ++j) {
      const candidate::entry x = reading.next();
      if (x.is_integer()) continue;
      if (values.keys()[j] < key) {
        nearest[1] = std::exchange(nearest[0], x);
      } else {
        nearest[after++] = x;
      }
    }
    for (const candidate::entry& x : nearest) {
      bool is_new = !x.denominator.empty();
      for (const shared_denominator& d : out)
        is_new = is_new && std::is_neq(compare(d.value, x.denominator));
      if (is_new) out.push_back({natural(x.denominator), x.bits()});
    }
  }

  /// Tries a window that starts at the key. All its entries settle together.
  bool try_window(limb key) {
    if (windows_ == nullptr || !windows_->has_credit() || failures_ % failures_per_window != 0 ||
        ceiling() < telling_quotient_bits)
      return false;
    const row_set& heard = heard_.all();
    std::vector<limb> keys;
    std::vector<limb> columns;
    const auto is_full = [&] { return keys.size() == window_search::widest; };
    for (std::size_t p = page_, seen = 0; p < table_.pages().size() && p <= page_ + 1; ++p) {
      for (limb from = key; seen < window_reach && !is_full();) {
        const std::size_t count =
            block_.load(table_.pages()[p], heard.places, from, 2 * window_search::widest);
        for (std::size_t c = 0; c < count && !is_full(); ++c, ++seen) {
          const std::vector<limb> word = heard.column(block_, c);
          if (seen != 0 && is_dull(word, columns)) continue;
          keys.push_back(block_.keys()[c]);
          columns.insert(columns.end(), word.begin(), word.end());
        }
        if (count == 0 || block_.keys().back() == all_ones) break;
        from = block_.keys().back() + 1;
      }
    }
    shared_denominator shared;
    candidate found = windows_->find(heard, keys, columns, ceiling(), shared);
    if (found.size() == 0) return false;
    positions errors;
    candidate::cursor reading(found);
    for (std::size_t c = 0; c < found.size(); ++c)
      append_shifted(errors, heard.differing(&columns[c * heard.size()], reading.next()), 0);
    leave_out(sorted(picked(heard_.places(), errors)));
    table_.settle(std::move(found), heard_.places());
    shared_ = shared;
    return true;
  }

  /// Whether a column would waste its place in a window: most of its residues are those of one
  /// short integer, or of one of the `chosen` columns, or of its negative.
  bool is_dull(const std::vector<limb>& word, limbs chosen) {
    const std::vector<word_modulus>& moduli = heard_.all().moduli;
    const std::size_t n = word.size();
    const auto size = [&](limb r, std::size_t i) { return std::min(r, moduli[i].value() - r); };
    for (std::size_t first = 0; first <= chosen.size(); first += n) {
      std::size_t same = 0;
      for (std::size_t i = 0; i < n; ++i) {
        const std::size_t j = (i + 1) % n;
        const limb other = first == chosen.size() ? size(word[j], j) : size(chosen[first + i], i);
        same += size(word[i], i) == other ? 1U : 0U;
      }
      if (2 * same > n) return true;
    }
    return false;
  }

  /// The set of the heard rows that have a stray key. If the rows with a key weigh e, a full decode
  /// gives 0 when N >= K e^2. Without bounds, K is 2^telling_quotient_bits.
  [[nodiscard]] positions rows_with_stray_keys() const {
    constexpr double rounding_bits = 3;
    double spare_bits = -rounding_bits - (goal_.bounds ? log2_estimate(goal_.bounds->range())
                                                       : double{telling_quotient_bits});
    for (const std::size_t i : heard_.places())
      spare_bits += log2_estimate({&table_.rows()[i].prime, 1});
    positions found;
    for (const table_page& each : table_.pages().subspan(page_)) {
      std::map<limb, double> bits_with_key;
      for (const bool counts : {true, false}) {
        for (const row_part& part : each.parts) {
          if (!contains(heard_.places(), part.row)) continue;
          const double bits = counts ? log2_estimate({&part.prime, 1}) : 0;
          bool has_stray = false;
          for (const limb key : *part.keys)
            has_stray = 2 * (bits_with_key[key] += bits) <= spare_bits || has_stray;
          if (has_stray && !counts) found.push_back(part.row);
        }
      }
    }
    return sorted(std::move(found));
  }

  /// How many heard rows, from the first on, it takes to determine an entry; 0 if they are too few.
  /// Without bounds it takes all.
  [[nodiscard]] std::size_t rows_to_lift() const {
    const std::size_t all = heard_.places().size();
    if (!goal_.bounds) return all;
    const natural range = goal_.bounds->range();
    const auto prime = [this](std::size_t k) {
      return limbs(&table_.rows()[heard_.places()[k]].prime, 1);
    };
    // Logarithms find a count that is a prime or two short, and exact products go on from there.
    const double short_of_range = log2_estimate(range) - limb_bits - 1;
    std::size_t count = 0;
    for (double bits = 0; count < all && bits < short_of_range; ++count)
      bits += log2_estimate(prime(count));
    natural weight = product_of(0, count, prime);
    while (count < all && weight < range) weight.multiply_add(prime(count++)[0]);
    return weight < range ? 0 : count;
  }

  /// Step 3; or with a `gap`, takes what is cheap among so many entries. Returns the key from which
  /// to go on, unless it reached the end of the page.
  std::optional<limb> read_clean(limb first, std::size_t gap) {
    if (block_.load(page(), heard_.places(), first, 1) == 0) return std::nullopt;
    const std::size_t count = rows_to_lift();
    if (count == 0) return first;
    const std::size_t before = found_.size();
    const std::optional<limb> stop = clean_reader(heard_, count, shared_, goal_, ceiling(), gap)
                                         .read(block_, page(), first, found_);
    if (goal_.work != nullptr) goal_.work->clean_entries += found_.size() - before;
    if (gap == 0 && found_.size() - before >= tile_width) gap_ = 0;
    return stop;
  }

  reply_table& table_;
  heard_rows heard_;
  column_block block_;
  const target& goal_;
  attempt_settings settings_;
  window_search* windows_;

  std::size_t page_ = 0;
  candidate found_;            // in that page; the table does not have them yet
  shared_denominator shared_;  // of the last full decode that succeeded
  std::size_t failures_ = 0;   // since then
  std::size_t wasted_ = 0;     // the steps of all that failed, roughly
  std::size_t gap_ = 0;

  std::size_t liars_ = 0;
  std::size_t stray_keys_ = 0;                        // those that took a full decode
  std::map<std::size_t, std::size_t> wrong_rows_of_;  // each worker, among those that were heard
};

}  // namespace intcodes::detail
