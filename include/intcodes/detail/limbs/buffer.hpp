// Working memory that stays on the stack while it is small.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <intcodes/detail/limbs/scratch.hpp>

namespace intcodes::detail {

/// An uninitialised array of limbs: inline up to `Inline` limbs, in scratch memory beyond. It must
/// be a local variable.
template <std::size_t Inline>
class buffer {
 public:
  explicit buffer(std::size_t size)
      : size_(size),
        outside_(size > Inline ? scratch::take(size) : nullptr),
        data_(size > Inline ? outside_ : local_) {}
  buffer(const buffer&) = delete;
  buffer& operator=(const buffer&) = delete;
  ~buffer() {
    if (outside_ != nullptr) scratch::give_back(outside_, size_);
  }

  [[nodiscard]] limb* data() { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<limb> all() { return {data_, size_}; }
  limb& operator[](std::size_t i) { return data_[i]; }

 private:
  std::size_t size_;
  limb* outside_;  // apart from data_, so that no compiler sees a path on which local_ is freed
  limb* data_;
  alignas(Inline >= 256 ? 64 : alignof(limb)) limb local_[Inline];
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
