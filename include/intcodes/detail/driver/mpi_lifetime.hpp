// Who starts MPI, and when it may end.
#pragma once

#include <mpi.h>

#include <atomic>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace intcodes::detail {

inline bool mpi_has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

/// The executors that are open, or that were closed without an answer from every rank.
inline std::atomic<int> unsettled_executors = 0;

/// Initialises MPI unless it runs. MPI cannot start twice, so it is then finalised only when the
/// program exits, and only if that cannot hang.
inline void need_mpi() {
  if (mpi_has_ended()) throw std::logic_error("MPI has been finalised, and cannot start again");
  int running = 0;
  MPI_Initialized(&running);
  if (running != 0) return;
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
  std::atexit([] {
    if (unsettled_executors == 0 && !mpi_has_ended()) MPI_Finalize();
  });
}

/// Whether the launcher is known to let the other ranks go on when one is gone. Only Open MPI says.
inline bool launcher_outlives_ranks() {
  const char* setting = std::getenv("OMPI_MCA_orte_enable_recovery");
  const std::string_view value = setting == nullptr ? "0" : setting;
  return value != "0" && value != "false";
}

/// Calls owner.close() at the start of MPI_Finalize, while MPI still works, if this lives so long.
template <class Owner>
class close_before_finalize {
 public:
  explicit close_before_finalize(Owner& owner) {
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, &on_delete, &key_, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, key_, &owner);
  }
  close_before_finalize(const close_before_finalize&) = delete;
  close_before_finalize& operator=(const close_before_finalize&) = delete;
  ~close_before_finalize() {
    if (mpi_has_ended()) return;
    MPI_Comm_delete_attr(MPI_COMM_SELF, key_);
    MPI_Comm_free_keyval(&key_);
  }

 private:
  static int on_delete(MPI_Comm /*self*/, int /*key*/, void* owner, void* /*extra*/) noexcept {
    static_cast<Owner*>(owner)->close();
    return MPI_SUCCESS;
  }

  int key_ = MPI_KEYVAL_INVALID;
};

}  // namespace intcodes::detail
