// Watches a rank through MPI's profiling interface, and aborts it if a buffer is freed, or MPI is
// finalised, while a request is open. It defines functions, so only one file may include it.
#pragma once

#include <mpi.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <new>

namespace audit {

struct open_request {
  std::atomic<const MPI_Request*> handle;
  std::atomic<const void*> buffer;
};

inline std::array<open_request, 256> requests;
inline std::atomic<int> longest_message;

inline void require(bool holds, const char* what) {
  if (holds) return;
  std::printf("BROKEN: %s\n", what);
  std::fflush(stdout);
  std::abort();
}

inline int opened(int error, const void* buffer, int count, const MPI_Request* handle) {
  if (count > longest_message) longest_message = count;
  for (open_request& slot : requests) {
    if (error != MPI_SUCCESS) return error;
    if (slot.handle != nullptr) continue;
    slot.handle = handle;
    slot.buffer = buffer;
    return error;
  }
  require(false, "too many requests are open");
  return error;
}

inline void require_none_open() {
  for (const open_request& slot : requests) require(slot.handle == nullptr, "a request is open");
}

[[gnu::noinline]] inline void release(void* block) {
  for (const open_request& slot : requests)
    require(block == nullptr || slot.buffer != block, "a buffer is freed in flight");
  std::free(block);
}

}  // namespace audit

// NOLINTBEGIN(misc-definitions-in-headers): replacements cannot be inline.
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* block = std::malloc(size + 1)) return block;
  throw std::bad_alloc();
}
void operator delete(void* block) noexcept { audit::release(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { audit::release(block); }

int MPI_Isend(const void* buffer, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* handle) {
  return audit::opened(PMPI_Isend(buffer, count, type, to, tag, comm, handle), buffer, count,
                       handle);
}

int MPI_Issend(const void* buffer, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
               MPI_Request* handle) {
  return audit::opened(PMPI_Issend(buffer, count, type, to, tag, comm, handle), buffer, count,
                       handle);
}

int MPI_Irecv(void* buffer, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request* handle) {
  return audit::opened(PMPI_Irecv(buffer, count, type, from, tag, comm, handle), buffer, count,
                       handle);
}

int MPI_Test(MPI_Request* handle, int* done, MPI_Status* status) {
  const int error = PMPI_Test(handle, done, status);
  for (audit::open_request& slot : audit::requests) {
    if (slot.handle != handle || *handle != MPI_REQUEST_NULL) continue;
    slot.buffer = nullptr;
    slot.handle = nullptr;
  }
  return error;
}

int MPI_Finalize() {
  const int error = PMPI_Finalize();  // which closes an executor that is still open
  audit::require_none_open();
  std::printf("finalised\n");
  std::fflush(stdout);
  return error;
}
// NOLINTEND(misc-definitions-in-headers)
