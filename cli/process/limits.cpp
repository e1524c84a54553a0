// A timer's signal does the watching. A thread would do too, but its mere presence makes every
// `malloc` take a lock.
#include "cli/process/limits.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <ctime>

#include "cli/process/memory.hpp"
#include "cli/report/console.hpp"
#include "cli/status.hpp"
#include "rewriter/machine/machine.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::cli {
namespace {

enum Cause : std::uint8_t { kNone, kTime, kMemory, kInterrupt, kRequest, kCauseCount };

constexpr long kTickMicroseconds = 10'000;
constexpr std::uint64_t kDefaultMemoryPercent = 80;
constexpr std::uint64_t kMostMemoryPercent = 95;
constexpr std::uint64_t kSlackPages = 1 << 14;
/// How long work may ignore a limit.
constexpr double kGraceSeconds = 5;
/// `timeout` and some terminals send a signal twice; a person's second Ctrl-C comes later.
constexpr double kRepeatSeconds = 0.2;

/// Set before the handlers are installed; they change only the atomics.
struct Vigil {
  std::optional<double> deadline;
  std::uint64_t pages = 0;
  /// Work that has ignored the memory limit ends here at the latest.
  std::uint64_t mostPages = 0;
  int memoryFile = -1;
  bool armed = false;
  WatchTerms terms;
  std::array<std::string, kCauseCount> reasons;
  std::array<std::string, kCauseCount> lastWords;  ///< A handler must not allocate.
  std::atomic<Cause> cause = kNone;
  std::atomic<double> trippedAt = 0;
  struct sigaction formerInterrupt {};
  struct sigaction formerTermination {};
} watch;

double now() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

std::uint64_t residentPages() {
  std::array<char, 128> text{};
  if (pread(watch.memoryFile, text.data(), text.size(), 0) <= 0) return 0;
  const std::size_t second = std::string_view(text.data(), text.size()).find(' ') + 1;
  std::uint64_t pages = 0;
  std::from_chars(text.data() + second, text.data() + text.size(), pages);
  return pages;
}

void trip(Cause cause) {
  watch.trippedAt = now();
  watch.cause = cause;
  interruptMachines(true);
}

[[noreturn]] void giveUp() {
  const std::string& line = watch.lastWords[watch.cause];
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), line.size());
  _exit(status::kIncomplete);
}

void onTick(int /*signal*/) {
  const int savedErrno = errno;
  if (watch.cause != kNone) {
    const bool isLate = !watch.terms.isSlowToStop && now() > watch.trippedAt + kGraceSeconds;
    if (isLate || residentPages() > watch.mostPages) giveUp();
  } else if (watch.deadline && now() > *watch.deadline) {
    trip(kTime);
  } else if (residentPages() > watch.pages) {
    trip(kMemory);
  }
  errno = savedErrno;
}

void onInterrupt(int /*signal*/) {
  if (watch.cause == kNone) return trip(kInterrupt);
  if (now() > watch.trippedAt + kRepeatSeconds) giveUp();
}

void onRequest(int /*signal*/) {
  if (watch.cause == kNone) trip(kRequest);
}

struct sigaction handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  struct sigaction former {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, &former);
  return former;
}

void setTimer(long microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

void LimitFlags::declare(Flags& flags) {
  flags.group("Limits");
  flags.count("--depth", depth, "Take at most N steps");
  declareResources(flags);
}

void LimitFlags::declareResources(Flags& flags) {
  flags.group("Limits");
  flags.seconds("--timeout", seconds, "Stop after this long");
  flags.size("--max-memory", bytes, "Stop at this much memory (default: 80% of the machine's)");
}

Watchdog::Watchdog(const LimitFlags& limits, WatchTerms terms) {
  // A report is better than being killed, so there is always a limit.
  const std::uint64_t usable = usableMemory() / terms.sharers;
  const std::uint64_t bytes = limits.bytes.value_or(usable / 100 * kDefaultMemoryPercent);
  watch.deadline = limits.seconds ? std::optional(now() + *limits.seconds) : std::nullopt;
  watch.pages = bytes / sysconf(_SC_PAGESIZE);
  watch.mostPages = std::max(bytes, usable / 100 * kMostMemoryPercent) / sysconf(_SC_PAGESIZE);
  watch.mostPages = std::min(watch.mostPages, 2 * watch.pages + kSlackPages);
  watch.memoryFile = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  watch.reasons[kTime] = fmt::format("reached the time limit of {} s", limits.seconds.value_or(0));
  watch.reasons[kMemory] =
      fmt::format("reached the memory limit of {:.0f} MB", static_cast<double>(bytes) / (1 << 20));
  watch.reasons[kInterrupt] = "interrupted";
  watch.reasons[kRequest] = "stopped by a signal";
  std::ranges::transform(watch.reasons, watch.lastWords.begin(), incompleteLine);
  watch.cause = kNone;
  watch.armed = true;
  watch.terms = terms;
  watch.formerInterrupt = handle(SIGINT, onInterrupt);
  if (terms.stopsOnRequest) {
    watch.formerTermination = handle(SIGTERM, onRequest);
    handle(SIGUSR1, onRequest);
  }
  handle(SIGALRM, onTick);
  setTimer(kTickMicroseconds);
}

void Watchdog::stop() {
  if (!watch.armed) return;
  watch.armed = false;
  setTimer(0);
  sigaction(SIGINT, &watch.formerInterrupt, nullptr);
  if (watch.terms.stopsOnRequest) {
    sigaction(SIGTERM, &watch.formerTermination, nullptr);
    // The signal that stopped another rank may still be on its way here.
    handle(SIGUSR1, SIG_IGN);
  }
  close(watch.memoryFile);
  interruptMachines(false);
}

bool Watchdog::tripped() { return watch.cause != kNone; }

void Watchdog::awaitInput() {
  // Unlike `read`, `poll` returns at each tick.
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  while (poll(&input, 1, -1) < 0 && errno == EINTR) {
    if (watch.armed && tripped()) throw LimitError(watch.reasons[watch.cause]);
  }
}

std::string Watchdog::reason(const std::exception& error) {
  if (tripped()) return watch.reasons[watch.cause];
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace kiln::cli
