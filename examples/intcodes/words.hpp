// The commands that stream words: encode and decode. Each returns the exit status.
#pragma once

#include <iostream>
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

  void message(const std::string& where, const ic::decoded<Int>& got) const {
    if (got.ambiguous) {
      std::cerr << where +
                       ": ambiguous: this message is the nearest by weight, and another has fewer "
                       "wrong symbols; choose with --metric weighted or --metric hamming\n";
    }
    const std::string digits = ic::to_string(got.message);
    if (!json_) return emit(digits, input_);
    nlohmann::ordered_json line{{"message", digits}, {"errors", got.errors}};
    if (got.ambiguous) line["ambiguous"] = true;
    emit(line.dump(), input_);
  }

  void failure(const std::string& where, const std::string& cause) {
    std::cerr << where + ": " + cause + '\n';
    emit(json_ ? nlohmann::json{{"failure", cause}}.dump() : "?", input_);
    status_ = 1;
  }

  void decoded(const std::string& where, const ic::result<ic::decoded<Int>>& got) {
    if (!got) return failure(where, got.error().message);
    message(where, *got);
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
  for (received_word word; reader.next_word(code.moduli(), word);) {
    output.decoded(input.where(), code.decode(word.symbols, word.erased, mode));
  }
  return output.status();
}

}  // namespace examples
