#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>

#include "cli/options/flags.hpp"

namespace kiln::cli {

struct LimitFlags {
  std::optional<std::uint64_t> depth;  ///< The command itself must count the steps.
  std::optional<double> seconds;
  std::optional<std::uint64_t> bytes;

  /// Leaves the group open, for a command's own limits.
  void declare(Flags& flags);
  /// The same without `--depth`.
  void declareResources(Flags& flags);
};

/// How a long search wants to be watched.
struct WatchTerms {
  /// How many processes share the machine's memory.
  unsigned sharers = 1;
  /// It may take long to stop, as it waits for other processes or for a disk.
  bool isSlowToStop = false;
  /// SIGTERM and SIGUSR1 act as limits, so that it can save its work.
  bool stopsOnRequest = false;
};

/// While it lives, the time limit, the memory limit and Ctrl-C make every machine throw
/// `LimitError`. Work that takes no notice for some seconds ends with the process. One at a time.
class Watchdog {
 public:
  explicit Watchdog(const LimitFlags& limits, WatchTerms terms = {});
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() { stop(); }

  /// Lets machines run again, to print what was found.
  static void stop();
  /// Whether a limit has been reached, for work that runs no machine.
  static bool tripped();
  /// Waits until standard input can be read, or throws `LimitError` at a limit.
  static void awaitInput();
  /// Why the work ended: the limit that was reached or else, if none was, the error's own words.
  static std::string reason(const std::exception& error);
};

}  // namespace kiln::cli
