// The journal: a file that keeps each reply of a computation, so that a later run can resume.
//
// The file is a header (journal_header.hpp), and then one record for each reply. docs/journal.md
// gives the format, which is fixed. A record starts with a mark and ends in a checksum. After a
// record that is damaged or half written, the reader looks for the next mark, so no other is lost.
//
// The mark is two words of all ones. Of any two words in a row of a reply, one is a residue, and so
// is below 2^64 - 1. So no worker can hide a record inside its reply.
//
// The records of version 1 have no mark, and all have one length. A file of that version is read as
// it is, and continued with records of today's form.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <intcodes/detail/driver/journal_header.hpp>
#include <intcodes/detail/driver/reply_form.hpp>
#include <intcodes/detail/limbs/primes.hpp>
#include <intcodes/types/compute_options.hpp>

namespace intcodes::detail {

/// Several journals of one process may be open on the same file. Each appends its own records.
class journal {
 public:
  /// All of a record but the reply's words.
  struct label {
    bool rejected = false;  // the job could not use the prime, and there are no words
    std::size_t worker = 0;
    limb prime = 0;
    // The limits of the run that wrote it. Version 1 has none, and they are then 0.
    std::size_t faulty = 0;
    std::size_t unlucky = 0;
    bool as_needed = false;
  };

  /// Starts the file, or checks that its header allows this job and goal.
  journal(const journal_file& given, const target& goal)
      : form_(goal.form),
        width_(goal.is_keyed() ? SIZE_MAX : goal.width),
        file_(checked_path(given, goal)) {
    const auto turn = file_.take_turn();
    const journal_header header(file_, given.job, goal);
    is_version_1_ = header.version() == 1;
    if (is_version_1_ && goal.is_keyed()) file_.refuse("has a header that is damaged");
    header_bytes_ = header.size();
    end_of_reading_ = file_.size();
    rewind();
  }
  journal(const journal&) = delete;
  journal& operator=(const journal&) = delete;

  /// To learn whether the last records reached the disk, call sync_now() first.
  ~journal() {
    try {
      sync_now();
    } catch (...) {  // NOLINT(bugprone-empty-catch): a lost record is only asked for again.
    }
  }

  /// Goes back to the first record.
  void rewind() {
    next_read_ = header_bytes_;
    reads_version_1_ = is_version_1_;
  }

  /// The next record whose checksum is right, of those that were there when the file was opened.
  /// Returns false after the last.
  bool read(label& about, std::vector<limb>& words) {
    while (next_read_ < end_of_reading_) {
      std::uint64_t limit = end_of_reading_;
      if (reads_version_1_) {
        limit = std::min(limit, next_read_ + 8 * (width_ + 4));
        if (read_version_1(about, words)) return true;
      }
      for (std::uint64_t at = find_mark(next_read_, limit); at < limit;
           at = find_mark(at + 8, limit)) {
        if (read_marked(at, about, words)) return true;
      }
      next_read_ = limit;
    }
    return false;
  }

  /// Needs a well-formed reply, or no words for a rejected prime. When this returns, the record
  /// survives the death of the process.
  void write(const label& about, limbs words) {
    std::string bytes;
    bytes.reserve(8 * (head_words + words.size() + 1));
    for (const limb word :
         {all_ones, all_ones, about.rejected ? rejected : answered, limb{about.worker}, about.prime,
          limb{about.faulty}, limb{about.unlucky} | (about.as_needed ? as_needed_bit : 0),
          limb{words.size()}})
      append_word(bytes, word);
    for (const limb word : words) append_word(bytes, word);
    append_word(bytes, checksum(bytes));
    // It goes after all that is there, whoever wrote that. Zeros fill up a torn word.
    const auto turn = file_.take_turn();
    const std::uint64_t end = std::max(file_.size(), header_bytes_);
    bytes.insert(0, static_cast<std::size_t>((8 - end % 8) % 8), '\0');
    file_.write(end, bytes);
    unsynced_ = true;
  }

  /// Makes the records survive a power cut too. Throws std::runtime_error if the disk fails.
  void sync_now() {
    if (!unsynced_) return;
    file_.sync();
    unsynced_ = false;
    synced_ = clock::now();
  }

  /// The same, unless the last sync was recent.
  void sync() {
    if (clock::now() - synced_ >= sync_interval) sync_now();
  }

 private:
  using clock = std::chrono::steady_clock;

  /// A sync takes some milliseconds, which would dominate short jobs if each reply had its own.
  static constexpr std::chrono::seconds sync_interval{1};

  /// The mark, the kind, the worker, the prime, the two limits, and the number of words that
  /// follow.
  static constexpr std::size_t head_words = 8;
  /// The search for a mark reads pieces that double up to this size.
  static constexpr std::size_t longest_piece = 1 << 16;
  /// In the word for `unlucky`. No release has stored so large a number there.
  static constexpr limb as_needed_bit = limb{1} << 63;
  // The kinds of record.
  static constexpr limb answered = 1;
  static constexpr limb rejected = 2;

  /// The arguments are checked before any file is made.
  static const std::string& checked_path(const journal_file& given, const target& goal) {
    constexpr std::size_t max_job_bytes = journal_header::max_job_bytes;
    if (given.job.empty() || given.job.size() > max_job_bytes) {
      reject({"journal.job has ", given.job.size(), " bytes; it needs from 1 to ", max_job_bytes,
              " that tell this job from others"});
    }
    if (!goal.is_keyed() && goal.width > SIZE_MAX / 16)
      reject({"size = ", goal.width, " is too large for a journal"});
    return given.path;
  }

  /// The offset of the first mark that starts in [from, limit), or `limit` if there is none.
  std::uint64_t find_mark(std::uint64_t from, std::uint64_t limit) {
    for (std::size_t piece = 16; from < limit; piece = std::min(2 * piece, longest_piece)) {
      const std::string bytes = file_.read(from, piece);
      if (bytes.size() < 16) break;
      for (std::size_t k = 0; k + 1 < bytes.size() / 8 && from < limit; ++k, from += 8) {
        if (word_in(bytes, k) == all_ones && word_in(bytes, k + 1) == all_ones) return from;
      }
    }
    return limit;
  }

  /// The bytes of a record of so many words, or none if they are not all there or are damaged.
  std::string sound_bytes(std::uint64_t at, std::uint64_t count) {
    if (count > std::min<std::uint64_t>(end_of_reading_ - at, SIZE_MAX / 2) / 8) return {};
    std::string bytes = file_.read(at, 8 * static_cast<std::size_t>(count));
    if (bytes.size() != 8 * count || !ends_in_its_checksum(bytes)) bytes.clear();
    return bytes;
  }

  bool read_marked(std::uint64_t at, label& about, std::vector<limb>& words) {
    const std::string head = file_.read(at, 8 * head_words);
    if (head.size() < 8 * head_words) return false;
    const limb count = word_in(head, head_words - 1);
    const std::string bytes =
        count > end_of_reading_ ? "" : sound_bytes(at, head_words + count + 1);
    if (bytes.empty()) return false;
    next_read_ = at + bytes.size();
    reads_version_1_ = false;
    parse(std::string_view(bytes).substr(16), head_words - 2, about, words);
    const auto limit = [](limb word) {
      return static_cast<std::size_t>(std::min<limb>(word, SIZE_MAX));
    };
    about.faulty = limit(word_in(head, 5));
    about.unlucky = limit(word_in(head, 6) & ~as_needed_bit);
    about.as_needed = (word_in(head, 6) & as_needed_bit) != 0;
    return true;
  }

  /// Its words are the kind, the worker, the prime, the residues and the checksum.
  bool read_version_1(label& about, std::vector<limb>& words) {
    const std::string bytes = sound_bytes(next_read_, width_ + 4);
    if (bytes.empty()) return false;
    next_read_ += bytes.size();
    parse(bytes, 3, about, words);
    if (!is_prime(about.prime)) refuse_record();
    return true;
  }

  /// `bytes` start with the kind, the worker and the prime. The reply starts at word `first`.
  void parse(std::string_view bytes, std::size_t first, label& about,
             std::vector<limb>& words) const {
    const limb kind = word_in(bytes, 0);
    const limb worker = word_in(bytes, 1);
    about = {kind == rejected, static_cast<std::size_t>(worker), word_in(bytes, 2)};
    words.resize(about.rejected ? 0 : bytes.size() / 8 - 1 - first);
    for (std::size_t j = 0; j < words.size(); ++j) words[j] = word_in(bytes, first + j);
    if (about.worker != worker || about.prime < 2 ||
        (!about.rejected &&
         (kind != answered || !flaw_in(words, form_, width_, about.prime).empty())))
      refuse_record();
  }

  [[noreturn]] void refuse_record() const {
    file_.refuse("holds a record with a good checksum that is no reply");
  }

  layout form_;
  std::size_t width_;  // the entries of a reply; no limit if the goal does not fix them
  journal_storage file_;
  bool is_version_1_ = false;
  bool reads_version_1_ = false;  // until the first record with a mark
  // Offsets in the file.
  std::uint64_t header_bytes_ = 0;
  std::uint64_t next_read_ = 0;
  std::uint64_t end_of_reading_ = 0;
  bool unsynced_ = false;
  clock::time_point synced_ = clock::now();
};

}  // namespace intcodes::detail
