// Literate definitions: K text in the fenced blocks of a Markdown file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kiln {

/// The text with all but the selected blocks blanked, so that offsets and lines stay as they are.
/// The selector is a formula of tags with `!`, `&`, `|` and brackets; nothing if it is malformed.
std::optional<std::string> selectCodeBlocks(std::string_view markdown, std::string_view selector);

}  // namespace kiln
