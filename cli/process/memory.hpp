#pragma once

#include <cstdint>
#include <string>

namespace kiln::cli {

/// The bytes that this process could have before it is killed: the machine's memory, or the least
/// limit of its control group and those above it. `root` goes before /proc and /sys.
std::uint64_t usableMemory(const std::string& root = "");

}  // namespace kiln::cli
