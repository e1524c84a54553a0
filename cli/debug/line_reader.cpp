#include "cli/debug/line_reader.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <memory>

#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

std::optional<std::string> readPlainLine() {
  std::string line;
  for (int next = std::getchar(); next != '\n'; next = std::getchar()) {
    if (next == EOF) return line.empty() ? std::nullopt : std::optional(line);
    line += static_cast<char>(next);
  }
  return line;
}

}  // namespace

LineReader::LineReader() : interactive_(isatty(STDIN_FILENO) != 0) {
  // Loaded here, libedit does not slow the start of every other command.
  void* library = interactive_ ? dlopen("libedit.so.2", RTLD_NOW) : nullptr;
  if (library == nullptr) return;
  edit_ = reinterpret_cast<decltype(edit_)>(dlsym(library, "readline"));
  remember_ = reinterpret_cast<decltype(remember_)>(dlsym(library, "add_history"));
}

std::optional<std::string> LineReader::read(const char* prompt) const {
  if (edit_ != nullptr && remember_ != nullptr) {
    const std::unique_ptr<char, decltype(&std::free)> line(edit_(prompt), std::free);
    if (!line) return std::nullopt;
    if (*line != '\0') remember_(line.get());
    return line.get();
  }
  if (interactive_) printResult(prompt);
  std::optional<std::string> line = readPlainLine();
  if (line && !line->empty() && !interactive_) printResult(prompt + *line + "\n");
  return line;
}

}  // namespace kiln::cli
