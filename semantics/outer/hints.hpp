// Repairs for the ways in which those who know other notations write K's outer syntax.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace kiln::outer {

/// What the parser was reading.
enum class Reading : std::uint8_t { File, Module, SortSentence, Production, Other };

/// The likely repair where the parser has read `before` and refuses `word`, or nothing.
std::string hintFor(Reading reading, std::string_view before, std::string_view word);

}  // namespace kiln::outer
