// The commands that stream words: encode, decode and repair. Each returns the exit status.
#pragma once

#include <cmath>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

#include "word_reader.hpp"

namespace examples {

namespace ic = intcodes;
using code_type = ic::any_code<Int, Int>;

/// Writes a line of results. It is flushed when the input pauses, so that a pipeline keeps moving.
inline void emit(const std::string& line, const line_reader& input) {
  std::cout << line << '\n';
  if (input.may_wait()) std::cout.flush();
  if (!std::cout) throw bad_input("standard output: cannot be written");
}

template <class List>
std::string joined(const List& values, const ic::positions& unknown = {}) {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i != 0) text += ' ';
    text += std::binary_search(unknown.begin(), unknown.end(), i) ? "?" : ic::to_string(values[i]);
  }
  return text;
}

inline int encode(const code_type& code, line_reader& input) {
  word_reader reader(input);
  std::vector<Int> word(code.length());
  for (Int message; reader.next_message(message);) {
    try {
      code.encode(message, word);
    } catch (const std::invalid_argument& error) {
      input.fail(error.what());
    }
    emit(joined(word), input);
  }
  return 0;
}

/// Prints what the decoders find, as text or as JSON, and remembers whether a word failed.
class decode_output {
 public:
  decode_output(const line_reader& input, bool json) : input_(input), json_(json) {}

  void message(const Int& value, const ic::positions& errors) const {
    const std::string digits = ic::to_string(value);
    emit(json_ ? nlohmann::ordered_json{{"message", digits}, {"errors", errors}}.dump() : digits,
         input_);
  }

  void failure(const std::string& where, const std::string& cause) {
    std::cerr << where + ": " + cause + '\n';
    emit(json_ ? nlohmann::json{{"failure", cause}}.dump() : "?", input_);
    status_ = 1;
  }

  void decoded(const std::string& where, const ic::result<ic::decoded<Int>>& got) {
    if (!got) return failure(where, got.error().message);
    message(got->message, got->errors);
  }

  void list(const std::string& where, const std::vector<ic::decoded<Int>>& found) {
    if (found.empty()) return failure(where, "no codeword lies within that many errors");
    std::vector<Int> values;
    nlohmann::json digits;
    for (const auto& got : found) digits.push_back(ic::to_string(values.emplace_back(got.message)));
    emit(json_ ? nlohmann::json{{"messages", digits}}.dump() : joined(values), input_);
  }

  [[nodiscard]] int status() const { return status_; }

 private:
  const line_reader& input_;
  bool json_;
  int status_ = 0;
};

inline int decode(const code_type& code, line_reader& input, ic::decode_mode mode, bool json) {
  word_reader reader(input);
  decode_output output(input, json);
  for (received_word word; reader.next_word(code.length(), word);) {
    output.decoded(input.where(), code.decode(word.symbols, word.erased, mode));
  }
  return output.status();
}

/// Plans each pattern of erasures once, and says what it reads.
class plan_cache {
 public:
  using plan = ic::result<ic::repair_plan<Int>>;

  explicit plan_cache(const code_type& code) : code_(code) {}

  const plan& operator()(const ic::positions& lost, const line_reader& input) {
    if (const auto known = plans_.find(lost); known != plans_.end()) return known->second;
    if (plans_.size() == 4096 || reads_ > 1'000'000) {  // memory must not grow with the file
      plans_.clear();
      reads_ = 0;
    }
    // A file with ever new patterns gets a short search for each, unless that finds nothing.
    plan found = ic::failure{ic::failure_reason::unfinished, ""};
    if (++patterns_ > 100) found = ic::plan_repair(code_, lost, {}, {.budget = 100'000});
    if (!found && found.error().reason == ic::failure_reason::unfinished)
      found = ic::plan_repair(code_, lost);
    const plan& made = plans_.emplace(lost, found).first->second;
    reads_ += lost.size() + (made ? made->reads().size() : 0);
    if (made) {
      std::cerr << input.where() << ": repairing " << joined(lost) << " reads "
                << joined(made->reads()) << " (" << std::ceil(made->bits_read()) << " bits)\n";
    }
    return made;
  }

 private:
  const code_type& code_;
  std::map<ic::positions, plan> plans_;
  std::size_t reads_ = 0;
  std::size_t patterns_ = 0;
};

/// A word that cannot be repaired is written as it came, so nothing is lost.
inline int repair(const code_type& code, line_reader& input) {
  word_reader reader(input);
  plan_cache plans(code);
  int status = 0;
  for (received_word word; reader.next_word(code.length(), word);) {
    if (!word.erased.empty()) {
      const plan_cache::plan& plan = plans(word.erased, input);
      if (plan && plan->apply_batch(word.symbols).empty()) {
        word.erased.clear();
      } else {
        std::cerr << input.where() + ": " +
                         (plan ? "a symbol that the repair reads is wrong; try decode"
                               : plan.error().message) +
                         '\n';
        status = 1;
      }
    }
    emit(joined(word.symbols, word.erased), input);
  }
  return status;
}

}  // namespace examples
