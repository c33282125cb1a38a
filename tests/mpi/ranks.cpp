// The program that the MPI tests launch on three ranks: `ranks SCENARIO`. Each rank says so
// when it gets to the end. Most scenarios play the driver themselves, to control the timing.
#include <csignal>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include <intcodes/compute/compute.hpp>
#include <intcodes/compute/mpi_executor.hpp>

#include "../compute/troubled_rounds.hpp"
#include "audit.hpp"

namespace {

namespace ic = intcodes;
using namespace std::chrono_literals;
using audit::require;

constexpr std::size_t million = 1'000'000;

std::vector<std::uint64_t> residues(std::uint64_t prime, std::size_t count) {
  std::vector<std::uint64_t> all(count);
  for (std::size_t k = 0; k < count; ++k) all[k] = k * 7919 % prime;
  return all;
}

ic::reply next_reply(ic::mpi_executor& run) {
  auto got = run.wait(60s);
  require(got.has_value(), "no reply came");
  return std::move(*got);
}

/// Worker 0 gives the answer. Worker 1 starts late, so its reply is under way at the end.
void compute(ic::mpi_executor& run, std::size_t count, std::uint64_t prime = 1'000'003) {
  if (!run.is_coordinator())
    return run.serve([count](std::uint64_t p) { return residues(p, count); });
  run.start({});
  run.submit(0, prime);
  const ic::reply got = next_reply(run);
  require(got.worker == 0 && got.residues == residues(prime, count), "the reply is wrong");
  run.submit(1, 101);
  std::this_thread::sleep_for(100ms);
  run.finish();
}

/// Each worker sends back its input, with its number and its prime.
void inputs_of_any_length() {
  ic::mpi_executor run;
  const auto echo = [](const ic::task& task, ic::view<std::uint64_t> input) {
    std::vector<std::uint64_t> all(input.begin(), input.end());
    all.insert(all.end(), {task.worker, task.prime});
    return all;
  };
  constexpr std::size_t part = 1 << 18;  // the words of one message
  for (int round = 0; round < 2 && !run.is_coordinator(); ++round) run.serve(echo);
  if (run.is_coordinator()) {
    run.start({});
    run.submit(0, 101, residues(101, part + 1));  // its round ends while it is on its way
    run.start({});
    std::size_t worker = 0;
    for (const std::size_t count : std::vector<std::size_t>{1, part, 0, 2 * part + 1, 0, 5}) {
      std::vector<std::uint64_t> input = residues(1'000'003, count);
      count == 0 ? run.submit(worker, 103) : run.submit(worker, 103, input);
      input.insert(input.end(), {worker, 103});
      require(next_reply(run).residues == input, "the input was changed");
      worker = 1 - worker;
    }
    run.submit(1, 107, residues(107, part));
    run.finish();
  }
  require(run.close(), "a rank is missing");
  audit::require_none_open();
}

void init() {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
}

int world_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

template <class Action>
void require_refusal(const Action& action) {
  try {
    action();
  } catch (const std::logic_error&) {
    return;
  }
  require(false, "a misuse was accepted");
}

void program_owns_mpi() {
  init();
  {
    ic::mpi_executor first;
    compute(first, million);
    MPI_Barrier(MPI_COMM_WORLD);  // serve returns though its reply has not been taken
  }
  audit::require_none_open();
  ic::mpi_executor second;
  compute(second, million);
  require(second.close(), "a rank is missing");
  audit::require_none_open();
  MPI_Finalize();
  require(audit::longest_message < 100'000, "a count grows with the reply");
}

void finalize_without_close() {
  init();
  ic::mpi_executor run;
  compute(run, million);
  MPI_Finalize();
  require(run.close(), "a rank is missing");
  require_refusal([] { const ic::mpi_executor late; });
}

void executors_in_turn() {
  for (int turn = 0; turn < 2; ++turn) {
    ic::mpi_executor run;
    compute(run, 8000);
    compute(run, 0, 10007);  // the late reply of the first round is no part of this one
  }
}

void finalize_what_the_executor_began() {
  ic::mpi_executor run;
  const std::string cause(9000, 'x');
  const auto job = [cause](std::uint64_t) -> std::uint64_t { throw std::runtime_error(cause); };
  if (run.is_coordinator()) {
    require_refusal([&] { run.serve(job); });
    run.start({});
    run.submit(0, 101);
    require(next_reply(run).cause == cause, "the cause is wrong");
    run.submit(1, 103);
    require(next_reply(run).cause == "its rank has stopped serving", "the refusal is wrong");
    run.finish();
  } else if (world_rank() == 1) {
    run.serve(job);
  }
  if (run.close()) MPI_Finalize();
  require_refusal([&] { run.start({}); });
}

/// Both are silent for longer than a rank in serve may be: one after it, and one before.
void workers_go_on() {
  ic::mpi_executor run;
  if (world_rank() == 2) std::this_thread::sleep_for(4s);
  compute(run, million);
  if (world_rank() == 1) std::this_thread::sleep_for(4s);
  require(run.close(), "a rank is missing");
}

/// Rank 2 dies with a piece of its reply in flight. Rank 1 is still at its own work at the end.
void killed_in_flight() {
  init();
  {
    ic::mpi_executor run;
    if (world_rank() == 2) {
      run.serve([](std::uint64_t p) {
        std::thread([] {
          std::this_thread::sleep_for(50ms);
          std::raise(SIGKILL);
        }).detach();
        return residues(p, million / 10);
      });
      std::this_thread::sleep_for(60s);
    }
    compute(run, 1);
    if (world_rank() == 1) std::this_thread::sleep_for(600ms);
    require(!run.close(200ms), "a dead rank answered");
  }
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);  // a probe may report the death
  for (int found = 0, k = 0; k < 100; ++k)  // MPI goes on, and may touch what it was given
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, MPI_STATUS_IGNORE);
}

/// Rank 2 dies before it serves, and rank 1 comes to serve only after the coordinator has left.
void killed_before_serving() {
  ic::mpi_executor run;
  if (world_rank() == 2) std::raise(SIGKILL);
  if (run.is_coordinator()) {
    run.start({});
    for (std::size_t worker = 0; worker < 2; ++worker) run.submit(worker, 101);
    const auto got = run.wait(50ms);  // some MPIs report the death
    require(!got || (got->worker == 1 && got->outcome == ic::reply::status::failed),
            "a reply came from nowhere");
    run.finish();
  } else {
    std::this_thread::sleep_for(600ms);
    run.serve([](std::uint64_t p) { return p - 1; });
  }
  require(!run.close(50ms), "a dead rank answered");
}

/// Rank 2 dies in its own code, and close() is given no time limit.
void killed_after_serving() {
  ic::mpi_executor run;
  compute(run, 1);
  if (world_rank() == 2) {
    std::this_thread::sleep_for(200ms);
    std::raise(SIGKILL);
  }
  require(!run.close(), "a dead rank answered");
}

/// Every round has a value of its own, so a worker that is in the wrong round shows.
void rounds_after_trouble() {
  ic::mpi_executor run;
  std::uint64_t value = 0;
  for (const bool handler_finishes : {false, true}) {
    for (const test::trouble kind : test::troubles) {
      value += 2;
      if (run.is_coordinator()) {
        const test::ending end = test::compute_with(kind, run, value);
        require(end == test::ending_of(kind), "a round ended in the wrong way");
        if (handler_finishes && end == test::ending::threw) run.finish();
        require(test::compute_with(test::trouble::none, run, value + 1) == test::ending::right,
                "the round after it is wrong");
      } else {
        run.serve(test::job_for(kind, value));
        run.serve(test::job_for(test::trouble::none, value + 1));
      }
    }
  }
  require(run.close(), "a rank is missing");
}

struct job_that_cannot_be_copied {
  job_that_cannot_be_copied() = default;
  job_that_cannot_be_copied(const job_that_cannot_be_copied& /*other*/) { throw std::bad_alloc(); }
  std::uint64_t operator()(std::uint64_t /*prime*/) const { return 1; }
};

/// Round 1 is skipped, the serve of round 2 throws, and rank 0 never finishes round 3.
void rounds_that_are_skipped() {
  ic::mpi_executor run;
  if (run.is_coordinator()) {
    run.finish();
    run.start({});
    run.submit(0, 101);
    require(next_reply(run).outcome == ic::reply::status::failed, "another round's job answered");
    run.start({});
    run.submit(0, 101);
    run.submit(1, 103);
    require(test::compute_with(test::trouble::none, run, 4) == test::ending::right, "wrong value");
    return;
  }
  run.serve(test::job_for(test::trouble::none, 1));
  try {
    run.serve(job_that_cannot_be_copied());
    require(false, "the job was never copied");
  } catch (const std::bad_alloc&) {
    for (std::uint64_t value = 3; value <= 4; ++value)
      run.serve(test::job_for(test::trouble::none, value));
  }
}

/// Rank 2 dies in a round that is stopped. Rank 1 serves the later rounds alone.
void rounds_after_a_kill() {
  ic::mpi_executor run;
  if (world_rank() == 2) {
    run.serve([](std::uint64_t p) { return p + static_cast<std::uint64_t>(std::raise(SIGKILL)); });
    std::raise(SIGKILL);
  }
  std::uint64_t value = 0;
  using test::trouble;
  for (const trouble kind :
       {trouble::stopped, trouble::none, trouble::bad_options, trouble::none}) {
    if (run.is_coordinator()) {
      require(test::compute_with(kind, run, ++value) == test::ending_of(kind), "a round is wrong");
      std::this_thread::sleep_for(100ms);  // so that MPI learns of the death, where it can
    } else {
      run.serve(test::job_for(kind, ++value));
    }
  }
  require(!run.close(100ms), "a dead rank answered");
}

/// Rank 0 dies while rank 1 runs a job that never ends, and rank 2 waits in close.
void coordinator_killed() {
  ic::mpi_executor run;
  if (run.is_coordinator()) {
    run.start({});
    run.submit(0, 101);
    require(!run.wait(200ms), "a reply came from nowhere");
    std::raise(SIGKILL);
  }
  for (int round = 0; world_rank() == 1 && round < 2; ++round) {
    run.serve([](std::uint64_t p) {
      std::this_thread::sleep_for(1h);
      return p;
    });
  }
  require(!run.close(), "a dead rank answered");
}

/// Idle workers stay for as long as rank 0 answers, and leave once it does not.
void coordinator_falls_silent() {
  require_refusal([] { const ic::mpi_executor impatient(MPI_COMM_WORLD, 0ms); });
  ic::mpi_executor run(MPI_COMM_WORLD, 700ms);
  // A rank may end while others are in the barrier, which may then report that.
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  if (run.is_coordinator()) {
    run.start({});
    require(!run.wait(1200ms), "a worker left a coordinator that answers");
    MPI_Barrier(MPI_COMM_WORLD);
    for (int worker = 0; worker < 2; ++worker)
      require(next_reply(run).outcome == ic::reply::status::failed, "a worker left unnoticed");
  } else {
    run.serve([](std::uint64_t p) { return p - 1; });
    MPI_Barrier(MPI_COMM_WORLD);
    std::this_thread::sleep_for(1s);  // a rank that ends may take its unread messages with it
  }
  require(!run.close(), "a rank that left answered");
}

/// Says whether the default limits on a silent rank hold under this launcher.
void report_default_limits() {
  const ic::mpi_executor run;
  if (!run.is_coordinator()) return;
  const bool holds = ic::detail::mpi_coordinator::default_closing_limit.is_over(1h);
  require(holds == ic::detail::mpi_worker::default_patience.is_over(1h), "the limits differ");
  std::printf(holds ? "gives up on a silent rank\n" : "waits for a silent rank\n");
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> scenarios{
      {"program_owns_mpi", program_owns_mpi},
      {"finalize_without_close", finalize_without_close},
      {"executors_in_turn", executors_in_turn},
      {"finalize_what_the_executor_began", finalize_what_the_executor_began},
      {"inputs_of_any_length", inputs_of_any_length},
      {"workers_go_on", workers_go_on},
      {"killed_in_flight", killed_in_flight},
      {"killed_before_serving", killed_before_serving},
      {"killed_after_serving", killed_after_serving},
      {"rounds_after_trouble", rounds_after_trouble},
      {"rounds_that_are_skipped", rounds_that_are_skipped},
      {"rounds_after_a_kill", rounds_after_a_kill},
      {"coordinator_killed", coordinator_killed},
      {"coordinator_falls_silent", coordinator_falls_silent},
      {"report_default_limits", report_default_limits}};
  scenarios.at(argc == 2 ? argv[1] : "")();
  std::printf("reached the end\n");
  std::fflush(stdout);
}
