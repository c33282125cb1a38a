// Checks that any code must pass, whatever its kind.
#pragma once

#include "support.hpp"

namespace test {

using any_code = ic::any_code<>;

/// Damage within the designed distance is undone, at the messages 0, K - 1 and random ones.
void check_corrects(const any_code& code, generator& random, int rounds);

/// A decoded batch holds what its words give one by one; and whatever is returned for a word has
/// exactly the errors that are reported.
void check_report(const any_code& code, const word& symbols, const positions& erased,
                  ic::decode_mode mode, const std::vector<Int>& messages,
                  const ic::batch_report& report);

/// A batch encodes as its words do, and passes check_report whatever the damage.
void check_batches(const any_code& code, generator& random, std::size_t count,
                   const positions& erased);

/// The plan rebuilds the lost symbols from its reads alone, singly and in a batch.
void check_plan(const any_code& code, const ic::repair_plan<u64>& plan, generator& random,
                std::size_t count = 35);

}  // namespace test
