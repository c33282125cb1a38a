// The driver finds an exact result from its residues modulo primes, of which some may be wrong.
// These are its three entry points, one for each way in which the residues can come:
//   drive               it hands out primes to workers itself     (behind `compute`)
//   accumulator_engine  the user adds replies one by one          (behind `accumulator`)
//   reconstruct_list    the user has them all                     (behind `reconstruct`)
// All three give the replies to the class `evidence`, which says what they show.
#pragma once

#include <memory>
#include <vector>

#include <intcodes/detail/driver/crew.hpp>
#include <intcodes/detail/driver/target.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/answer.hpp>
#include <intcodes/types/compute_options.hpp>

namespace intcodes::detail {

/// An answer that is not yet in the user's integer type, or a failure.
using conclusion = result<answer<candidate>>;

/// Is shown the open entries now and then. After a failure it is shown them once more, and only
/// then, as the second argument says, the settled ones too.
using entry_watcher = function_ref<void(partial_answer<candidate>&, bool)>;

/// Starts the job on the workers. The owner of `workers` ends their round, however this returns.
INTCODES_ENTRY conclusion drive(const target& goal, const worker_job& job,
                                const compute_options& options, crew& workers,
                                const entry_watcher* watcher = nullptr);

/// `residues` has a row for each prime. Prime i counts as the reply of worker i. Needs a goal that
/// fixes the entries.
INTCODES_ENTRY conclusion reconstruct_list(const target& goal, limbs primes, limbs residues,
                                           const compute_options& options);

class journaled_evidence;

/// Its members have the contracts of `accumulator`. The state is behind a pointer, so that a
/// program that links the compiled engine does not compile the rest of the driver.
class accumulator_engine {
 public:
  INTCODES_ENTRY accumulator_engine(const target& goal, const compute_options& options);
  INTCODES_ENTRY accumulator_engine(const accumulator_engine& other);
  INTCODES_ENTRY accumulator_engine(accumulator_engine&& other) noexcept;
  INTCODES_ENTRY accumulator_engine& operator=(accumulator_engine other) noexcept;
  INTCODES_ENTRY ~accumulator_engine();

  INTCODES_ENTRY void add(std::size_t worker, limb prime, std::vector<limb> words);
  [[nodiscard]] INTCODES_ENTRY bool has(limb prime) const;
  INTCODES_ENTRY conclusion try_finish();
  INTCODES_ENTRY partial_answer<candidate> so_far();

 private:
  std::unique_ptr<journaled_evidence> replies_;
};

}  // namespace intcodes::detail

#if INTCODES_DEFINES(DRIVER)
#include <intcodes/detail/driver/driver.ipp>
#endif
