// How an MPI rank tells a dead rank from a busy one.
//
// MPI does not say. A rank that is in the program's own code sends nothing, and neither does a dead
// one. Two other sources help: the launcher's settings, and the operating system.
#pragma once

#include <mpi.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <map>
#include <vector>

#if defined(__unix__) || defined(__APPLE__)
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#endif

namespace intcodes::detail {

/// Whether the launcher is known to let the other ranks go on when one is gone. Only Open MPI says.
/// Its setting may come from the command line, the environment, a file or another setting, so it is
/// read through MPI's tool interface. That takes some tenths of a second, the first time.
///
/// Version 5 tells its ranks of `--with-ft`, but not of `--enable-recovery`.
inline bool launcher_outlives_ranks() {
#ifdef OPEN_MPI
  static const bool recovers = [] {
    int level = 0;
    MPI_Query_thread(&level);  // the tool interface is asked for the level that MPI already has
    if (MPI_T_init_thread(level, &level) != MPI_SUCCESS) return false;
    std::uint64_t value = 0;  // wide enough for a bool or an int, whichever the setting is
    for (const char* name : {"orte_enable_recovery", "mpi_ft_enable"}) {  // of versions 4 and 5
      int index = 0;
      int count = 0;
      MPI_T_cvar_handle setting{};
      if (value == 0 && MPI_T_cvar_get_index(name, &index) == MPI_SUCCESS &&
          MPI_T_cvar_handle_alloc(index, nullptr, &setting, &count) == MPI_SUCCESS) {
        if (count == 1) MPI_T_cvar_read(setting, &value);
        MPI_T_cvar_handle_free(&setting);
      }
    }
    MPI_T_finalize();
    return value != 0;
  }();
  return recovers;
#else
  return false;
#endif
}

/// How long to wait for a rank that may be busy or dead.
///
/// A limit that the user gave always holds. A default holds only if the launcher outlives ranks.
/// Any other launcher ends the job when a rank dies, so there a silent rank is a busy one, and to
/// leave without it would get it killed.
struct mpi_time_limit {
  std::chrono::milliseconds time;
  bool is_default;

  [[nodiscard]] bool is_over(std::chrono::milliseconds waited) const {
    return waited >= time && (!is_default || launcher_outlives_ranks());
  }
};

/// The processes of the ranks on this machine. Those need no time limit, under any launcher: the
/// operating system says whether they are still there.
class local_ranks {
 public:
#if defined(__unix__) || defined(__APPLE__)
  /// Collective. It leaves out a rank in a container whose process numbers are not ours.
  void find(MPI_Comm group) {
    MPI_Comm machine = MPI_COMM_NULL;
    if (MPI_Comm_split_type(group, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine) != MPI_SUCCESS)
      return;
    int rank = 0;
    int count = 0;
    MPI_Comm_rank(group, &rank);
    MPI_Comm_size(machine, &count);
    struct stat numbering {};  // on Linux, the inode of this file names the set of process numbers
    const std::uint64_t ours = ::stat("/proc/self/ns/pid", &numbering) == 0 ? numbering.st_ino : 0;
    using identity = std::array<std::uint64_t, 3>;
    const identity own{static_cast<std::uint64_t>(rank), ours,
                       static_cast<std::uint64_t>(::getpid())};
    std::vector<identity> all(static_cast<std::size_t>(count));
    const bool told = MPI_Allgather(own.data(), 3, MPI_UINT64_T, all[0].data(), 3, MPI_UINT64_T,
                                    machine) == MPI_SUCCESS;
    MPI_Comm_free(&machine);
    for (const auto& [other, theirs, process] : all) {
      if (told && theirs == ours) processes_[static_cast<int>(other)] = static_cast<pid_t>(process);
    }
  }

  [[nodiscard]] bool contains(int rank) const { return processes_.contains(rank); }

  /// False for a rank on another machine.
  [[nodiscard]] bool has_ended(int rank) const {
    const auto found = processes_.find(rank);
    // Signal 0 is not sent: it only asks whether the process exists.
    return found != processes_.end() && ::kill(found->second, 0) != 0 && errno == ESRCH;
  }

 private:
  std::map<int, pid_t> processes_;  // by rank
#else
  void find(MPI_Comm /*group*/) {}
  [[nodiscard]] bool contains(int /*rank*/) const { return false; }
  [[nodiscard]] bool has_ended(int /*rank*/) const { return false; }
#endif
};

}  // namespace intcodes::detail
