// Release 1.0.0 lets a program leave the vector kernels out. Never edit this file.
#define INTCODES_PORTABLE
#include <intcodes/arith/kernel_set.hpp>

static_assert(INTCODES_HAS_VECTORS == 0);

int main() { return intcodes::best_kernels() == intcodes::kernel_set::portable ? 0 : 1; }
