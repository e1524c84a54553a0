// The JSON of `search`, `check` and saved schedules.
#pragma once

#include <set>

#include "cli/explore/session.hpp"
#include "explorer/store/state_id.hpp"
#include "explorer/trace/witness.hpp"

namespace kiln::cli {

/// A state that a report shows, with the way there.
struct Exhibit {
  /// An outcome, `running`, or how a property is violated.
  std::string kind;
  std::string output;
  std::string errors;
  std::string configuration;
  std::vector<std::pair<std::string, std::string>> bindings;
  explorer::Witness witness;
  /// The stored state that it is, where that is known.
  std::optional<explorer::StateRef> state;
};

struct SearchReport {
  Extent extent;
  bool complete = false;
  bool deadlock = false;
  std::set<std::string> outputs;
  std::vector<Exhibit> exhibits;
  /// Whether they answer a pattern or `--any-state`, and are not just the outcomes.
  bool areSolutions = false;
};

struct CheckReport {
  Extent extent;
  std::string verdict;
  std::optional<Exhibit> counterexample;
};

struct SavedSchedule {
  std::string fingerprint;
  explorer::Schedule schedule;
};

/// The parts of an exhibit that come from a replayed run.
Exhibit exhibitOf(const Definition& definition, std::string kind, explorer::Witness witness);

std::string searchDocument(const Definition& definition, const SearchReport& report);
std::string checkDocument(const Definition& definition, const CheckReport& report);
std::string scheduleDocument(const SavedSchedule& saved);
/// Throws `UsageError`, which names the path.
SavedSchedule readScheduleDocument(const std::string& path, const std::string& text);

}  // namespace kiln::cli
