// Launches each scenario of ranks.cpp on each transport.
#include <gtest/gtest.h>

#include <cstdio>
#include <fstream>
#include <random>
#include <string>

namespace {

// All traffic stays in shared memory or on the loopback interface.
struct transport {
  const char* name;
  const char* options;
};

#ifdef INTCODES_MPICH
constexpr const char* launcher = "-launcher fork -hosts 127.0.0.1 -iface lo";
// Its launcher spares the other ranks only by luck, and over TCP its MPI_Finalize can hang in any
// program. So the second transport is its network layer on shared memory.
constexpr const char* keep_alive = "";
constexpr transport transports[] = {{"SharedMemory", "-genv UCX_TLS self,sm"},
                                    {"Ucx", "-genv UCX_TLS self,sm -genv MPIR_CVAR_NOLOCAL 1"}};
#elif defined(INTCODES_OPEN_MPI_5)
// It takes the loopback interface only where there is no other: see .ci/run.
constexpr const char* launcher =
    "--allow-run-as-root --oversubscribe --mca pml ob1 --prtemca prte_if_include lo";
constexpr const char* keep_alive = "--with-ft ulfm";
constexpr transport transports[] = {{"SharedMemory", "--mca btl self,sm"},
                                    {"Tcp", "--mca btl self,tcp --mca btl_tcp_if_include lo"}};
#else
constexpr const char* launcher =
    "--allow-run-as-root --oversubscribe --mca pml ob1 --mca oob_tcp_if_include lo "
    "--mca plm isolated";
constexpr const char* keep_alive = "--enable-recovery";
constexpr transport transports[] = {{"SharedMemory", "--mca btl self,vader"},
                                    {"Tcp", "--mca btl self,tcp --mca btl_tcp_if_include lo"}};
#endif

void PrintTo(const transport& way, std::ostream* out) { *out << way.name; }

class MpiRanks : public testing::TestWithParam<transport> {
 protected:
  int launch(const std::string& scenario, const std::string& options = "") {
    const std::string line =
        std::string("ASAN_OPTIONS=detect_leaks=0 timeout -k 5 60 '" INTCODES_MPIRUN "' ") +
        launcher + ' ' + GetParam().options + ' ' + options + " -n 3 '" INTCODES_RANKS "' " +
        scenario + " 2>&1 </dev/null";
    FILE* pipe = popen(line.c_str(), "r");
    if (pipe == nullptr) return -1;
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output += static_cast<char>(c);
    return pclose(pipe);
  }

  [[nodiscard]] int count(const std::string& words) const {
    int found = 0;
    for (std::size_t at = 0; (at = output.find(words, at)) != std::string::npos; ++at) ++found;
    return found;
  }

  void expect_clean_end(const std::string& scenario) {
    EXPECT_EQ(launch(scenario), 0) << output;
    EXPECT_EQ(count("reached the end"), 3) << output;
    EXPECT_EQ(count("finalised"), 3) << output;
  }

  /// The launcher's exit status means nothing here.
  void expect_two_survivors(const std::string& scenario, const char* options = keep_alive) {
    if (*keep_alive == 0) GTEST_SKIP() << "this launcher does not reliably outlive a rank";
    launch(scenario, options);
    EXPECT_EQ(count("reached the end"), 2) << output;
    EXPECT_EQ(count("BROKEN") + count("finalised"), 0) << output;
  }

  std::string output;
};

TEST_P(MpiRanks, LeaveNothingInFlightForAProgramThatOwnsMpi) {
  expect_clean_end("program_owns_mpi");
}
TEST_P(MpiRanks, AreClosedByFinalize) { expect_clean_end("finalize_without_close"); }
TEST_P(MpiRanks, ServeTwoExecutorsInTurn) { expect_clean_end("executors_in_turn"); }
TEST_P(MpiRanks, MayFinalizeAfterClose) { expect_clean_end("finalize_what_the_executor_began"); }
TEST_P(MpiRanks, MayWorkBeforeAndAfterServing) { expect_clean_end("workers_go_on"); }
TEST_P(MpiRanks, GetTheInputOfEachTask) { expect_clean_end("inputs_of_any_length"); }

TEST_P(MpiRanks, KeepTheirBuffersWhenOneIsKilled) { expect_two_survivors("killed_in_flight"); }
TEST_P(MpiRanks, EndWhenOneIsKilledAndOneIsLate) { expect_two_survivors("killed_before_serving"); }
TEST_P(MpiRanks, EndWhenOneIsKilledInItsOwnCode) { expect_two_survivors("killed_after_serving"); }

TEST_P(MpiRanks, KeepInStepHoweverARoundEnds) { expect_clean_end("rounds_after_trouble"); }
TEST_P(MpiRanks, KeepInStepWhenRoundsAreSkipped) { expect_clean_end("rounds_that_are_skipped"); }
TEST_P(MpiRanks, KeepInStepWhenOneIsKilled) { expect_two_survivors("rounds_after_a_kill"); }

TEST_P(MpiRanks, LeaveWhenTheCoordinatorIsKilled) { expect_two_survivors("coordinator_killed"); }

TEST_P(MpiRanks, LeaveWhenTheCoordinatorOutlastsTheirPatience) {
  if (*keep_alive == 0) GTEST_SKIP() << "this launcher does not reliably outlive a rank";
  launch("coordinator_falls_silent", keep_alive);
  EXPECT_EQ(count("reached the end"), 3) << output;
}

#ifdef INTCODES_OPEN_MPI_5
TEST_P(MpiRanks, OutliveOneThoughTheyAreNotToldOfRecovery) {
  if (GetParam().name != std::string("SharedMemory"))
    GTEST_SKIP() << "with this option alone, a closed socket ends the job";
  for (const char* scenario :
       {"killed_after_serving", "rounds_after_a_kill", "coordinator_killed"}) {
    output.clear();
    expect_two_survivors(scenario, "--enable-recovery");
  }
}

TEST_P(MpiRanks, ReadTheRecoverySettingAsTheLauncherDoes) {
  launch("report_default_limits");
  EXPECT_EQ(count("waits for a silent rank"), 1) << output;
  launch("report_default_limits", keep_alive);
  EXPECT_EQ(count("gives up on a silent rank"), 1) << output;
}
#else
TEST_P(MpiRanks, ReadTheRecoverySettingAsTheLauncherDoes) {
  if (*keep_alive == 0 || GetParam().name != std::string("SharedMemory"))
    GTEST_SKIP() << "only Open MPI has the setting, and the transport does not matter";
  launch("report_default_limits", "--mca orte_enable_recovery no");
  EXPECT_EQ(count("waits for a silent rank"), 1) << output;
  EXPECT_EQ(count("finalised"), 3) << output;

  const std::string file = testing::TempDir() + "mca-" + std::to_string(std::random_device()());
  std::ofstream(file) << "orte_enable_recovery = yes\n";
  launch("report_default_limits", "--mca mca_base_param_files " + file);
  std::remove(file.c_str());
  EXPECT_EQ(count("gives up on a silent rank"), 1) << output;
}
#endif

INSTANTIATE_TEST_SUITE_P(, MpiRanks, testing::ValuesIn(transports),
                         testing::PrintToStringParamName());

}  // namespace
