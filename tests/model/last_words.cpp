#include "last_words.hpp"

#include <unistd.h>

#include <array>
#include <csignal>

#ifdef INTCODES_TEST_SANITIZED
// Declared here, since the sanitizers' headers are not installed with every compiler.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" void __sanitizer_set_death_callback(void (*callback)());
#endif

namespace test::model {
namespace {

// A run that hangs is ended with SIGINT or SIGTERM. The sanitizers catch bad accesses themselves.
#ifdef INTCODES_TEST_SANITIZED
constexpr std::array fatal_signals{SIGABRT, SIGILL, SIGINT, SIGTERM};
#else
constexpr std::array fatal_signals{SIGABRT, SIGILL, SIGINT, SIGTERM, SIGSEGV, SIGFPE};
#endif

std::array<char, 8192> buffer;
unsigned length = 0;

void speak() { [[maybe_unused]] const auto written = write(STDERR_FILENO, buffer.data(), length); }

void speak_and_die(int signal) {
  speak();
  (void)std::signal(signal, SIG_DFL);
  (void)std::raise(signal);
}

void watch(bool on) {
  for (const int signal : fatal_signals) (void)std::signal(signal, on ? speak_and_die : SIG_DFL);
#ifdef INTCODES_TEST_SANITIZED
  __sanitizer_set_death_callback(on ? speak : nullptr);
#endif
}

}  // namespace

last_words::last_words() { watch(true); }

last_words::~last_words() { watch(false); }

void last_words::set(const std::string& note) {
  length = static_cast<unsigned>((note + '\n').copy(buffer.data(), buffer.size()));
}

std::string last_words::get() { return {buffer.data(), length}; }

}  // namespace test::model
