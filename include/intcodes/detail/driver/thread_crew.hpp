// The engine of thread_executor.
#pragma once

#include <memory>

#include <intcodes/detail/driver/crew.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

class thread_crew : public crew {
 public:
  virtual void detach() = 0;
};

INTCODES_ENTRY std::unique_ptr<thread_crew> make_thread_crew(std::size_t workers);

/// One a core, and enough to outvote the liars.
INTCODES_ENTRY std::size_t usual_threads(std::size_t faulty);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/driver/thread_crew.ipp>
#endif
