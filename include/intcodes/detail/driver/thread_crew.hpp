// Workers as threads of this process: the engine of thread_executor, and of the thread on which an
// MPI worker runs its job.
#pragma once

#include <memory>

#include <intcodes/detail/driver/crew.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Its destructor asks the jobs that still run to stop, and waits for them.
class thread_crew : public crew {
 public:
  /// Ends the round, so that the crew can serve another.
  virtual void finish() = 0;
  /// The destructor will not wait for the threads that have been started so far.
  virtual void detach() = 0;
};

INTCODES_ENTRY std::unique_ptr<thread_crew> make_thread_crew(std::size_t workers);

/// The default number of threads: one a core, and enough to outvote `faulty` liars.
INTCODES_ENTRY std::size_t usual_threads(std::size_t faulty);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(DRIVER)
#include <intcodes/detail/driver/thread_crew.ipp>
#endif
