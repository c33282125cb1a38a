// Compiles the file named by INTCODES_KERNEL once for each vector instruction set, in a namespace
// of that name, with INTCODES_LANES set to the limbs in a vector. A kernel is thus written once,
// and needs no -march flag from the user:
//
//     #define INTCODES_KERNEL "columns.ipp"
//     #include <intcodes/detail/kernels/each_target.ipp>
//
// With INTCODES_KERNEL_IS_PORTABLE also defined, it is compiled on a single lane too, as plain C++
// in the namespace `portable`. With INTCODES_KERNEL_HAS_NEON, it is compiled on ARM for the two
// lanes of NEON, in the namespace `neon`. All three macros are undefined afterwards.
//
// detect_kernels() must ask for every extension that the compiler may use for these targets.

#ifdef INTCODES_KERNEL_IS_PORTABLE
namespace intcodes::detail::portable {
#define INTCODES_LANES 1
#include INTCODES_KERNEL
#undef INTCODES_LANES
}  // namespace intcodes::detail::portable
#undef INTCODES_KERNEL_IS_PORTABLE
#endif

#if defined(INTCODES_KERNEL_HAS_NEON) && INTCODES_HAS_NEON
namespace intcodes::detail::neon {
#define INTCODES_LANES 2
#include INTCODES_KERNEL
#undef INTCODES_LANES
}  // namespace intcodes::detail::neon
#endif
#undef INTCODES_KERNEL_HAS_NEON

#if INTCODES_HAS_VECTORS

#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wpragma-clang-attribute"  // a kernel may skip a set
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2")
#endif
namespace intcodes::detail::avx2 {
#define INTCODES_LANES 4
#include INTCODES_KERNEL
#undef INTCODES_LANES
}  // namespace intcodes::detail::avx2
#ifdef __clang__
#pragma clang attribute pop
// In these versions "avx512f" gives 512 bits only with "evex512", which a -march may turn off. The
// others reject that name, and Apple numbers its versions differently.
#if __clang_major__ >= 18 && __clang_major__ <= 21 && !defined(__apple_build_version__)
#pragma clang attribute push(__attribute__((target("avx512f,evex512"))), apply_to = function)
#else
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#endif
#else
#pragma GCC pop_options
#pragma GCC push_options
#pragma GCC target("avx512f")
#endif
namespace intcodes::detail::avx512 {
#define INTCODES_LANES 8
#include INTCODES_KERNEL
#undef INTCODES_LANES
}  // namespace intcodes::detail::avx512
#ifdef __clang__
#pragma clang attribute pop
#pragma clang diagnostic pop
#else
#pragma GCC pop_options
#endif

#endif

#undef INTCODES_KERNEL
