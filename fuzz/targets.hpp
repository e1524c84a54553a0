// Each target gives some bytes to one of kiln's parsers, and to the passes that trust its result.
// None runs a rule that the bytes hold, so none can touch a file.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace kiln::fuzz {

struct Target {
  std::string_view name;
  void (*read)(const std::string& bytes);
};

std::span<const Target> targets();

/// Whether the target accepts the bytes. A refusal that a user could act on is false; any other
/// exception passes through, and is a finding.
bool accepts(const Target& target, const std::string& bytes);

}  // namespace kiln::fuzz
