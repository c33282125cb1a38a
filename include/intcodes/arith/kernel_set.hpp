// The run-time choice between the portable and the vector kernels.
#pragma once

#include <stdexcept>

#include <intcodes/detail/kernels/processor.hpp>

namespace intcodes {

/// The families of arithmetic kernels, slowest first. All give the same results.
enum class kernel_set {
  portable,     ///< plain C++
  avx2,         ///< vectors of 256 bits
  avx512,       ///< vectors of 512 bits
  avx512_ifma,  ///< the same, with the 52-bit multiplier
};

/// The fastest kernels that this processor, its operating system and this build can run.
inline kernel_set best_kernels() { return static_cast<kernel_set>(detail::best_kernel_level()); }

/// The kernels in use: best_kernels() unless use_kernels() said otherwise.
inline kernel_set active_kernels() {
  return static_cast<kernel_set>(detail::kernel_level.load(std::memory_order_relaxed));
}

/// Makes the whole program use `wanted`, for tests and benchmarks. Existing maps and codes stay
/// valid. Throws std::invalid_argument if `wanted` is beyond best_kernels().
inline void use_kernels(kernel_set wanted) {
  if (wanted > best_kernels()) {
    throw std::invalid_argument("this processor or build cannot run those kernels");
  }
  detail::kernel_level.store(static_cast<int>(wanted), std::memory_order_relaxed);
}

}  // namespace intcodes
