#pragma once

#include "cli/explore/documents.hpp"

namespace kiln::cli {

/// Does what `--html` asks of `search` or `check`: plays each exhibit's schedule again, watched.
void writeExplorationPage(const ExploreFlags& flags, std::string_view command,
                          const std::string& summary, std::span<const Exhibit> exhibits,
                          explorer::Exploration& exploration);

}  // namespace kiln::cli
