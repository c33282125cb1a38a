// decode --interleaved and decode --list.
#pragma once

#include <set>

#include <intcodes/fplll.hpp>

#include "words.hpp"

namespace examples {

/// Decodes the file a few thousand lines at a time. Positions found wrong in one stretch count as
/// erased in the next. A stretch that has no shared explanation is decoded line by line.
class interleaved_decoder {
 public:
  interleaved_decoder(const code_type& code, line_reader& input, bool json)
      : code_(code), input_(input), output_(input, json) {}

  int run() {
    static_cast<void>(ic::decode_interleaved(code_, {}));  // refuses another kind of code at once
    word_reader reader(input_);
    try {
      for (received_word word; reader.next_word(code_.moduli(), word);) {
        lines_.emplace_back(input_.where(), word);
        for (const Int& symbol : word.symbols)
          bytes_ += sizeof(Int) + (symbol == 0 ? 0 : msb(abs(symbol)) / 8);
        if (lines_.size() >= min_lines && bytes_ >= max_bytes) flush();
      }
    } catch (const bad_input&) {
      flush();
      throw;
    }
    flush();
    return output_.status();
  }

 private:
  // A stretch is measured in bytes, since symbols can be long.
  static constexpr std::size_t min_lines = 64;
  static constexpr std::size_t max_bytes = 10'000'000;

  void flush() {
    bytes_ = 0;
    const auto lines = std::exchange(lines_, {});
    std::vector<Int> symbols(lines.size() * code_.length());
    std::set<std::size_t> erased = wrong_;
    for (std::size_t b = 0; b < lines.size(); ++b) {
      const received_word& word = lines[b].second;
      erased.insert(word.erased.begin(), word.erased.end());
      for (std::size_t i = 0; i < code_.length(); ++i)
        symbols[i * lines.size() + b] = word.symbols[i];
    }
    const auto all = ic::decode_interleaved(code_, symbols, {erased.begin(), erased.end()});
    if (all) wrong_.insert(all->errors.begin(), all->errors.end());
    for (std::size_t b = 0; b < lines.size(); ++b) {
      const auto& [where, word] = lines[b];
      const ic::positions errors = all ? differences(word, all->message[b]) : ic::positions{};
      // What is missing on other lines was not used, so it must be checked here.
      if (all && std::includes(wrong_.begin(), wrong_.end(), errors.begin(), errors.end())) {
        output_.message(where, {all->message[b], errors});
      } else {
        output_.decoded(where, code_.decode(word.symbols, word.erased));
      }
    }
  }

  [[nodiscard]] ic::positions differences(const received_word& word, const Int& message) const {
    const std::vector<Int> sent = code_.encode(message);
    ic::positions errors;
    for (std::size_t i = 0; i < sent.size(); ++i) {
      if (sent[i] != word.symbols[i] &&
          !std::binary_search(word.erased.begin(), word.erased.end(), i))
        errors.push_back(i);
    }
    return errors;
  }

  const code_type& code_;
  line_reader& input_;
  decode_output output_;
  std::vector<std::pair<std::string, received_word>> lines_;
  std::size_t bytes_ = 0;
  std::set<std::size_t> wrong_;
};

inline int decode_lists(const code_type& code, line_reader& input, std::size_t errors, bool json) {
  if (const std::size_t radius = ic::list_radius(code).value_or(0); errors > radius) {
    throw bad_input("--errors " + std::to_string(errors) +
                    " is beyond list decoding; the reachable radius is " + std::to_string(radius));
  }
  word_reader reader(input);
  decode_output output(input, json);
  for (received_word word; reader.next_word(code.moduli(), word);) {
    const auto list = ic::list_decode(code, word.symbols, errors, {.erased = word.erased});
    if (list) {
      output.list(input.where(), *list);
    } else {
      output.failure(input.where(), list.error().message);
    }
  }
  return output.status();
}

}  // namespace examples
