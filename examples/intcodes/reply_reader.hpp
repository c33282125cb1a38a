// Reads replies: a line `mod P`, then a line `KEY RESIDUE` for each entry. docs/modular.md has the
// rules. A key may hold commas and quotes, so nothing is guessed from an entry: a table is known by
// its line `mod,P`.
#pragma once

#include <optional>

#include <intcodes/arith/word_modulus.hpp>

#include "../common/line_reader.hpp"
#include "../common/whole_number.hpp"
#include "key_table.hpp"
#include "prime_list.hpp"
#include "reply.hpp"

namespace examples {

inline constexpr std::size_t max_reply_entries = std::size_t{1} << 26;

/// The file does not begin as a reply does.
struct no_reply : bad_input {
  using bad_input::bad_input;
};

class reply_reader {
 public:
  /// With a `prime`, the text is one reply for it, and needs no line `mod P`.
  reply_reader(line_reader& lines, key_table& keys, std::uint64_t prime = 0)
      : lines_(lines), keys_(keys), asked_(prime), coming_(prime) {}

  /// Returns false after the last reply. There is at least one, which may be cut short. Throws
  /// bad_input for any fault that a cut does not explain.
  bool next(reply& made) {
    if (finished_) return false;
    made.name = previous_ == 0 ? lines_.name() : lines_.where();
    made.prime = 0;
    made.entries.clear();
    made.cut.clear();
    made.ended = true;
    try {
      if (cut_mod_line_) fail_as_cut();
      if (coming_ == 0) read_first_line();
      read_entries(made);
    } catch (const cut_short& error) {
      made.cut = error.what();
      finished_ = true;
    }
    return true;
  }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }

  static std::string_view without_blanks(std::string_view text) {
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    return text;
  }

  static std::string simplified(std::string_view text) {
    std::string plain(text);
    line_reader::simplify(plain);
    return std::string(trim(plain));
  }

  [[noreturn]] void fail_as_cut() const {
    throw cut_short(lines_.where() + ": it ends in the middle of a line");
  }

  /// A fault in a last line that has no line end is put down to a cut.
  [[noreturn]] void fail(const std::string& cause) const {
    if (!lines_.line_ended()) fail_as_cut();
    lines_.fail(cause);
  }

  /// Skips blank lines, and those that begin with # signs and a blank.
  bool next_line(std::string_view& line) {
    while (lines_.next_verbatim(line)) {
      line = without_blanks(line);
      // A byte-order mark also stands where files were joined.
      while (line.starts_with("\uFEFF")) line = without_blanks(line.substr(3));
      if (line.empty()) continue;
      if (line[0] != '#') return true;
      const std::size_t text = line.find_first_not_of('#');
      if (text != std::string_view::npos && !is_blank(line[text])) return true;
    }
    return false;
  }

  void read_first_line() {
    for (std::string_view line; next_line(line);) {
      const std::string plain = lower_case(simplified(line));
      if (trim(plain, ",; \t").empty() || plain[0] == '#' || plain.starts_with("sep=")) continue;
      const std::string_view start = trim(plain, "\"");
      if (!lines_.line_ended() && (start.size() < 3 || start.starts_with("mod"))) fail_as_cut();
      if (!start.starts_with("mod") || start.find_first_of("\",; \t") != 3)
        throw no_reply(lines_.where() + ": a reply begins with a line \"mod P\", not with " +
                       in_quotes(line));
      quoted_ = plain[0] == '"';
      const std::size_t word = line.find_first_of("mM");
      mod_word_ = line.substr(word, 3);
      const std::string_view rest = line.substr(std::min(line.size(), word + (quoted_ ? 4 : 3)));
      for (const std::string_view known : {",", ";", "\u00A0"}) {
        if (without_blanks(rest).starts_with(known)) separator_ = known;
      }
      std::string_view key;
      std::string_view value;
      if (!split(line, key, value) || key != mod_word_)
        fail("a reply begins with a line \"mod P\", not with " + in_quotes(line));
      coming_ = modulus_in(value);
      return;
    }
    throw cut_short(lines_.name() + ": it has no line \"mod P\"");
  }

  [[nodiscard]] Int number_in(std::string_view value) const try {
    return parse_whole_number(value, notation::spreadsheet);
  } catch (const std::invalid_argument& error) {
    fail(error.what() + std::string("; an entry is a line KEY RESIDUE"));
  }

  [[nodiscard]] std::uint64_t modulus_in(std::string_view value) const {
    if (!lines_.line_ended()) fail_as_cut();
    const Int modulus = number_in(value);
    if (modulus < 2 || modulus > UINT64_MAX)
      fail("the modulus " + in_quotes(value) + " must be a prime below 2^64");
    return static_cast<std::uint64_t>(modulus);
  }

  void read_entries(reply& made) {
    made.prime = std::exchange(coming_, 0);
    const intcodes::word_modulus modulo(made.prime);
    std::string no_prime;
    if (!is_prime(made.prime))
      no_prime = lines_.where() + ": the modulus " + std::to_string(made.prime) + " is no prime";
    if (!no_prime.empty() && previous_ != 0) throw bad_input(no_prime + reserved);
    previous_ = made.prime;
    seen_.assign(keys_.size(), false);

    for (std::string_view line; coming_ == 0 && next_line(line);) {
      std::string_view key;
      std::string_view value;
      if (!split(line, key, value)) continue;
      if (!no_prime.empty()) throw bad_input(no_prime);
      const bool names_asked = asked_ != 0 && made.entries.empty() &&
                               value == std::to_string(asked_) &&
                               lower_case(std::string(key)) == "mod";
      if (key == mod_word_ || key == "mod" || names_asked) {
        meet_mod_line(value, made);
      } else {
        add(key, residue_in(value, modulo), made);
      }
    }
    if (!no_prime.empty()) throw cut_short(no_prime + ", and no entry follows");
    finished_ = coming_ == 0 && !cut_mod_line_;
  }

  void meet_mod_line(std::string_view value, const reply& made) {
    if (asked_ == 0 && !lines_.line_ended()) {
      cut_mod_line_ = true;  // this reply is whole, and the next is not
      return;
    }
    const Int number = number_in(value);
    if (asked_ != 0) {
      if (number == asked_ && made.entries.empty()) return;
      lines_.fail("only the first line may be \"mod P\", with the prime that was given" +
                  std::string(reserved));
    }
    // So small a number among large primes is more likely the value of an entry.
    constexpr std::uint64_t small = 1 << 14;
    if (number < small && made.prime >= small)
      fail("a modulus far below the one before" + std::string(reserved));
    coming_ = modulus_in(value);
  }

  void add(std::string_view key, std::uint64_t residue, reply& made) {
    auto& entries = made.entries;
    // A key whose residue is missing would otherwise pass for a residue.
    if (!entries.empty() && key.empty() == has_keys_)
      fail("some lines of a reply have a key, and others only one number; is a residue missing?");
    has_keys_ = !key.empty();
    if (key.empty()) key = own_key_ = std::to_string(entries.size() + 1);
    if (entries.size() == max_reply_entries)
      lines_.fail("a reply has more than 2^26 entries, which is the limit");
    if (keys_.size() == key_table::max_keys)
      lines_.fail("the replies have 2^28 different keys, which is the limit");
    const std::size_t guess = entries.empty() ? 0 : entries.back().first + 1;
    const std::size_t number = keys_.number_of(key, guess);
    if (number >= seen_.size()) seen_.resize(2 * keys_.size());
    if (seen_[number]) fail("the key " + in_quotes(key) + " is given twice in one reply");
    seen_[number] = true;
    entries.emplace_back(number, residue);
    made.ended = lines_.line_ended();
  }

  /// The key is empty if the residue stands alone. Returns false if the line says nothing.
  bool split(std::string_view line, std::string_view& key, std::string_view& value) {
    if (separator_.empty() && !quoted_) {
      std::size_t at = line.size();
      while (at > 0 && is_digit(line[at - 1])) --at;
      const bool has_digits = at < line.size();
      if (at > 0 && line[at - 1] == '-') --at;
      if (has_digits && (at == 0 || is_blank(line[at - 1]))) {
        key = without_blanks(line.substr(0, at));
        value = line.substr(at);
        return true;
      }
    }
    return split_unusual(line, key, value);
  }

  bool split_unusual(std::string_view line, std::string_view& key, std::string_view& value) {
    const auto split_at_last_separator = [&](std::string_view text) {
      std::size_t cells = 0;
      do {  // a row of a table may end in empty cells, which are counted
        ++cells;
        const std::size_t at =
            separator_.empty() ? text.find_last_of(" \t") : text.rfind(separator_);
        const std::size_t width = std::max<std::size_t>(separator_.size(), 1);
        own_value_ = simplified(at == std::string_view::npos ? text : text.substr(at + width));
        if (is_table() || quoted_) own_value_ = unquoted(own_value_);
        text = without_blanks(text.substr(0, at == std::string_view::npos ? 0 : at));
      } while (own_value_.empty() && !text.empty());
      key = text;
      if (is_table() || quoted_) key = own_key_ = unquoted(text);
      value = own_value_;
      return cells - 1;
    };
    // A # begins a comment only where the line would be no entry otherwise.
    const std::size_t empty_cells = split_at_last_separator(line);
    if (value.empty()) return false;
    if (previous_ == 0) most_empty_cells_ = empty_cells;
    if (is_table() && empty_cells > most_empty_cells_ && line[0] != '#')
      fail(in_quotes(line) + " ends in an empty cell; write 0, or leave the entry out");
    if (looks_like_number(value)) return true;
    if (line[0] == '#') return false;
    const std::size_t comment = std::min(line.rfind(" # "), line.rfind("\t# "));
    if (comment != std::string_view::npos) split_at_last_separator(line.substr(0, comment));
    if (!looks_like_number(value))
      fail(in_quotes(line) + " is no entry: it must end in a residue, after a " +
           (is_table() ? in_quotes(separator_) : "space or a tab"));
    return true;
  }

  [[nodiscard]] bool is_table() const { return separator_.size() == 1; }

  static bool looks_like_number(std::string_view text) {
    decimal::take_sign(text);
    return !text.empty() && is_digit(text[0]);
  }

  /// A cell of a table may stand in quotes, and a quote in it is then doubled.
  static std::string unquoted(std::string_view cell) {
    if (cell.size() < 2 || cell.front() != '"' || cell.back() != '"') return std::string(cell);
    std::string text;
    for (std::size_t i = 1; i + 1 < cell.size(); ++i) {
      text += cell[i];
      if (cell[i] != '"') continue;
      if (cell[++i] != '"') return std::string(cell);  // it is several cells
    }
    return text;
  }

  [[nodiscard]] std::uint64_t residue_in(std::string_view value,
                                         const intcodes::word_modulus& modulo) const {
    constexpr std::size_t piece = 19;  // so many digits fit a word
    constexpr std::uint64_t shift = 10'000'000'000'000'000'000U;
    std::string_view digits = value;
    const bool negative = decimal::take_sign(digits);
    bool plain = digits.size() <= max_digits;
    std::uint64_t residue = 0;
    while (plain && !digits.empty()) {
      const std::size_t length = (digits.size() - 1) % piece + 1;
      std::uint64_t word = 0;
      for (const char c : digits.substr(0, length)) {
        plain &= is_digit(c);
        word = 10 * word + static_cast<std::uint64_t>(c - '0');
      }
      residue =
          residue == 0 ? modulo.reduce(word) : modulo.add(modulo.multiply(residue, shift), word);
      digits.remove_prefix(length);
    }
    if (!plain) return modulo.reduce(number_in(value));
    return negative ? modulo.negate(residue) : residue;
  }

  static constexpr const char* reserved = "; no entry may have the key \"mod\"";

  line_reader& lines_;
  key_table& keys_;
  std::uint64_t asked_;         // the prime of a command's output, or 0
  std::uint64_t coming_;        // that of the next reply, once its first line has been read
  std::uint64_t previous_ = 0;  // that of the last
  bool finished_ = false;
  bool cut_mod_line_ = false;

  // How the first line was written, and so how all are.
  std::string mod_word_ = "mod";
  std::string_view separator_;  // empty for spaces and tabs
  bool quoted_ = false;
  std::size_t most_empty_cells_ = 0;

  std::vector<bool> seen_;  // for each key, whether this reply has it
  bool has_keys_ = false;   // whether the entries of this reply came with keys
  std::string own_key_;     // for a key and a value that are no plain part of their line
  std::string own_value_;
};

}  // namespace examples
