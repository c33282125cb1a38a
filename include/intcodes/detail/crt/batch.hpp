// Reducing and lifting a whole batch: the caller's arrays are cut into tiles of 32, which are
// shared among at most `limit` threads.
#pragma once

#include <stdexcept>

#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/crt/batch_io.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/threads.hpp>

namespace intcodes::detail {

[[noreturn]] INTCODES_COLD inline void reject_beyond(const bigint& x, const natural& bound) {
  reject({"message = ", x.negative() ? "-" : "", x.abs(), " is beyond the bound ", bound});
}

/// Writes the residues of each number, of any sign and length. If there is a `bound`, a number
/// whose absolute value exceeds it is refused.
INTCODES_ENTRY void reduce_batch(const basis& map, const number_source& xs, const natural* bound,
                                 const symbol_sink& out, threads limit);

/// Lifts into [0, lcm) or, if `centred`, into (-lcm / 2, lcm / 2].
INTCODES_ENTRY void lift_batch(const basis& map, const symbol_source& in, const number_sink& xs,
                               bool centred, threads limit);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/crt/batch.ipp>
#endif
