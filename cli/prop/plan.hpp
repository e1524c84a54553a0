// The flags of `prop`, and what they name in the definition.
#pragma once

#include "cli/load/workspace.hpp"
#include "cli/process/limits.hpp"
#include "explorer/generate/claims.hpp"

namespace kiln::cli {

struct PropFlags {
  ProgramFlags program;
  LimitFlags limits;
  std::string output = "auto";
  bool stats = false;

  std::vector<std::string> never;
  std::string invariant;
  std::string finally;
  bool deterministic = false;
  std::string holds;
  DefinitionFlags against;
  std::vector<std::string> againstVariables;
  std::string variant;
  std::vector<std::string> observed;

  std::optional<std::uint64_t> seed;
  std::optional<std::uint64_t> programs;
  std::optional<std::uint64_t> size;
  std::string sort;
  std::string generator;
  bool shrinksProgram = false;
  std::vector<std::string> examples;
  std::vector<std::string> assumptions;
  std::string unless;
  std::string saveFolder;

  std::optional<std::uint64_t> schedules;
  bool allSchedules = false;
  std::optional<std::uint64_t> maxStates;
  std::string inputPath;

  void declare(Flags& flags);
  bool namesRival() const {
    return !against.name.empty() || !against.mainModule.empty() || !againstVariables.empty();
  }
};

/// Loads the definition of `program`, and readies it for many runs.
std::unique_ptr<generate::Language> openLanguage(Workspace& workspace, const PropFlags& flags,
                                                 const ProgramFlags& program);
/// The flags of the definition that `--against` and its like describe.
ProgramFlags rivalFlags(const PropFlags& flags);

/// These throw `UsageError` and `SourceError` for flags that do not suit the definition.
generate::CampaignOptions campaignOptions(generate::Language& language, const PropFlags& flags);
generate::Requirements requirementsOf(generate::Language& language, generate::Language* rival,
                                      const PropFlags& flags);

}  // namespace kiln::cli
