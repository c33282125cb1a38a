// Chooses the next prime for a worker of a computation.
//
// New primes come first, from a prime_source. Only when those have run out, as small primes or a
// user's list can, is a prime tried again that brought no residue: its worker rejected it, failed,
// or sent something malformed. Within one run, no worker is given the same prime twice.
//
// What an earlier run rejected is put off in the same way, and not ruled out. That run may have had
// other options or another version of the job, so its rejections must not keep this one from
// ending. They are dealt only if the source gives them too, so every prime has the size and form
// asked for.
#pragma once

#include <algorithm>
#include <cassert>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/crt/prime_source.hpp>
#include <intcodes/detail/limbs/function_ref.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class prime_dealer {
 public:
  /// Without `second_tries`, only primes that no worker has seen are dealt.
  prime_dealer(prime_source source, std::size_t workers, bool second_tries)
      : source_(std::move(source)), hands_(workers), second_tries_(second_tries) {}

  /// Notes a prime that an earlier run rejected. Call it before the first `deal`.
  void put_off(limb prime) { rejected_earlier_.insert(prime); }

  /// A prime for the worker, or 0 if none is left for it now. A new prime is passed over if it
  /// `is_answered`, which it can be from an earlier run.
  limb deal(std::size_t worker, function_ref<bool(limb)> is_answered) {
    hand& own = hands_[worker];
    while (const limb prime = source_.next()) {
      if (is_answered(prime)) continue;
      if (!rejected_earlier_.contains(prime)) {
        own.held = {prime};
        return prime;
      }
      if (second_tries_) spares_.push_back({prime});
    }
    // What a worker has passed over stays useless to it, so it looks at each spare once.
    while (own.next_spare < spares_.size()) {
      card& spare = spares_[own.next_spare++];
      if (spare.prime == 0 || std::count(spare.tried_by.begin(), spare.tried_by.end(), worker) != 0)
        continue;
      own.held = std::exchange(spare, {});
      return own.held.prime;
    }
    return 0;
  }

  /// The last prime that was dealt to the worker brought no residue. Needs there to be one.
  void take_back(std::size_t worker) {
    card returned = std::exchange(hands_[worker].held, {});
    assert(returned.prime != 0);
    if (!second_tries_) return;
    returned.tried_by.push_back(worker);
    spares_.push_back(std::move(returned));
  }

  /// What the primes are, for a message.
  [[nodiscard]] std::string description() const { return source_.description(); }

 private:
  /// A prime, and the workers that have had it in vain.
  struct card {
    limb prime = 0;
    std::vector<std::size_t> tried_by{};
  };

  struct hand {
    card held;
    std::size_t next_spare = 0;  // the first of spares_ that this worker has not looked at
  };

  prime_source source_;
  std::vector<hand> hands_;  // one for each worker
  bool second_tries_;
  std::set<limb> rejected_earlier_;
  std::vector<card> spares_;  // in the order in which they came back; emptied when dealt again
};

INTCODES_END_COLD
}  // namespace intcodes::detail
