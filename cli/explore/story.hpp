// Witnesses as text.
#pragma once

#include <string>

#include "explorer/trace/witness.hpp"

namespace kiln::cli {

/// An event, with its place spelt out. The place is its rule's where the program gives none.
struct Scene {
  ThreadId thread = explorer::kNoThread;
  std::uint64_t step = 0;
  std::string file;
  Position position;
  std::string source;  ///< Its line, without the indentation.
  std::string rule;    ///< A label, or else a place.
  std::vector<std::string> effects;
};

std::vector<Scene> scenesOf(const Definition& definition, std::span<const explorer::Event> events);

/// A table with a line for each event, each after `indent`. The cycle is marked.
std::string tell(const Definition& definition, const explorer::Witness& witness,
                 std::string_view indent);

/// Why the run cannot finish, as diagnostics; or nothing.
std::string explainEnd(const Definition& definition, const explorer::Witness& witness);

std::string showConfiguration(const Definition& definition, const Host& host, const Row& slots);
/// In quotes, with escapes.
std::string showText(const Definition& definition, std::string_view text);
std::string indented(std::string_view text, std::string_view indent);

}  // namespace kiln::cli
