// The library's keys are numbers, and the command's are text. This numbers the texts.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace examples {

/// Keys are numbered from 0 as they first come. Each takes its text and at most 24 bytes.
class key_table {
 public:
  static constexpr std::size_t max_keys = std::size_t{1} << 28;

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  /// Valid until a key is added.
  [[nodiscard]] std::string_view operator[](std::size_t number) const {
    return {texts_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

  /// Adds the key if it is new, and needs room for that. Replies mostly have their keys in one
  /// order, so a right `guess` saves the look-up.
  std::size_t number_of(std::string_view key, std::size_t guess) {
    if (guess < size() && (*this)[guess] == key) return guess;
    if (2 * size() >= slots_.size()) grow();
    std::size_t at = home_of(key);
    for (; slots_[at] != 0; at = after(at)) {
      if ((*this)[slots_[at] - 1] == key) return slots_[at] - 1;
    }
    texts_ += key;
    starts_.push_back(texts_.size());
    slots_[at] = static_cast<std::uint32_t>(size());
    return size() - 1;
  }

 private:
  [[nodiscard]] std::size_t home_of(std::string_view key) const {
    return std::hash<std::string_view>()(key) & (slots_.size() - 1);
  }
  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  void grow() {
    slots_.assign(2 * slots_.size(), 0);
    for (std::uint32_t number = 0; number < size(); ++number) {
      std::size_t at = home_of((*this)[number]);
      while (slots_[at] != 0) at = after(at);
      slots_[at] = number + 1;
    }
  }

  std::string texts_;                       // all keys, one after another
  std::vector<std::size_t> starts_{0};      // where each begins, and where the last ends
  std::vector<std::uint32_t> slots_{0, 0};  // a hash table of numbers plus 1, at most half full
};

}  // namespace examples
