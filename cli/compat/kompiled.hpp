// A `-kompiled` folder. It records how to load the definition, whose compiled form is in the cache.
#pragma once

#include <filesystem>

#include "cli/load/workspace.hpp"

namespace kiln::cli {

/// Paths are kept relative to the folder, so a project can be moved as a whole.
void writeKompiled(const std::filesystem::path& folder, const DefinitionFlags& flags);
DefinitionFlags readKompiled(const std::filesystem::path& folder);

/// The one `-kompiled` folder within `parent`.
std::filesystem::path findKompiled(const std::filesystem::path& parent);

}  // namespace kiln::cli
