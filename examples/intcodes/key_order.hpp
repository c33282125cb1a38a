// The order of the keys in each reply, so that the result can follow the replies that were right.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "reply.hpp"

namespace examples {

class key_orders {
 public:
  /// Returns a number for the reply's order. Equal orders mostly get the same.
  std::size_t add(const reply& given) {
    order made;
    for (const auto& entry : given.entries) {
      const auto key = static_cast<std::uint32_t>(entry.first);
      if (made.empty() || made.back().end != key) made.push_back({key, key});
      ++made.back().end;
    }
    for (std::size_t k = orders_.size(); k > 0 && k + 4 > orders_.size(); --k) {
      if (orders_[k - 1] == made) return k - 1;
    }
    // Replies that each shuffle their keys have no order worth the memory.
    if (made.size() > 1000 && ++scattered_ > 4) return unknown;
    orders_.push_back(std::move(made));
    return orders_.size() - 1;
  }

  /// Whether order `longer` begins with all of `shorter`.
  [[nodiscard]] bool begins_with(std::size_t longer, std::size_t shorter) const {
    if (longer == unknown || shorter == unknown) return false;
    const order& a = orders_[longer];
    const order& b = orders_[shorter];
    if (b.empty() || a.size() < b.size()) return b.empty();
    const run& last = a[b.size() - 1];
    return std::equal(b.begin(), b.end() - 1, a.begin()) && last.first == b.back().first &&
           last.end >= b.back().end;
  }

  /// Visits all `count` keys. They come as in the first of these orders. A key that only a later
  /// one has follows the key that it follows there, and one that none has comes last.
  template <class Visit>
  void visit(const std::vector<std::size_t>& chosen, std::size_t count, Visit visit_key) const {
    constexpr std::uint32_t absent = UINT32_MAX;
    const auto head = static_cast<std::uint32_t>(count);
    std::vector<std::uint32_t> next(count + 1, absent);  // a ring through the head
    next[head] = head;
    std::vector<bool> merged(orders_.size());
    for (const std::size_t number : chosen) {
      if (number == unknown || merged[number]) continue;
      merged[number] = true;
      std::uint32_t before = head;
      for (const run& part : orders_[number]) {
        for (std::uint32_t key = part.first; key < part.end; before = key++) {
          if (next[key] == absent) next[key] = std::exchange(next[before], key);
        }
      }
    }
    for (std::uint32_t key = next[head]; key != head; key = next[key]) visit_key(key);
    for (std::uint32_t key = 0; key < count; ++key) {
      if (next[key] == absent) visit_key(key);
    }
  }

 private:
  static constexpr std::size_t unknown = SIZE_MAX;

  /// Consecutive keys. Keys are numbered as they first come, so an order is mostly a single run.
  struct run {
    std::uint32_t first;
    std::uint32_t end;
    bool operator==(const run&) const = default;
  };
  using order = std::vector<run>;

  std::vector<order> orders_;
  std::size_t scattered_ = 0;
};

}  // namespace examples
