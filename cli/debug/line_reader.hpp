#pragma once

#include <optional>
#include <string>

namespace kiln::cli {

/// Reads commands from standard input: on a terminal with editing and history, and otherwise
/// echoing each after the prompt, so that a script's output reads like a session.
class LineReader {
 public:
  LineReader();

  bool isInteractive() const { return interactive_; }
  /// Nothing at the end of the input.
  std::optional<std::string> read(const char* prompt) const;

 private:
  bool interactive_;
  char* (*edit_)(const char* prompt) = nullptr;
  int (*remember_)(const char* line) = nullptr;
};

}  // namespace kiln::cli
