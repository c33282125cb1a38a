// Products and divisions that another library lends to the engine.
//
// The engine needs only Boost. But GMP's assembly is about twice as fast as our portable code, so a
// program that includes <intcodes/gmp.hpp> lends it. That happens at run time, through a pointer:
// the engine's code is the same in every file of the program, and may have been compiled without
// GMP. The results are the same either way. The vector kernels are faster still, and do not borrow.
#pragma once

#include <atomic>

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/kernels/processor.hpp>
#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

/// Both need a.size() >= b.size() >= 1, and results that overlap nothing.
struct lent_arithmetic {
  /// Writes a.size() + b.size() limbs.
  void (*multiply)(limb* product, limbs a, limbs b);
  /// Writes a.size() - b.size() + 1 limbs and b.size() limbs. The top limb of b must not be 0.
  void (*divide)(limb* quotient, limb* remainder, limbs a, limbs b);
};

/// Below this many limbs in the shorter operand, the call costs about what it saves.
inline constexpr std::size_t min_lent_limbs = 4;
/// GMP keeps its temporaries on the stack: up to 60 bytes for each limb of the longer operand, so
/// 23 KiB at this length. Longer operands are cut up first.
inline constexpr std::size_t max_lent_limbs = 384;

/// What is on loan, or null. It is an entry point so that a compiled engine and its user see the
/// same pointer, even across shared libraries.
INTCODES_ENTRY std::atomic<const lent_arithmetic*>& current_loan() noexcept;

/// The arithmetic to borrow for operands of these lengths, or null.
inline const lent_arithmetic* lender_for(std::size_t longer, std::size_t shorter) {
  if (shorter < min_lent_limbs || longer > max_lent_limbs ||
      kernels_in_use() != kernel_set::portable)
    return nullptr;
  return current_loan().load(std::memory_order_acquire);
}

/// Lends for as long as it lives. So a plug-in that is unloaded leaves no pointer into itself.
class arithmetic_loan {
 public:
  explicit arithmetic_loan(lent_arithmetic lent) noexcept : lent_(lent) {
    const lent_arithmetic* none = nullptr;
    current_loan().compare_exchange_strong(none, &lent_);
  }
  arithmetic_loan(const arithmetic_loan&) = delete;
  arithmetic_loan& operator=(const arithmetic_loan&) = delete;
  ~arithmetic_loan() {
    const lent_arithmetic* own = &lent_;
    current_loan().compare_exchange_strong(own, nullptr);
  }

 private:
  lent_arithmetic lent_;
};

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
namespace intcodes::detail {

INTCODES_ENTRY std::atomic<const lent_arithmetic*>& current_loan() noexcept {
  static std::atomic<const lent_arithmetic*> loan{nullptr};
  return loan;
}

}  // namespace intcodes::detail
#endif
