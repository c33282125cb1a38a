// The journal: a file that keeps each reply of a computation, so that a later run can resume.
//
// The file is a header (journal_header.hpp), and then one record for each reply. docs/journal.md
// gives the format, which is fixed. A record starts with a mark and ends in a checksum. After a
// record that is damaged or half written, the reader looks for the next mark, so no other is lost.
//
// A reply is packed: each residue takes as many bits as its modulus has, and the keys of a sparse
// one are kept apart (journal_keys.hpp).
//
// The mark is 128 bits of ones. A residue is below its modulus, and so has a 0 among its bits. The
// other fields of a reply or a list of keys have no run of more than 73 ones. So no worker can hide
// a record inside its reply.
//
// A file of an older version is read as it is, and continued with the records of version 2, in
// which each key and residue has a word. Those of version 1 have no mark, and all have one length.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/journal_header.hpp>
#include <intcodes/detail/driver/journal_keys.hpp>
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
    version_ = header.version();
    if (version_ == 1 && goal.is_keyed()) file_.refuse("has a header that is damaged");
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
    reads_version_1_ = version_ == 1;
    keys_ = {};
    has_looked_ahead_ = false;
  }

  /// The next reply that is not damaged, of those that were there when the file was opened. Returns
  /// false after the last. It holds one record at a time, and the keys.
  bool read(label& about, std::vector<limb>& words) {
    while (next_read_ < end_of_reading_) {
      std::uint64_t limit = end_of_reading_;
      if (reads_version_1_) {
        limit = std::min(limit, next_read_ + 8 * (width_ + 4));
        if (read_version_1(about, words)) return true;
      }
      const std::string record = next_record(next_read_, limit);
      if (record.empty()) continue;
      reads_version_1_ = false;
      if (!take_keys(record, next_read_) && take_reply(record, about, words)) return true;
    }
    return false;
  }

  /// Needs a well-formed reply, or no words for a rejected prime. When this returns, the record
  /// survives the death of the process.
  void write(const label& about, limbs words) {
    const auto turn = file_.take_turn();
    const limb kind = about.rejected ? rejected : version_ < 3 ? answered : packed;
    bit_writer body;
    if (kind != packed) {
      body.put(words, 1, limb_bits);
    } else {
      const std::size_t bits = bit_length({&about.prime, 1});
      if (form_ != layout::fixed) body.put_number(words.size() / step() + 1);
      if (!words.empty()) body.put(words.subspan(step() - 1), step(), bits);
      if (form_ == layout::sparse) {
        for (const std::size_t i : keys_.describe(words, bits, file_.size(), body)) write_keys(i);
      }
    }
    append(kind, about, body.finish());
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
  static constexpr limb answered = 1;  // up to version 2
  static constexpr limb rejected = 2;
  static constexpr limb packed = 3;
  static constexpr limb key_list = 4;  // it has its name in place of the prime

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

  /// The words of a reply for each entry.
  [[nodiscard]] std::size_t step() const { return form_ == layout::sparse ? 2 : 1; }

  /// Writes a record after all that is there, whoever wrote that, and returns where it ends. The
  /// caller has the turn.
  INTCODES_COLD std::uint64_t append(limb kind, const label& about, std::string_view body) {
    const std::uint64_t end = std::max(file_.size(), header_bytes_);
    const auto filling = static_cast<std::size_t>((8 - end % 8) % 8);  // of a torn word
    std::string bytes(filling, '\0');
    bytes.reserve(filling + 8 * (head_words + 1) + body.size());
    for (const limb word :
         {all_ones, all_ones, kind, limb{about.worker}, about.prime, limb{about.faulty},
          limb{about.unlucky} | (about.as_needed ? as_needed_bit : 0), limb{body.size() / 8}})
      append_word(bytes, word);
    bytes += body;
    append_word(bytes, checksum(std::string_view(bytes).substr(filling)));
    file_.write(end, bytes);
    unsynced_ = true;
    return end + bytes.size();
  }

  INTCODES_COLD void write_keys(std::size_t list) {
    bit_writer out;
    const limb name = keys_.spell_out(list, out);
    const std::string_view body = out.finish();
    keys_.note_record(list, append(key_list, {.prime = name}, body), body.size());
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

  /// The first sound record whose mark is in [from, limit), or nothing. Moves `from` past that
  /// record, or to the limit.
  INTCODES_COLD std::string next_record(std::uint64_t& from, std::uint64_t limit) {
    for (from = find_mark(from, limit); from < limit; from = find_mark(from + 8, limit)) {
      const std::string head = file_.read(from, 8 * head_words);
      if (head.size() < 8 * head_words) continue;
      const limb count = word_in(head, head_words - 1);
      std::string bytes = count > end_of_reading_ ? "" : sound_bytes(from, head_words + count + 1);
      from += bytes.size();
      if (!bytes.empty()) return bytes;
    }
    return {};
  }

  static std::string_view body_of(std::string_view record) {
    return record.substr(8 * head_words, record.size() - 8 * (head_words + 1));
  }

  /// Returns whether the record, which ends at `end`, is a list of keys.
  INTCODES_COLD bool take_keys(std::string_view record, std::uint64_t end) {
    if (word_in(record, 2) != key_list) return false;
    if (version_ < 3 || form_ != layout::sparse ||
        !keys_.learn(word_in(record, 4), body_of(record), end))
      refuse_record();
    return true;
  }

  /// Returns false if the reply's keys are lost.
  INTCODES_COLD bool take_reply(std::string_view record, label& about, std::vector<limb>& words) {
    const limb kind = take_label(record.substr(16), about);
    const auto limit = [](limb word) {
      return static_cast<std::size_t>(std::min<limb>(word, SIZE_MAX));
    };
    about.faulty = limit(word_in(record, 5));
    about.unlucky = limit(word_in(record, 6) & ~as_needed_bit);
    about.as_needed = (word_in(record, 6) & as_needed_bit) != 0;
    if (kind != packed || version_ < 3) {
      take_words(kind, body_of(record), words);
    } else if (!unpack(bit_reader(body_of(record)), bit_length({&about.prime, 1}), words)) {
      return false;
    }
    check(about, words);
    return true;
  }

  bool unpack(bit_reader in, std::size_t bits, std::vector<limb>& words) {
    const limb count = form_ == layout::fixed ? width_ : in.take_number() - 1;
    if (count > std::min<limb>(in.bits_left() / bits, SIZE_MAX / 32)) refuse_record();
    const std::size_t stride = step();
    words.resize(stride * static_cast<std::size_t>(count));
    for (std::size_t k = stride - 1; k < words.size(); k += stride) words[k] = in.take(bits);
    if (form_ != layout::sparse) {
      if (!in.ended_well()) refuse_record();
      return true;
    }
    journal_keys::reading got = keys_.recall(in, bits, words);
    if (got == journal_keys::reading::list_missing && look_ahead())
      got = keys_.recall(in, bits, words);
    if (got == journal_keys::reading::malformed) refuse_record();
    return got == journal_keys::reading::good;
  }

  /// Takes the lists of keys from the rest of the file, which may have the copy of a damaged one.
  /// Returns false if that was done before.
  INTCODES_COLD bool look_ahead() {
    if (std::exchange(has_looked_ahead_, true)) return false;
    for (std::uint64_t at = next_read_; at < end_of_reading_;) {
      const std::string record = next_record(at, end_of_reading_);
      if (!record.empty()) take_keys(record, at);
    }
    return true;
  }

  /// Its words are the kind, the worker, the prime, the residues and the checksum.
  INTCODES_COLD bool read_version_1(label& about, std::vector<limb>& words) {
    const std::string bytes = sound_bytes(next_read_, width_ + 4);
    if (bytes.empty()) return false;
    next_read_ += bytes.size();
    take_words(take_label(bytes, about), std::string_view(bytes).substr(24, 8 * width_), words);
    if (!is_prime(about.prime)) refuse_record();
    check(about, words);
    return true;
  }

  /// `bytes` start with the kind, which it returns, the worker and the prime.
  limb take_label(std::string_view bytes, label& about) const {
    const limb kind = word_in(bytes, 0);
    const limb worker = word_in(bytes, 1);
    about = {kind == rejected, static_cast<std::size_t>(worker), word_in(bytes, 2)};
    if (about.worker != worker || about.prime < 2) refuse_record();
    return kind;
  }

  /// For a record that is not packed.
  void take_words(limb kind, std::string_view body, std::vector<limb>& words) const {
    if (kind != answered && kind != rejected) refuse_record();
    words.resize(kind == rejected ? 0 : body.size() / 8);
    for (std::size_t j = 0; j < words.size(); ++j) words[j] = word_in(body, j);
  }

  void check(const label& about, limbs words) const {
    if (!about.rejected && !flaw_in(words, form_, width_, about.prime).empty()) refuse_record();
  }

  [[noreturn]] void refuse_record() const {
    file_.refuse("holds a record with a good checksum that is no reply");
  }

  layout form_;
  std::size_t width_;  // the entries of a reply; no limit if the goal does not fix them
  journal_storage file_;
  limb version_ = 0;
  journal_keys keys_;
  bool has_looked_ahead_ = false;
  bool reads_version_1_ = false;  // until the first record with a mark
  // Offsets in the file.
  std::uint64_t header_bytes_ = 0;
  std::uint64_t next_read_ = 0;
  std::uint64_t end_of_reading_ = 0;
  bool unsynced_ = false;
  clock::time_point synced_ = clock::now();
};

}  // namespace intcodes::detail
