// The header of a journal, which names the job and the goal. docs/journal.md gives the format,
// which is fixed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include <intcodes/detail/driver/journal_storage.hpp>
#include <intcodes/detail/driver/journal_words.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class journal_header {
 public:
  static constexpr std::size_t max_job_bytes = 4096;

  /// Starts the file, or checks that its header allows this job and goal. The caller has the turn.
  journal_header(journal_storage& file, const std::string& job, const target& goal) {
    const std::string wanted = header_for(version_, job, goal);
    const std::string found = file.read(0, wanted.size());
    size_ = wanted.size();
    if (found == wanted) return;
    bool is_cut = false;
    for (limb version = 1; version <= latest_version; ++version) {
      const std::string whole = header_for(version, job, goal);
      is_cut = is_cut || (found.size() < whole.size() && whole.starts_with(found));
    }
    if (!is_cut) {
      check(file, wanted, goal);
      return;
    }
    // It is new, or was cut before its first record.
    file.refuse_if_read_only();
    file.write(0, wanted);
    file.sync();
    file.sync_name();
  }

  [[nodiscard]] limb version() const { return version_; }
  /// In bytes.
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  static constexpr limb latest_version = 3;
  static constexpr std::string_view magic = "intcodes journal";
  // The places of the header's words.
  static constexpr std::size_t version_place = 2;
  static constexpr std::size_t width_place = 3;
  static constexpr std::size_t kind_place = 4;
  static constexpr std::size_t bounds_place = 5;
  static constexpr std::size_t job_length_place = 6;
  static constexpr std::size_t job_offset = 56;  // in bytes

  static std::string bytes_of_bounds(const target& goal) {
    std::string bytes;
    if (!goal.bounds) return bytes;
    for (const natural* bound : {&goal.bounds->numerator, &goal.bounds->denominator}) {
      append_word(bytes, bound->size());
      for (const limb word : bound->view()) append_word(bytes, word);
    }
    return bytes;
  }

  static std::string header_for(limb version, const std::string& job, const target& goal) {
    const std::string bounds = bytes_of_bounds(goal);
    const limb form = goal.form == layout::sparse ? 2 : goal.form == layout::any_length ? 4 : 0;
    std::string bytes(magic);
    for (const limb word :
         {version, limb{goal.is_keyed() ? 0 : goal.width}, form + limb{goal.fractions},
          version == 1 ? checksum(bounds) : limb{bounds.size() / 8}, limb{job.size()}})
      append_word(bytes, word);
    bytes.append(job).resize(round_up(bytes.size(), 8));
    if (version != 1) bytes += bounds;
    append_word(bytes, checksum(bytes));
    return bytes;
  }

  /// The file's own header, whole and with a good checksum. Sets version_.
  std::string read(journal_storage& file) {
    std::string found = file.read(0, job_offset);
    if (!magic.starts_with(found.substr(0, magic.size())))
      file.refuse("is some other kind of file, and is left as it is");
    if (found.size() >= 8 * (version_place + 1)) version_ = word_in(found, version_place);
    if (version_ == 0 || version_ > latest_version) {
      file.refuse(sentence({"has version ", natural(version_),
                            ", and this release reads versions up to ", natural(latest_version)}));
    }
    if (found.size() == job_offset) {
      const limb job_bytes = word_in(found, job_length_place);
      const limb bound_words = version_ == 1 ? 0 : word_in(found, bounds_place);
      if (job_bytes <= max_job_bytes &&
          bound_words <= std::min<limb>(file.size(), SIZE_MAX / 2) / 8) {
        const std::size_t size = job_offset + round_up(static_cast<std::size_t>(job_bytes), 8) +
                                 8 * static_cast<std::size_t>(bound_words + 1);
        found = file.read(0, size);
        if (found.size() == size && ends_in_its_checksum(found)) return found;
      }
    }
    file.refuse("has a header that is damaged, or is cut short and belongs to another job");
  }

  /// Refuses the file unless its header differs from `wanted` only in ways that keep the replies
  /// good: its version, and bounds that were too tight.
  void check(journal_storage& file, std::string_view wanted, const target& goal) {
    const std::string found = read(file);
    size_ = found.size();
    const auto name_in = [](std::string_view header) {
      return header.substr(job_offset, static_cast<std::size_t>(word_in(header, job_length_place)));
    };
    if (name_in(found) != name_in(wanted)) {
      std::string job(name_in(found).substr(0, 100));
      for (char& c : job) c = c >= ' ' && c <= '~' ? c : '?';
      file.refuse(sentence({"belongs to another job, \"", job, "\""}));
    }
    const auto refuse = [&](const char* how) {
      file.refuse(sentence({"belongs to another job of the same name: its goal differs in ", how}));
    };
    for (const std::size_t place : {width_place, kind_place}) {
      if (word_in(found, place) != word_in(wanted, place)) refuse("kind or size");
    }
    if (!goal.bounds) return;
    if (version_ == 1) {
      if (word_in(found, bounds_place) != checksum(bytes_of_bounds(goal)))
        refuse("its bounds. A journal of version 1 resumes with the same bounds, or with none");
      return;
    }
    const std::size_t end = found.size() / 8 - 1;
    std::size_t next = end - static_cast<std::size_t>(word_in(found, bounds_place));
    for (const natural* bound : {&goal.bounds->numerator, &goal.bounds->denominator}) {
      if (next == end) return;
      const limb length = word_in(found, next++);
      if (length > end - next) file.refuse("has a header that is damaged");
      natural stored;
      for (limb& word : stored.overwrite(static_cast<std::size_t>(length)))
        word = word_in(found, next++);
      stored.trim();
      if (*bound < stored)
        refuse("its bounds, which were larger. They may be raised or dropped, but not lowered");
    }
  }

  limb version_ = latest_version;
  std::uint64_t size_ = 0;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
