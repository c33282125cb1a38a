// The most memory that a piece of work holds at once.
#pragma once

#include <functional>

namespace bench {

/// Through operator new, in MiB, beyond what was held before. The work must stay on the calling
/// thread.
double peak_heap(const std::function<void()>& work);

/// In MB of resident pages, beyond those before, so it counts what a C library allocates too. The
/// work is done in a child process.
double peak_resident(const std::function<void()>& work);

}  // namespace bench
