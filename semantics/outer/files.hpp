// Finds and parses the files of a definition, and picks its modules.
#pragma once

#include "semantics/outer/load.hpp"
#include "semantics/outer/tree.hpp"

namespace kiln::outer {

struct LoadedFiles {
  FileId root = kNoFile;
  std::vector<Module> modules;  ///< Those of the root file come last.
};

/// The prelude, the root file, and all that they require, each once.
LoadedFiles loadFiles(const LoadOptions& options, Sources& sources, Diagnostics& diagnostics);

/// Fills in `modules`, `mainModule` and `syntaxModule`; returns the text of each module kept.
std::vector<Module> selectModules(LoadedFiles files, const LoadOptions& options,
                                  const Sources& sources, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace kiln::outer
