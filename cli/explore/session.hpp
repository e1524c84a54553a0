// What `search` and `check` do alike, before and after they explore.
#pragma once

#include "cli/explore/checkpoints.hpp"
#include "cli/explore/progress_line.hpp"
#include "cli/load/workspace.hpp"
#include "cli/process/limits.hpp"
#include "explorer/search/options.hpp"
#include "explorer/trace/schedule.hpp"

namespace kiln::explorer {
class Exploration;
}  // namespace kiln::explorer

namespace kiln::cli {

struct ExploreFlags {
  ProgramFlags program;
  LimitFlags limits;
  CheckpointFlags checkpoints;
  std::string output = "auto";
  std::string reduce = "all";
  std::optional<std::uint64_t> workers;
  std::optional<std::uint64_t> maxStates;
  std::string dotPath;
  std::string htmlPath;
  std::string savePath;
  bool stats = false;

  /// After the command's own flags.
  void declare(Flags& flags);
};

/// The counts that every report ends with.
struct Extent {
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  /// Why the work ended early, if it did.
  std::optional<std::string> cutShort;

  std::string inWords() const;
};

class ExploreSession {
 public:
  /// Loads the definition and the program, and reads all of standard input. `question` is the
  /// command with those of its own flags that decide what is explored.
  ExploreSession(Workspace& workspace, const ExploreFlags& flags, std::string question);

  Definition& definition() { return definition_; }
  const Host& host() const { return *host_; }
  explorer::Subject subject() const { return {definition_, machine_, *host_}; }
  explorer::ExploreOptions options();
  /// The value of a flag, as a text that diagnostics can point into.
  Span addText(std::string flag, std::string text);

  /// Whether this process only holds states for another, and so calls `assist` in place of `run`.
  bool assists() const;
  int assist(explorer::Exploration& exploration) const;
  /// Calls `explore` within the limits, and then lifts them. Unless `explore` returns true, to say
  /// that more states could not change its answer, the work is saved.
  Extent run(explorer::Exploration& exploration, const std::function<bool()>& explore);
  std::string depthReason() const;
  /// These do what `--save`, and `--dot` and `--stats`, ask for.
  void save(const explorer::Schedule& schedule) const;
  void finish(explorer::Exploration& exploration) const;

 private:
  std::string identity(const explorer::Exploration& exploration) const;
  void printCounts(const explorer::Exploration& exploration) const;

  const ExploreFlags& flags_;
  Job* job_;
  Watchdog watchdog_;
  Definition& definition_;
  std::unique_ptr<Host> host_;
  Machine machine_;
  explorer::Facts facts_;
  ProgressLine progress_;
  std::optional<Checkpoints> checkpoints_;
  std::optional<std::string> failureToSave_;
};

}  // namespace kiln::cli
