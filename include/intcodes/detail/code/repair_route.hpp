// The proof that some symbols determine others, in a form that says how to compute them.
//
// Whoever answers "yes" to that question writes down, then and there, the way that it found. A
// repair plan follows the route, and asks nothing again: by then the budget may be spent, and the
// same question might get the answer "unknown".
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class codebook;

/// How a part of a code gets some of its symbols from others. Each way compares all that it reads.
enum class repair_way {
  constant,  ///< they are the same in every word
  residues,  ///< all are residues of one integer below the size: lift, and reduce
  decoder,   ///< the part's decoder finds its message
  book,      ///< look them up in a list of all the part's words
};

/// One part of a code at work, such as a group or a factor, or the whole code.
struct repair_leg {
  repair_way way;
  code_handle part;
  positions reads;                         ///< in the positions of the part
  positions writes;                        ///< likewise
  std::shared_ptr<const codebook> book{};  ///< for repair_way::book
  positions from = reads;                  ///< the reads, in the positions of the whole code
  positions to = writes;                   ///< the writes, likewise
  /// A symbol c of the part stands in the whole code as scale * c + shift, modulo its modulus.
  natural scale = 1;
  natural shift{};
  /// For repair_way::decoder. If it is set, it fills in the writes in place of the part's reader.
  tile_reader reader{};
};

/// No leg reads what another writes.
using repair_route = std::vector<repair_leg>;

/// Appends the route of a part of a code, whose position 0 is position `start` of the whole.
INTCODES_NOINLINE inline void append_shifted(repair_route& route, repair_route part,
                                             std::size_t start) {
  for (repair_leg& leg : part) {
    for (std::size_t& i : leg.from) i += start;
    for (std::size_t& i : leg.to) i += start;
    route.push_back(std::move(leg));
  }
}

INTCODES_END_COLD
}  // namespace intcodes::detail
