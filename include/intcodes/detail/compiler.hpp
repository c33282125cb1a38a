// The GNU extensions that the library uses, each with its fallback in standard C++20. The vector
// kernels alone use others, and are compiled only where INTCODES_HAS_VECTORS or INTCODES_HAS_NEON
// is 1.
//
// INTCODES_NO_EXTENSIONS takes the fallbacks on any compiler, so that they can be tested.
#pragma once

#define INTCODES_PRAGMA(text) _Pragma(#text)

#if defined(__GNUC__) && !defined(INTCODES_NO_EXTENSIONS)
#define INTCODES_HAS_EXTENSIONS 1
#define INTCODES_ALWAYS_INLINE [[gnu::always_inline]]
#define INTCODES_NOINLINE [[gnu::noinline]]
#define INTCODES_COLD [[gnu::cold]]
#define INTCODES_PREFETCH(address) __builtin_prefetch(address, 0, 2)
#ifdef __NVCC__  // it hands the pragma to the host compiler, but warns that it does not know it
#define INTCODES_UNROLL(times)           \
  INTCODES_PRAGMA(nv_diagnostic push)    \
  INTCODES_PRAGMA(nv_diag_suppress 1675) \
  INTCODES_PRAGMA(GCC unroll times) INTCODES_PRAGMA(nv_diagnostic pop)
#else
#define INTCODES_UNROLL(times) INTCODES_PRAGMA(GCC unroll times)
#endif
#else
#define INTCODES_HAS_EXTENSIONS 0
#define INTCODES_ALWAYS_INLINE
#define INTCODES_NOINLINE
#define INTCODES_COLD
#define INTCODES_PREFETCH(address) static_cast<void>(address)
#define INTCODES_UNROLL(times)
#endif

// GCC for Windows may put a vector on the stack with an instruction that needs more alignment than
// the stack has, and the program crashes (GCC bug 54412). Debian and MSYS2 patch that, but no macro
// tells. So there the user must ask for the vector kernels, with INTCODES_MINGW_VECTORS.
#if (defined(_WIN32) || defined(__CYGWIN__)) && !defined(__clang__) && \
    !defined(INTCODES_MINGW_VECTORS)
#define INTCODES_STACK_TAKES_VECTORS 0
#else
#define INTCODES_STACK_TAKES_VECTORS 1
#endif

// Between these two, functions are compiled for size, which takes GCC much less time. They enclose
// searches, set-up and messages, and code that spends its time in calls to long arithmetic. Before
// version 12, the pragma would also drop the user's other flags.
#if INTCODES_HAS_EXTENSIONS && __GNUC__ >= 12 && defined(__OPTIMIZE__) && !defined(__clang__) && \
    !defined(__NVCC__) && !defined(__INTEL_COMPILER)
#define INTCODES_BEGIN_COLD INTCODES_PRAGMA(GCC push_options) INTCODES_PRAGMA(GCC optimize("Os"))
#define INTCODES_END_COLD INTCODES_PRAGMA(GCC pop_options)
#else
#define INTCODES_BEGIN_COLD
#define INTCODES_END_COLD
#endif

// A CUDA compiler reads a file twice. Its pass for the device (__CUDA_ARCH__) cannot take vector
// types, and emits none of our code. Its pass for the host keeps the vector kernels, so that inline
// functions are the same in the .cu and the .cpp files of a program.
#if INTCODES_HAS_EXTENSIONS && defined(__x86_64__) && INTCODES_STACK_TAKES_VECTORS && \
    !defined(INTCODES_PORTABLE) && !defined(__CUDA_ARCH__)
#define INTCODES_HAS_VECTORS 1
#else
#define INTCODES_HAS_VECTORS 0
#endif

// Every 64-bit ARM processor has NEON, so there is nothing to choose at run time.
#if INTCODES_HAS_EXTENSIONS && defined(__AARCH64EL__) && defined(__ARM_NEON) && \
    !defined(INTCODES_PORTABLE) && !defined(__CUDA_ARCH__)
#define INTCODES_HAS_NEON 1
#else
#define INTCODES_HAS_NEON 0
#endif

#if INTCODES_HAS_EXTENSIONS && defined(__SIZEOF_INT128__)
#define INTCODES_HAS_INT128 1
namespace intcodes::detail {

__extension__ using uint128 = unsigned __int128;
__extension__ using int128 = __int128;

/// Adds x to the sum, and returns the carry.
inline bool add_with_carry_out(uint128& sum, uint128 x) {
  return __builtin_add_overflow(sum, x, &sum);
}

}  // namespace intcodes::detail
#else
#define INTCODES_HAS_INT128 0
#endif
