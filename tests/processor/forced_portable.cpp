// Forced portable kernels run no vector instruction. This program claims that the processor has
// every extension, and .ci/run runs it on an emulated one that has no AVX.
#include <cstdint>
#include <vector>

// NOLINTNEXTLINE(bugprone-reserved-identifier)
#define __builtin_cpu_supports(extension) (sizeof(extension) != 0)
#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/core/residue_map.hpp>

int main() {
  namespace ic = intcodes;
  using boost::multiprecision::cpp_int;
  ic::use_kernels(ic::kernel_set::portable);
  // These counts take the unrolled code, one table, and a tree with transforms.
  for (const std::size_t count : {6U, 40U, 1500U}) {
    const ic::residue_map<> map(ic::choose_moduli(60, cpp_int(cpp_int(1) << (60 * count - 30))));
    const std::vector<cpp_int> numbers(count < 100 ? 300 : 1, (cpp_int(1) << 58 * count) / 7);
    std::vector<std::uint64_t> residues(numbers.size() * count);
    std::vector<cpp_int> back(numbers.size());
    map.reduce_batch(numbers, residues);
    map.lift_batch(residues, back);
    if (back != numbers || map.lift(map.reduce(numbers[0])) != numbers[0]) return 1;
  }
}
