// What `search` and `check` do alike, before and after they explore.
#pragma once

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
  /// Loads the definition and the program, and reads all of standard input.
  ExploreSession(Workspace& workspace, const ExploreFlags& flags);

  Definition& definition() { return definition_; }
  const Host& host() const { return *host_; }
  explorer::Subject subject() const { return {definition_, machine_, *host_}; }
  explorer::ExploreOptions options();
  /// The value of a flag, as a text that diagnostics can point into.
  Span addText(std::string flag, std::string text);

  /// Calls `explore` within the limits, and then lifts them.
  Extent run(const explorer::Exploration& exploration, const std::function<void()>& explore);
  std::string depthReason() const;
  /// These do what `--save`, and `--dot` and `--stats`, ask for.
  void save(const explorer::Schedule& schedule) const;
  void finish(explorer::Exploration& exploration) const;

 private:
  const ExploreFlags& flags_;
  Watchdog watchdog_;
  Definition& definition_;
  std::unique_ptr<Host> host_;
  Machine machine_;
  ProgressLine progress_;
};

}  // namespace kiln::cli
