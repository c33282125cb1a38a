// Decodes the damaged words of a batch at nearly the speed of clean ones.
//
// A batch is decoded in tiles of 32 words, one a column, so that a position is a row. A column is
// *open* until its message is known. Each tile goes through up to four stages, each of which takes
// the columns that the earlier ones left open:
//
// 1. Read. The code's tile reader takes the clean words. Once some rows are known to be faulty, a
//    reader that erases those rows is used instead, and takes the words that are wrong only there.
// 2. Probe. A faulty node spoils the same row in word after word. So if many columns are open, two
//    of them are decoded singly. Rows that are wrong in both count as faulty from then on, and the
//    tile is read again.
// 3. Guess. The code's guesser locates single errors, wherever they are.
// 4. What is left goes to codec::decode, word by word.
//
// Stages 1 to 3 correct a word only where tile_codec::settles proves that decode would give the
// same. So the thresholds below change the speed, and never a result.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/code/batch_knowledge.hpp>
#include <intcodes/detail/kernels/columns.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/types/search.hpp>

namespace intcodes::detail {

/// Overwrites a report, word after word. It reuses the lists of errors that the report holds, which
/// spares an allocation for each corrected word.
class report_writer {
 public:
  explicit report_writer(batch_report& report) : report_(&report) {
    report.failed.clear();
    report.ambiguous.clear();
  }

  /// Adds a corrected word. Returns its list of errors, which the caller must overwrite.
  positions& corrected(std::size_t index) {
    if (used_ == report_->corrected.size()) report_->corrected.emplace_back();
    batch_report::correction& entry = report_->corrected[used_++];
    entry.index = index;
    return entry.errors;
  }
  /// Makes room for so many more corrected words.
  void expect(std::size_t more) { report_->corrected.reserve(used_ + more); }
  batch_report& report() { return *report_; }
  /// Drops the old entries that were not reused.
  void finish() { report_->corrected.resize(used_); }

 private:
  batch_report* report_;
  std::size_t used_ = 0;
};

/// Decodes a stretch of consecutive tiles on one thread. What one tile shows serves the next.
class damage_learner {
 public:
  /// A word that fails gets the message `blank`.
  damage_learner(batch_knowledge& shared, const natural& blank, batch_report& report)
      : shared_(shared),
        code_(shared.tiles.code()),
        blank_(blank),
        out_(report),
        faulty_(shared.latest()) {}

  /// The tile holds `count` words from word `first` on, and `left` words of the stretch follow it.
  void decode_tile(const_rows words, rows messages, std::size_t first, std::size_t count,
                   std::size_t left) {
    // Stages 2 and 3 need a full tile, a code with a reader, and a mode that corrects.
    const bool short_cuts =
        count == tile_width && shared_.read && shared_.mode != decode_mode::detect_only;
    column_mask open = all_columns(count);
    corrected_ = 0;
    if (shared_.read && !(scattered_ && short_cuts)) open = read(words, messages, count);
    if (short_cuts && !scattered_ && std::popcount(open) >= open_to_probe && left >= tile_width &&
        time_to_probe()) {
      out_.expect(left + count);
      open = probe(words, messages, open);
    }
    const column_mask guessed =
        short_cuts && std::popcount(open) >= open_to_guess ? guess(words, messages, open) : 0;
    // One pass in the order of the words, which is that of the report.
    for_each_column(open | corrected_, [&](std::size_t c) {
      if (has_column(corrected_, c)) {
        list_errors(c, out_.corrected(first + c));
      } else if (!has_column(guessed, c)) {
        decode_alone(words, messages, c, first + c);
      } else if (wrong_at_[c] != none) {
        positions& errors = out_.corrected(first + c);
        errors.resize(1);
        errors[0] = wrong_at_[c];
      }
    });
  }

  /// Completes the report, after the last tile.
  void finish() { out_.finish(); }

 private:
  /// A probe costs two decodes and the tables of a new reader. That is only worth trying if a
  /// quarter of the tile is damaged, and if another tile follows.
  static constexpr int open_to_probe = 8;
  /// A guess lifts and encodes the whole tile, however few columns are open. Below this many, it is
  /// cheaper to decode them singly.
  static constexpr int open_to_guess = 6;
  /// If half of a tile had single errors, stage 1 would leave so much open that the next tile had
  /// to be guessed anyway. The guess takes clean words too, so that tile skips stages 1 and 2.
  static constexpr int errors_to_skip_reading = 16;
  /// But so many of them in one row, well over half of the tile, point to a faulty row. Stage 1 is
  /// cheaper for that, so the next tile is read and probed.
  static constexpr int errors_in_a_faulty_row = 20;
  /// Each probe makes the wait for the next so many times as long, unless it helps. A batch of T
  /// tiles with no faulty rows then pays for only about log4(T) probes.
  static constexpr std::size_t backoff = 4;

  static constexpr std::size_t none = SIZE_MAX;

  /// The columns in which two tiles of words differ at position i.
  [[nodiscard]] column_mask differences(const_rows a, const_rows b, std::size_t i,
                                        std::size_t count) const {
    const std::size_t row = code_.moduli().offset(i);
    return columns_that_differ(a.from(row), b.from(row), code_.moduli().width(i), count);
  }

  /// Stage 1. Returns the open columns, and notes which of the others were wrong in a faulty row.
  column_mask read(const_rows words, rows messages, std::size_t count) {
    corrected_ = 0;
    if (!faulty_) return shared_.read(words, messages, {}, count);
    tile filled(code_.moduli().limb_count());
    const column_mask open = faulty_->read(words, messages, filled.all(), count);
    wrong_.clear();
    for (const std::size_t i : faulty_->suspects)
      corrected_ |= wrong_.emplace_back(differences(words, filled.all(), i, count));
    corrected_ &= ~open;
    wrong_in_all_ = corrected_;
    for (const column_mask wrong : wrong_) wrong_in_all_ &= wrong;
    return open;
  }

  /// The errors of a column that stage 1 has corrected.
  void list_errors(std::size_t c, positions& errors) const {
    if (has_column(wrong_in_all_, c)) {  // the usual case, which needs no test for each row
      errors.resize(wrong_.size());
      for (std::size_t k = 0; k < wrong_.size(); ++k) errors[k] = faulty_->suspects[k];
      return;
    }
    errors.clear();
    for (std::size_t k = 0; k < wrong_.size(); ++k) {
      if (has_column(wrong_[k], c)) errors.push_back(faulty_->suspects[k]);
    }
  }

  /// Lets 1, 7, 31, ... chances pass between probes that do not help.
  bool time_to_probe() {
    if (wait_ != 0) {
      --wait_;
      return false;
    }
    wait_ = next_wait_;
    next_wait_ = backoff * (next_wait_ + 1) - 1;
    return true;
  }

  /// The errors that decode finds in a column; none if it fails.
  positions errors_of(const_rows words, std::size_t c) {
    word_buffer word(code_.moduli().limb_count());
    read_column(words, c, word.all());
    const decode_status failed = code_.decode(word.data(), shared_.erased, shared_.mode, got_);
    return failed ? positions() : got_.errors;
  }

  /// Stage 2, on the first and the last open column. Returns the columns that are still open.
  column_mask probe(const_rows words, rows messages, column_mask open) {
    const positions one = errors_of(words, static_cast<std::size_t>(std::countr_zero(open)));
    const positions other =
        errors_of(words, tile_width - 1 - static_cast<std::size_t>(std::countl_zero(open)));
    positions suspects = without(one, without(one, other));  // those in both
    if (suspects.empty()) return open;
    const auto settles = [this](const positions& set) {
      return shared_.tiles.settles(shared_.erased, set, shared_.mode);
    };
    // The earlier suspects stay, if the code can correct them all at once.
    if (faulty_ && settles(united(suspects, faulty_->suspects)))
      suspects = united(suspects, faulty_->suspects);
    if (!settles(suspects)) return open;
    // This reader erases the suspects too, and computes their true symbols for comparison.
    const tile_reader reader = shared_.tiles.reader(united(shared_.erased, suspects), suspects);
    if (!reader) return open;
    const auto before =
        std::exchange(faulty_, share<const faulty_rows>(faulty_rows{suspects, reader}));
    const column_mask still_open = read(words, messages, tile_width);
    // Rows that explain less than half of the damage were shared by chance.
    if (2 * std::popcount(still_open) > std::popcount(open)) {
      faulty_ = before;
      return read(words, messages, tile_width);
    }
    shared_.publish(faulty_);
    wait_ = 0;
    next_wait_ /= backoff;  // this probe helped, so the growth in time_to_probe is undone
    return still_open;
  }

  /// Stage 3. Encodes the guessed messages and compares them with the words. Returns the open
  /// columns that differ at one position or none; wrong_at_ says where.
  column_mask guess(const_rows words, rows messages, column_mask open) {
    if (guesser_ == nullptr) {
      guesser_ = &shared_.guesser();
      kept_ = code_.moduli().all_but(shared_.erased);
      settled_.assign(code_.length(), verdict::unknown);
    }
    if (!*guesser_) return 0;
    const std::size_t height = code_.message_limb_count();
    tile likely(height);
    column_mask bad = (*guesser_)(words, likely.all(), {}, tile_width);
    bad |= columns_at_least(likely.all(), height, tile_width, code_.size());
    clear_columns(likely.all(), height, bad);  // encode needs messages below K
    tile sent(code_.moduli().limb_count());
    shared_.tiles.encode(likely.all(), sent.all(), tile_width);

    wrong_at_.fill(none);
    column_mask wrong_so_far = 0;
    int most_in_a_row = 0;
    for (const std::size_t i : kept_) {
      const column_mask wrong = differences(words, sent.all(), i, tile_width) & open & ~bad;
      if (wrong == 0) continue;
      if (settled_[i] == verdict::unknown)
        settled_[i] =
            shared_.tiles.settles(shared_.erased, {i}, shared_.mode) ? verdict::yes : verdict::no;
      // A second error spoils the guess. So does a first, where decode is not sure of it.
      bad |= settled_[i] == verdict::yes ? wrong & wrong_so_far : wrong;
      wrong_so_far |= wrong;
      most_in_a_row = std::max(most_in_a_row, std::popcount(wrong));
      for_each_column(wrong, [&](std::size_t c) { wrong_at_[c] = i; });
    }

    const column_mask good = open & ~bad;
    if (open == all_columns(tile_width)) {  // stage 4 will overwrite the bad ones
      copy_rows(likely.all(), messages, height, tile_width);
    } else {
      for (std::size_t j = 0; j < height; ++j)
        for_each_column(good, [&](std::size_t c) { messages[j][c] = likely[j][c]; });
    }
    scattered_ = std::popcount(wrong_so_far & good) >= errors_to_skip_reading &&
                 most_in_a_row < errors_in_a_faulty_row;
    return good;
  }

  /// Stage 4, for column c, which is word `index` of the batch.
  void decode_alone(const_rows words, rows messages, std::size_t c, std::size_t index) {
    word_buffer word(code_.moduli().limb_count());
    read_column(words, c, word.all());
    got_.ambiguous = false;
    if (const decode_status failed =
            code_.decode(word.data(), shared_.erased, shared_.mode, got_)) {
      out_.report().failed.push_back({index, explain(*failed)});
      got_.message = blank_;
    } else if (!got_.errors.empty()) {
      out_.corrected(index) = got_.errors;
      if (got_.ambiguous) out_.report().ambiguous.push_back(index);
    }
    write_column(messages, c, code_.message_limb_count(), got_.message);
  }

  batch_knowledge& shared_;
  const codec& code_;
  const natural& blank_;
  report_writer out_;
  decoding got_;  // kept for its storage

  // Stages 1 and 2. The masks are columns of the tile in hand.
  std::shared_ptr<const faulty_rows> faulty_;  // null until some are found
  std::vector<column_mask> wrong_;             // for each suspect, where it is wrong
  column_mask corrected_ = 0;                  // read, and wrong at some suspect
  column_mask wrong_in_all_ = 0;               // read, and wrong at every suspect
  std::size_t wait_ = 0;                       // the chances to let pass before the next probe
  std::size_t next_wait_ = 1;

  // Stage 3.
  const tile_reader* guesser_ = nullptr;  // null until it is first needed
  positions kept_;                        // the positions that are not erased
  std::vector<verdict> settled_;          // whether decode is sure of one error at that position
  std::array<std::size_t, tile_width> wrong_at_{};  // the error of each guessed column, or `none`
  bool scattered_ = false;  // the last tile had many single errors, and in no one row
};

}  // namespace intcodes::detail
