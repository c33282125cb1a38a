// Where the workers of an example run, on threads or on MPI ranks, and the faults that they act
// out.
#pragma once

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <intcodes/compute/thread_executor.hpp>
#ifdef EXAMPLES_WITH_MPI
#include <intcodes/mpi.hpp>
#endif

namespace examples {

/// Whether this process is one of several ranks, under Open MPI's launcher or MPICH's.
inline bool under_mpirun() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr) size = std::getenv("PMI_SIZE");
  return size != nullptr && std::string(size) != "1";
}

enum class conduct { honest, lies, fails, stalls };

/// A job calls this first. A thread fails by throwing, and a rank by being killed.
inline void fail_or_stall(conduct role) {
  if (role == conduct::fails) {
    if (under_mpirun()) std::raise(SIGKILL);
    throw std::runtime_error("it was told to fail");
  }
  if (role == conduct::stalls) std::this_thread::sleep_for(std::chrono::hours(1));
}

/// Threads that are not waited for at the end, since some may stall. Their job must own its data.
struct abandoned_threads : intcodes::thread_executor {
  using thread_executor::thread_executor;
  ~abandoned_threads() { detach(); }
};

#ifdef EXAMPLES_WITH_MPI
/// Runs body(executor) on this rank, and returns the exit status. Only rank 0 reports what it
/// throws: a worker that cannot read its input just counts as failed.
template <class Body>
int on_ranks(const std::string& program, const Body& body) {
  intcodes::mpi_executor ranks;
  try {
    return body(ranks);
  } catch (const std::exception& error) {
    if (!ranks.is_coordinator()) return 0;
    std::cerr << program << ": " << error.what() << '\n';
    return 2;
  }
}
#endif

/// Such as "worker 0", "workers 1 2" or "none", so that no number reads as a count.
inline std::string listed(const std::vector<std::size_t>& workers) {
  if (workers.empty()) return "none";
  std::string text = workers.size() == 1 ? "worker" : "workers";
  for (const std::size_t w : workers) text.append(" ").append(std::to_string(w));
  return text;
}

/// Such as "1 residue" or "2 residues".
inline std::string counted(std::size_t count, const char* one, const char* many) {
  return std::to_string(count).append(" ").append(count == 1 ? one : many);
}

}  // namespace examples
