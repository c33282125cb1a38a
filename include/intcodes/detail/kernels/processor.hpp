// What the processor can run, and which kernels are in use.
#pragma once

#include <atomic>

#include <intcodes/detail/compiler.hpp>

namespace intcodes::detail {

/// As the values of kernel_set.
inline int best_kernel_level() {
#if INTCODES_HAS_VECTORS
  __builtin_cpu_init();
  // A target lets the compiler use the older extensions too, and a virtual machine may hide any of
  // them. The builtin also asks whether the operating system saves the registers.
  const bool avx2 = __builtin_cpu_supports("sse3") && __builtin_cpu_supports("ssse3") &&
                    __builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("sse4.2") &&
                    __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("avx") &&
                    __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  // GCC strays beyond the target avx512f, so this asks for all of AVX-512 that x86-64-v4 has.
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512cd");
  if (avx2 && avx512 && __builtin_cpu_supports("avx512ifma")) return 3;
  if (avx2) return avx512 ? 2 : 1;
#endif
  return 0;
}

// Zero, and so the portable kernels, for code that runs before this is initialised.
inline std::atomic<int> kernel_level{best_kernel_level()};

}  // namespace intcodes::detail
