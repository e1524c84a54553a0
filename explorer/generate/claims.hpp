// The claims that can be stated without C++.
#pragma once

#include "explorer/generate/campaign.hpp"

namespace kiln::generate {

/// A function of the definition, with what it is applied to.
struct Applied {
  SymbolId function = symbols::kAbsent;
  /// Otherwise it takes the program.
  bool takesArguments = false;

  Row argumentsIn(const Case& tested) const {
    return takesArguments ? tested.arguments : Row{tested.program};
  }
};

/// All that is given must hold.
struct Requirements {
  /// Cases of which one of these is false are discarded.
  std::vector<Applied> assumptions;
  /// So are those with a run that ends where this is true.
  std::optional<explorer::Property> unless;

  /// A Bool function.
  std::optional<Applied> holds;
  std::vector<OutcomeKind> never;
  std::optional<explorer::Property> invariant;
  std::optional<explorer::Property> finally;
  bool deterministic = false;
  /// A program has the same results in this language, or as this function makes it, or both.
  Language* rival = nullptr;
  std::optional<Applied> variant;

  /// A result is the outcome, the exit status and these cells. With none, it has the standard
  /// output or, failing that, the whole configuration. No cell of a stuck run counts.
  std::vector<std::string> observed;
  /// How many schedules to run, if a program has threads or other choices.
  std::uint64_t schedules = 3;
  bool allSchedules = false;

  /// Whether a verdict depends on more than the program.
  bool readsArguments() const;
  /// The functions that are being tested, beside the runs.
  std::vector<SymbolId> functions() const;
  bool searches() const { return allSchedules || deterministic; }
  bool compares() const { return rival != nullptr || variant; }
  bool needsRuns() const {
    return !never.empty() || invariant || finally || deterministic || compares();
  }
};

/// What an observer can tell of an ending, as text.
std::string resultOf(const Language& language, const Ending& ending,
                     const std::vector<std::string>& observed = {});

/// The languages must outlive it.
Claim claimOf(Language& language, Requirements requirements);

}  // namespace kiln::generate
