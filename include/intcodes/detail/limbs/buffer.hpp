// Working memory that stays off the heap while it is small.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <intcodes/detail/limbs/word.hpp>

namespace intcodes::detail {

/// An uninitialised array of limbs: inline up to `Inline` limbs, on the heap beyond.
template <std::size_t Inline>
class buffer {
 public:
  explicit buffer(std::size_t size)
      : size_(size),
        heap_(size > Inline ? new limb[size] : nullptr),
        data_(size > Inline ? heap_ : local_) {}
  buffer(const buffer&) = delete;
  buffer& operator=(const buffer&) = delete;
  ~buffer() { delete[] heap_; }

  [[nodiscard]] limb* data() { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<limb> all() { return {data_, size_}; }
  limb& operator[](std::size_t i) { return data_[i]; }

 private:
  std::size_t size_;
  limb* heap_;  // apart from data_, so that no compiler sees a path on which local_ is deleted
  limb* data_;
  alignas(Inline >= 512 ? 64 : alignof(limb)) limb local_[Inline];
};

inline std::size_t limbs_to_cache_line(const limb* at) {
  return -reinterpret_cast<std::uintptr_t>(at) % 64 / sizeof(limb);
}

/// Zeroed limbs that start on a cache line, so that no vector load straddles two.
class aligned_limbs {
 public:
  explicit aligned_limbs(std::size_t size) : storage_(size + 7) {}
  aligned_limbs(aligned_limbs&&) = default;  // a copy could start at another offset

  [[nodiscard]] limb* data() { return storage_.data() + limbs_to_cache_line(storage_.data()); }
  [[nodiscard]] const limb* data() const {
    return storage_.data() + limbs_to_cache_line(storage_.data());
  }

 private:
  std::vector<limb> storage_;
};

/// Room for one word or one message of a code of ordinary length.
using word_buffer = buffer<160>;

}  // namespace intcodes::detail
