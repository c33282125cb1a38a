// From the residues of an integer on one basis to its residues on another. In general that is a
// lift and a reduction. Full tiles on suitable moduli take the shorter way of base_extension.hpp.
#pragma once

#include <memory>

#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/crt/batch_io.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/threads.hpp>

namespace intcodes::detail {

class base_extension;

/// The integer is the one in [0, lcm) or, if `centred`, in (-lcm / 2, lcm / 2]. Residues that
/// contradict each other throw std::domain_error. It borrows both bases.
class conversion {
 public:
  /// Tables cost O(n m) to build, and make full tiles about twice as fast.
  INTCODES_ENTRY conversion(const basis& from, const basis& to, bool with_tables);

  INTCODES_ENTRY void convert(const limb* word, limb* out, bool centred) const;
  /// The tile starts at word `first` of its batch, which an error message names.
  INTCODES_ENTRY void convert_tile(const_rows words, rows out, std::size_t count, bool centred,
                                   std::size_t first = 0) const;
  INTCODES_ENTRY void convert_batch(const symbol_source& in, const symbol_sink& out,
                                    std::size_t total, bool centred, threads limit) const;

 private:
  const basis* from_;
  const basis* to_;
  std::shared_ptr<const base_extension>
      direct_;  // null without tables, or if the moduli do not suit
};

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/crt/conversion.ipp>
#endif
