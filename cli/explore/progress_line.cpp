#include "cli/explore/progress_line.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

namespace kiln::cli {
namespace {

constexpr double kSecondsBetweenUpdates = 0.25;
constexpr const char* kEraseLine = "\r\033[K";

}  // namespace

ProgressLine::ProgressLine()
    : onTerminal_(isatty(STDERR_FILENO) != 0), lastTime_(std::chrono::steady_clock::now()) {}

void ProgressLine::update(explorer::Progress progress) {
  if (!onTerminal_) return;
  const auto now = std::chrono::steady_clock::now();
  const double seconds = std::chrono::duration<double>(now - lastTime_).count();
  if (seconds < kSecondsBetweenUpdates) return;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double rate = static_cast<double>(progress.states - lastStates_) / seconds;
  const std::string line =
      fmt::format("{}{} states, {:.0f} a second, depth {}, {} MB", kEraseLine, progress.states,
                  rate, progress.depth, usage.ru_maxrss / 1024);
  std::fputs(line.c_str(), stderr);
  shown_ = true;
  lastTime_ = now;
  lastStates_ = progress.states;
}

void ProgressLine::clear() {
  if (std::exchange(shown_, false)) std::fputs(kEraseLine, stderr);
}

}  // namespace kiln::cli
