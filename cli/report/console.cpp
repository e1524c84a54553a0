#include "cli/report/console.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>

#include "cli/process/files.hpp"
#include "cli/status.hpp"

namespace kiln::cli {
namespace {

const auto kProcessStart = std::chrono::steady_clock::now();

bool wantsColour() {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string painted(std::string_view line, std::size_t from, std::size_t size, int colour) {
  return fmt::format("{}\033[1;{}m{}\033[0m{}", line.substr(0, from), colour,
                     line.substr(from, size), line.substr(from + size));
}

std::string colouredLine(std::string_view line) {
  constexpr int kRed = 31;
  constexpr int kYellow = 33;
  constexpr int kCyan = 36;
  const std::size_t afterNumber = line.find_first_not_of(" 0123456789");
  if (afterNumber != std::string_view::npos && line[afterNumber] == '|') {
    const std::size_t marker = line.find('^');
    const bool isMarker =
        marker != std::string_view::npos && line.find_first_not_of(" \t|") == marker;
    return isMarker ? painted(line, marker, line.rfind('^') + 1 - marker, kRed) : std::string(line);
  }
  constexpr std::pair<std::string_view, int> kLabels[] = {{"error:", kRed},
                                                          {"warning:", kYellow},
                                                          {"incomplete:", kYellow},
                                                          {"note:", kCyan},
                                                          {"help:", kCyan}};
  for (const auto& [label, colour] : kLabels) {
    const std::size_t at = line.find(label);
    if (at != std::string_view::npos) return painted(line, at, label.size(), colour);
  }
  return std::string(line);
}

std::string coloured(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
    result += colouredLine(text.substr(0, length));
    text.remove_prefix(length);
  }
  return result;
}

bool printTo(std::FILE* file, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0 &&
         std::ferror(file) == 0;
}

[[noreturn]] void failToWrite(std::string_view what) {
  throw UsageError(fmt::format("cannot write {}: {}", what, std::strerror(errno)));
}

double secondsOf(timeval time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

}  // namespace

void printResult(std::string_view text) {
  if (!printTo(stdout, text)) failToWrite("standard output");
}

void printDiagnostic(std::string_view text) {
  std::fflush(stdout);  // Where both go to one place, they keep their order.
  printTo(stderr, wantsColour() ? coloured(text) : text);
}

std::string incompleteLine(std::string_view reason) {
  return fmt::format("kiln: incomplete: {}\n", reason);
}

void writeFile(std::string_view path, std::string_view text, bool executable) {
  // It is the file that a link leads to that is replaced. A link into /proc names an open file.
  std::error_code error;
  const std::string target = std::filesystem::canonical(path, error);
  const bool isOpenFile = path.starts_with("/dev/") || path.starts_with("/proc/");
  const std::string name = error || isOpenFile ? std::string(path) : target;
  const mode_t refused = umask(0);
  umask(refused);
  const mode_t mode = (executable ? ACCESSPERMS : DEFFILEMODE) & ~refused;
  // A device or a pipe is written through, not replaced.
  struct stat facts {};
  const bool written =
      lstat(name.c_str(), &facts) != 0 || S_ISREG(facts.st_mode)
          ? replaceFile(name, text, mode)
          : writeAll(Descriptor(open(name.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode))
                         .number(),
                     text);
  if (!written) failToWrite(path);
}

void printStatistics(const std::vector<Statistic>& counts) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - kProcessStart;
  std::string text;
  for (const Statistic& count : counts) text += fmt::format("{}: {}\n", count.name, count.value);
  text += fmt::format("time: {:.3f} s ({:.3f} s of processor time)\nmemory: {:.1f} MB\n",
                      elapsed.count(), secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime),
                      static_cast<double>(usage.ru_maxrss) / 1024);
  printDiagnostic(text);
}

}  // namespace kiln::cli
