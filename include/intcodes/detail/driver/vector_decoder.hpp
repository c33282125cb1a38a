// One attempt to find a whole vector from replies of which some are wrong.
//
// A reply, or row, has a prime and one residue for each entry. The result is drawn from the `heard`
// rows. The `watched` rows have no say, but the attempt also finds out which of them are wrong.
//
// A full decode of an entry corrects wrong residues, and is slow. So the attempt takes turns:
// 1. Decode one entry in full. The rows that it shows wrong are left out from then on.
// 2. If a worker has by now more wrong rows than unlucky primes could explain, it is a liar. Its
//    other rows are only watched from then on. So a liar that spoils another entry in each reply
//    costs a full decode or a few, and not one for each reply.
// 3. Read the next entries in batches (clean_reader), up to one on which the heard rows disagree.
//
// Leaving rows out does no harm. Let the heard primes have the product N, and those of liars and of
// bad luck the product e. A full decode succeeds if N >= K e^2, where K is the range of an entry.
// Steps 1 and 2 divide N and e by the same factor, so that stays true.
//
// In a keyed table (residue_rows.hpp) it visits only the keys that a heard row has. At any other,
// all the heard residues are 0, which is what a full decode would give. So keys that a liar has
// invented cost nothing once its row is left out.
//
// A key is stray if so few heard rows have it that its entry decodes as 0. If each of n rows has a
// stray key of its own, step 1 would take n full decodes for a table of n residues. So once a few
// have been met, the others are found by counting, and all their rows are left out at once.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/clean_reader.hpp>
#include <intcodes/detail/numbers/logarithm.hpp>

namespace intcodes::detail {

class vector_decoder {
 public:
  /// `heard` and `watched` are places in `replies`. Step 2 is taken for at most `liars` workers,
  /// each once it has more than `unlucky` wrong rows.
  vector_decoder(const std::vector<residue_row>& replies, positions heard, positions watched,
                 const target& goal, std::size_t liars, std::size_t unlucky)
      : rows_(replies),
        heard_{std::move(heard)},
        watched_{std::move(watched)},
        block_(replies, goal.is_keyed()),
        goal_(goal),
        most_liars_(liars),
        unlucky_(unlucky) {}

  /// Goes from the key `start` to the end, and then from the key 0 up to it. If an entry fails, it
  /// returns nothing and leaves `start` there. Needs a key that an entry can have.
  ///
  /// The caller keeps `start` for the next attempt, which has more replies. That one fails at once
  /// if the entry is still too large, and otherwise goes on to entries that none has reached. So
  /// all the attempts that fail take about one pass together, however the entries' sizes are
  /// ordered.
  std::optional<candidate> decode(limb& start) {
    const limb last = goal_.is_keyed() ? all_ones : goal_.width - 1;
    assert(start <= last);
    if (goal_.bounds && goal_.bounds->numerator.is_zero()) return zeros();
    const limb middle = start;
    candidate back;
    candidate front;
    if (!decode_stretch(middle, last, back, start) ||
        (middle != 0 && !decode_stretch(0, middle - 1, front, start)))
      return std::nullopt;
    front.append(std::move(back));
    if (goal_.is_keyed()) mark_rows_with_other_keys(front.keys());
    return front;
  }

  /// After a success, all the rows, heard or watched, that differ from the result in some entry.
  [[nodiscard]] const positions& wrong() const { return wrong_; }

  /// Whether step 2 was taken.
  [[nodiscard]] bool found_a_liar() const { return liars_ != 0; }

 private:
  /// Counting sorts the keys of the heard rows. It is done after so many stray keys, and again each
  /// time that their number has doubled.
  static constexpr std::size_t strays_before_counting = 4;

  /// Places in rows_, with their map, which is kept until they change.
  struct row_list {
    positions places;
    std::optional<row_set> ready{};
  };

  const row_set& set_of(row_list& list) const {
    if (!list.ready) list.ready.emplace(rows_, list.places);
    return *list.ready;
  }

  /// The bound 0 allows one result, which takes no row to find, even if all of them are wrong.
  candidate zeros() {
    wrong_ = filtered(united(heard_.places, watched_.places),
                      [this](std::size_t i) { return !trimmed(rows_[i].residues).empty(); });
    const natural one = 1;
    candidate values;
    while (!goal_.is_keyed() && values.size() < goal_.width) values.push_back({false, {}, one});
    return values;
  }

  /// Puts the entries with keys in [first, last] into `values`, or notes where that failed.
  bool decode_stretch(limb first, limb last, candidate& values, limb& failed_at) {
    for (std::optional<limb> next = first; next;) {
      if (heard_.places.empty()) return false;
      if (block_.load(heard_.places, watched_.places, *next, last, 1) == 0) break;
      const limb key = block_.keys()[0];
      const std::optional<rational> x = decode_in_full();
      if (!x) {
        failed_at = key;
        return false;
      }
      const natural& top = x->numerator.abs();
      if (!goal_.is_keyed() || !top.is_zero()) {
        values.push_back({x->numerator.negative(), top, x->denominator});
        if (goal_.is_keyed()) values.append_keys({&key, 1});
      }
      if (key == last) break;
      if (goal_.is_keyed() && top.is_zero()) {
        ++stray_keys_;
        if (stray_keys_ >= strays_before_counting && std::has_single_bit(stray_keys_))
          leave_out(rows_with_stray_keys(key + 1, last));
      }
      next = read_clean(key + 1, last, x->denominator, values);
    }
    return true;
  }

  /// A watched row is wrong if it has a residue where the result has no entry.
  void mark_rows_with_other_keys(limbs keys) {
    const limb* harmless = nullptr;  // the last list of keys that passed
    mark_wrong(watched_, filtered(position_range(0, watched_.places.size()), [&](std::size_t k) {
                 const limbs own = rows_[watched_.places[k]].keys;
                 if (own.data() != harmless &&
                     !std::includes(keys.begin(), keys.end(), own.begin(), own.end()))
                   return true;
                 harmless = own.data();
                 return false;
               }));
  }

  /// Steps 1 and 2, for the first column of the block.
  std::optional<rational> decode_in_full() {
    if (goal_.work != nullptr) ++goal_.work->full_decodes;
    const row_set& heard = set_of(heard_);
    const std::vector<limb> word = heard.first_column(block_);
    decoded<rational> got;
    const decode_status failed =
        goal_.bounds ? decode_rational(*heard.map, word.data(), {}, *goal_.bounds, got)
                     : guess_rational(*heard.map, word.data(), got);
    const rational& x = got.message;
    if (failed || (!goal_.fractions && x.denominator != 1)) return std::nullopt;

    mark_wrong(watched_, set_of(watched_).differing(
                             block_, {x.numerator.negative(), x.numerator.abs(), x.denominator}));
    leave_out(got.errors);
    return x;
  }

  /// Marks the heard rows at these places as wrong, and takes step 2.
  void leave_out(const positions& places) {
    for (const std::size_t i : mark_wrong(heard_, places)) {
      const std::size_t worker = rows_[i].sender;
      if (++wrong_rows_of_[worker] == unlucky_ + 1 && liars_ < most_liars_) stop_hearing(worker);
    }
  }

  /// The places of the heard rows that have a stray key in [first, last]. If the rows with a key
  /// weigh e, a full decode gives 0 when N >= K e^2. Without bounds, K is 2^telling_quotient_bits.
  [[nodiscard]] positions rows_with_stray_keys(limb first, limb last) const {
    struct key_list {
      limbs keys;
      positions places;  // of the rows that share it
      double bits = 0;   // of their primes
    };
    std::map<const limb*, key_list> lists;
    constexpr double rounding_bits = 3;
    double spare_bits = -rounding_bits - (goal_.bounds ? log2_estimate(goal_.bounds->range())
                                                       : double{telling_quotient_bits});
    for (std::size_t k = 0; k < heard_.places.size(); ++k) {
      const residue_row& row = rows_[heard_.places[k]];
      const double bits = log2_estimate({&row.prime, 1});
      spare_bits += bits;
      if (row.keys.empty()) continue;
      key_list& list = lists[row.keys.data()];
      list.keys = row.keys;
      list.places.push_back(k);
      list.bits += bits;
    }
    std::map<limb, double> bits_with_key;
    for (auto& each : lists) {
      key_list& list = each.second;
      list.keys = {std::lower_bound(list.keys.begin(), list.keys.end(), first),
                   std::upper_bound(list.keys.begin(), list.keys.end(), last)};
      for (const limb key : list.keys) bits_with_key[key] += list.bits;
    }
    const auto is_stray = [&](limb key) { return 2 * bits_with_key[key] <= spare_bits; };
    positions found;
    for (const auto& each : lists) {
      const key_list& list = each.second;
      if (std::any_of(list.keys.begin(), list.keys.end(), is_stray))
        append_shifted(found, list.places, 0);
    }
    return found;
  }

  /// Moves the rows at these places of the list to wrong_, and returns them.
  positions mark_wrong(row_list& from, const positions& places) {
    if (places.empty()) return {};
    positions gone = sorted(picked(from.places, places));
    wrong_ = united(std::move(wrong_), gone);
    from = {without(std::move(from.places), gone)};
    return gone;
  }

  void stop_hearing(std::size_t liar) {
    ++liars_;
    const positions its =
        sorted(filtered(heard_.places, [&](std::size_t i) { return rows_[i].sender == liar; }));
    if (its.empty()) return;
    heard_ = {without(std::move(heard_.places), its)};
    watched_ = {united(std::move(watched_.places), its)};
  }

  /// How many heard rows, from the first on, it takes to determine an entry; 0 if they are too few.
  /// Without bounds it takes all.
  [[nodiscard]] std::size_t rows_to_lift() const {
    const std::size_t all = heard_.places.size();
    if (!goal_.bounds) return all;
    const natural range = goal_.bounds->range();
    const auto prime = [this](std::size_t k) { return limbs(&rows_[heard_.places[k]].prime, 1); };
    // Logarithms find a count that is a prime or two short, and exact products go on from there.
    const double short_of_range = log2_estimate(range) - limb_bits - 1;
    std::size_t count = 0;
    for (double bits = 0; count < all && bits < short_of_range; ++count)
      bits += log2_estimate(prime(count));
    natural weight = product_of(0, count, prime);
    while (count < all && weight < range) weight.multiply_add(prime(count++)[0]);
    return weight < range ? 0 : count;
  }

  /// Step 3. Returns the key at which it stopped, unless it reached the end.
  std::optional<limb> read_clean(limb first, limb last, const natural& denominator,
                                 candidate& values) {
    const std::size_t count = rows_to_lift();
    if (count == 0) return first;
    clean_reader reader(rows_, set_of(heard_), set_of(watched_), count, denominator, goal_);
    const std::size_t before = values.size();
    const std::optional<limb> stop = reader.read(block_, first, last, values);
    mark_wrong(watched_, reader.watched_that_differ());
    if (goal_.work != nullptr) goal_.work->clean_entries += values.size() - before;
    return stop;
  }

  const std::vector<residue_row>& rows_;
  row_list heard_;
  row_list watched_;
  positions wrong_;
  column_block block_;
  const target& goal_;

  std::size_t most_liars_;
  std::size_t unlucky_;
  std::size_t liars_ = 0;
  std::size_t stray_keys_ = 0;                        // those that took a full decode
  std::map<std::size_t, std::size_t> wrong_rows_of_;  // each worker, among those that were heard
};

}  // namespace intcodes::detail
