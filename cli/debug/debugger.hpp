#pragma once

#include "cli/debug/breakpoints.hpp"
#include "cli/load/workspace.hpp"

namespace kiln::cli {

/// Carries out the commands of `kiln debug`, and prints their results.
class Debugger {
 public:
  /// The machine is in its initial state. `continue` stops after `longestRun` steps.
  Debugger(Definition& definition, Machine& machine, Host& host, std::string programPath,
           std::uint64_t longestRun);

  /// Returns false for `quit`. Throws `UsageError`, `SourceError` and `LimitError`.
  bool execute(std::string_view line);
  void load(std::string_view path);
  void where(std::string_view = {});

 private:
  using Choices = std::vector<explorer::Timeline::Moment>;
  struct Verb;
  static std::span<const Verb> verbs();

  // moving.cpp
  void step(std::string_view count);
  void back(std::string_view count);
  void proceed(std::string_view);
  void rewind(std::string_view);
  void jump(std::string_view number);
  void chooseThread(std::string_view number);
  void listChoices(std::string_view);
  void take(std::string_view number);
  bool forward();
  bool backward();
  bool stopsHere();
  void showStep();
  void showPresent();
  void showEnd();

  // debugger.cpp
  void addBreakpoint(std::string_view words);
  void deleteBreakpoint(std::string_view number);
  void print(std::string_view cell);
  void why(std::string_view rule);
  void explainFront(std::optional<ThreadId> thread, const Choices& possible);
  void explainStep(RuleId step, std::optional<ThreadId> thread, const Choices& possible);
  void help(std::string_view);
  Machine& viewFrom(std::optional<ThreadId> thread);
  std::vector<std::optional<ThreadId>> threadsShown() const;

  Definition& definition_;
  const CellLayout& layout_;
  Host& host_;
  std::string programPath_;
  std::uint64_t longestRun_;
  std::string fingerprint_;
  explorer::Timeline timeline_;
  Breakpoints breakpoints_;
  std::optional<ThreadId> chosen_;  ///< The only thread that steps, if the user picked one.
};

}  // namespace kiln::cli
