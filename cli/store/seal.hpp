// A seal is a trailer that gives the size and the checksum of the bytes before it, so they can be
// found at the end of any file, and so damage shows.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kiln::cli {

std::string sealed(std::string content);

/// The sealed bytes at the end of an open file, unless there are none or they are damaged.
std::optional<std::string> readSealed(int descriptor);

}  // namespace kiln::cli
