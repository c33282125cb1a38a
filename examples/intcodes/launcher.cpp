#include "launcher.hpp"

#include <fcntl.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/wait.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstring>
#include <fstream>
#include <thread>

namespace examples {
namespace {

// The program sends a prime with two open files to start the command, and 0 to end it. The launcher
// answers the first with a status, if the command ends in time, and the second with `all_ended`.
constexpr int all_ended = INT_MIN;

struct request {
  std::uint64_t prime = 0;
  std::array<int, 2> files{-1, -1};

  void send_to(int socket) {
    envelope sent(prime);
    cmsghdr* header = CMSG_FIRSTHDR(&sent.message);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof files);
    std::memcpy(CMSG_DATA(header), files.data(), sizeof files);
    sendmsg(socket, &sent.message, MSG_NOSIGNAL);  // a failure shows when the answer is read
  }

  bool receive_from(int socket) {
    envelope got(prime);
    if (recvmsg(socket, &got.message, MSG_WAITALL) != sizeof prime) return false;
    const cmsghdr* header = CMSG_FIRSTHDR(&got.message);
    if (header != nullptr) std::memcpy(files.data(), CMSG_DATA(header), sizeof files);
    return true;
  }

 private:
  struct envelope {
    explicit envelope(std::uint64_t& word) : data{&word, sizeof word} {
      message.msg_iov = &data;
      message.msg_iovlen = 1;
      message.msg_control = control;
      message.msg_controllen = sizeof control;
    }
    iovec data;
    alignas(cmsghdr) char control[CMSG_SPACE(sizeof files)]{};
    msghdr message{};
  };
};

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

sigset_t ending_set() {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : ending_signals) sigaddset(&set, signal);
  return set;
}

// ---- In a launcher's own process. Its socket is its standard input. ----

void answer(int value) { send(STDIN_FILENO, &value, sizeof value, MSG_NOSIGNAL); }

/// Returns the number of the new process, which leads a group of its own, or minus errno.
pid_t start_command(std::vector<std::string> command, const request& asked) {
  std::vector<char*> arguments;
  for (std::string& argument : command) {
    for (std::size_t at = 0; (at = argument.find("{p}", at)) != std::string::npos;)
      argument.replace(at, 3, std::to_string(asked.prime));
    arguments.push_back(argument.data());
  }
  arguments.push_back(nullptr);

  int report[2];  // exec closes it, or else it carries errno
  if (pipe(report) != 0) return -errno;
  for (const int file : {report[0], report[1], asked.files[0], asked.files[1]})
    fcntl(file, F_SETFD, FD_CLOEXEC);
  const pid_t child = fork();
  int error = child < 0 ? errno : 0;
  if (child == 0) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // in case the launcher is killed too
#endif
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    if (dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
        dup2(asked.files[0], STDOUT_FILENO) >= 0 && dup2(asked.files[1], STDERR_FILENO) >= 0)
      execvp(arguments[0], arguments.data());
    error = errno;
    _exit(write(report[1], &error, sizeof error) < 0 ? 126 : 127);
  }
  close(report[1]);
  if (read(report[0], &error, sizeof error) > 0) waitpid(child, nullptr, 0);
  close(report[0]);
  return error == 0 ? child : -error;
}

/// Reports the command's status when it ends, but returns as soon as the socket has news. The
/// command is not reaped, so that the number of its group cannot go to another.
void watch(pid_t command) {
  sigset_t all_but_children = ending_set();
  for (;;) {
    siginfo_t ended{};
    waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid == command)
      return answer(ended.si_code == CLD_EXITED ? ended.si_status << 8 : ended.si_status);
    if (ended.si_pid != 0) {
      waitpid(ended.si_pid, nullptr, 0);
      continue;
    }
    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(STDIN_FILENO, &readable);
    if (pselect(1, &readable, nullptr, nullptr, nullptr, &all_but_children) > 0) return;
  }
}

/// On Linux, a descendant that has left the group becomes the launcher's child once its own parent
/// has ended, and is found that way.
void end_descendants(pid_t group) {
  using namespace std::chrono_literals;
  const auto began = std::chrono::steady_clock::now();
  bool group_lives = true;
  for (int signal = SIGTERM;;) {
    group_lives = group_lives && kill(-group, signal) == 0;
    std::ifstream children("/proc/self/task/" + std::to_string(getpid()) + "/children");
    for (pid_t child = 0; children >> child;) {
      if (getpgid(child) != group) kill(child, signal);
    }
    pid_t reaped = 0;
    while ((reaped = waitpid(-1, nullptr, WNOHANG)) > 0) {
    }
    group_lives = group_lives && kill(-group, 0) == 0;
    const auto waited = std::chrono::steady_clock::now() - began;
    if ((reaped < 0 && !group_lives) || waited > 5s) return;  // some cannot be killed
    signal = waited > 500ms ? SIGKILL : 0;
    std::this_thread::sleep_for(2ms);
  }
}

[[noreturn]] void serve(const std::vector<std::string>& command) noexcept {
  setsid();  // what is sent to the program's group must not end this process before its time
#ifdef __linux__
  prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
  sigset_t blocked = ending_set();
  sigaddset(&blocked, SIGCHLD);
  sigprocmask(SIG_SETMASK, &blocked, nullptr);
  struct sigaction wake {};
  wake.sa_handler = [](int) {};
  sigaction(SIGCHLD, &wake, nullptr);

  for (request asked; asked.receive_from(STDIN_FILENO);) {
    const pid_t started = start_command(command, asked);
    for (const int file : asked.files) close(file);
    if (started < 0) answer(started);
    if (started > 0) watch(started);
    request().receive_from(STDIN_FILENO);
    if (started > 0) end_descendants(started);
    answer(all_ended);
  }
  _exit(0);
}

// ---- In the program. ----

// A signal handler reads these, so they change only while none is set.
std::vector<int> sockets;
std::vector<pid_t> processes;
std::array<struct sigaction, ending_signals.size()> earlier_actions;

void end_by_signal(int signal) {
  launchers::close_all();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void launcher::start(std::uint64_t prime, int output, int errors) const {
  request{prime, {output, errors}}.send_to(socket);
}

std::optional<int> launcher::status() const {
  int value = 0;
  if (recv(socket, &value, sizeof value, MSG_WAITALL) != sizeof value || value == all_ended)
    return std::nullopt;
  return value;
}

void launcher::finish() const {
  const std::uint64_t stop = 0;
  send(socket, &stop, sizeof stop, MSG_NOSIGNAL);
  while (status()) {
  }
}

launchers::launchers(const std::vector<std::string>& command, std::size_t count) {
  // If a standard file is closed, a socket or a pipe must not take its number.
  int spare = 0;
  while (spare >= 0 && spare <= STDERR_FILENO) spare = open("/dev/null", O_RDONLY);
  close(spare);

  while (sockets.size() < count) {
    int ends[2];
    require_system(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0, "cannot start a worker");
    sockets.push_back(ends[0]);
    const pid_t child = fork();
    require_system(child >= 0, "cannot start a worker");
    if (child == 0) {
      for (const int other : sockets) close(other);
      dup2(ends[1], STDIN_FILENO);
      close(ends[1]);
      serve(command);
    }
    close(ends[1]);
    processes.push_back(child);
  }
  struct sigaction action {};
  action.sa_handler = end_by_signal;
  action.sa_mask = ending_set();
  for (std::size_t k = 0; k < ending_signals.size(); ++k) {
    sigaction(ending_signals[k], nullptr, &earlier_actions[k]);
    if (earlier_actions[k].sa_handler != SIG_IGN) sigaction(ending_signals[k], &action, nullptr);
  }
}

launchers::~launchers() {
  close_all();
  for (std::size_t k = 0; k < ending_signals.size(); ++k)
    sigaction(ending_signals[k], &earlier_actions[k], nullptr);
  for (const int socket : std::exchange(sockets, {})) close(socket);
  processes.clear();
}

launcher launchers::operator[](std::size_t worker) const { return {sockets[worker]}; }

void launchers::close_all() {
  for (const int socket : sockets) shutdown(socket, SHUT_WR);
  for (const pid_t process : processes) waitpid(process, nullptr, 0);
}

void launchers::leave_signals_to_main_thread() {
  const sigset_t set = ending_set();
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

}  // namespace examples
