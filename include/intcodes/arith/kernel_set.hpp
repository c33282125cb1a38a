// The run-time choice between the portable, AVX2 and AVX-512 kernels.
#pragma once

#include <atomic>
#include <cstring>
#include <stdexcept>

#include <intcodes/detail/limbs/word.hpp>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(INTCODES_PORTABLE)
#define INTCODES_HAS_VECTORS 1
/// Calls the kernel of the active vector set, or the AVX2 one if the work is not `wide` enough to
/// fill more lanes. Use it only where vectors_active().
#define INTCODES_ON_VECTORS_OF(wide, ...) \
  ((wide) && active_kernels() == kernel_set::avx512 ? avx512::__VA_ARGS__ : avx2::__VA_ARGS__)
#else
#define INTCODES_HAS_VECTORS 0
#define INTCODES_ON_VECTORS_OF(wide, ...) no_vector_kernel()
#endif
#define INTCODES_ON_VECTORS(...) INTCODES_ON_VECTORS_OF(true, __VA_ARGS__)

namespace intcodes {

/// The families of arithmetic kernels, slowest first. All give the same results.
enum class kernel_set { portable, avx2, avx512 };

/// The fastest kernels that this processor, its operating system and this build can run.
inline kernel_set best_kernels() {
#if INTCODES_HAS_VECTORS
  __builtin_cpu_init();
  // A target lets the compiler use the older extensions too, and a virtual machine may hide any of
  // them. The builtin also asks whether the operating system saves the registers.
  const bool avx2 = __builtin_cpu_supports("sse3") && __builtin_cpu_supports("ssse3") &&
                    __builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("sse4.2") &&
                    __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("avx") &&
                    __builtin_cpu_supports("avx2");
  // GCC strays beyond the target avx512f, so this asks for all of AVX-512 that x86-64-v4 has.
  const bool avx512 = __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd");
  if (avx2) return avx512 ? kernel_set::avx512 : kernel_set::avx2;
#endif
  return kernel_set::portable;
}

namespace detail {
// Zero, and so `portable`, for code that runs before this is initialised.
inline std::atomic<kernel_set> chosen_kernels{best_kernels()};
}  // namespace detail

/// The kernels in use: best_kernels() unless use_kernels() said otherwise.
inline kernel_set active_kernels() {
  return detail::chosen_kernels.load(std::memory_order_relaxed);
}

/// Makes the whole program use `wanted`, for tests and benchmarks. Existing maps and codes stay
/// valid. Throws std::invalid_argument if `wanted` is beyond best_kernels().
inline void use_kernels(kernel_set wanted) {
  if (wanted > best_kernels()) {
    throw std::invalid_argument("this processor or build cannot run those kernels");
  }
  detail::chosen_kernels.store(wanted, std::memory_order_relaxed);
}

namespace detail {

inline bool vectors_active() {
  return INTCODES_HAS_VECTORS != 0 && active_kernels() != kernel_set::portable;
}

[[noreturn]] inline limb no_vector_kernel() { throw std::logic_error("no vector kernels built"); }

/// The lanes of the narrowest vector and of the widest. Tables are padded to a multiple of the
/// latter.
inline constexpr std::size_t min_lanes = 4;
inline constexpr std::size_t max_lanes = 8;

}  // namespace detail
}  // namespace intcodes

#define INTCODES_KERNEL "lanes.ipp"
#include <intcodes/detail/kernels/each_target.ipp>
