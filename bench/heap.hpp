// The most memory that a piece of work holds at once, through operator new.
#pragma once

#include <functional>

namespace bench {

/// In MiB, beyond what was held before. The work must stay on the calling thread.
double peak_heap(const std::function<void()>& work);

}  // namespace bench
