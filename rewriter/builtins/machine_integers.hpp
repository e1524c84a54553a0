// MINT. A value of the sort `MInt{8}` is the constructor `#MInt{8}` over an Int from 0 to 255.
#pragma once

#include <optional>
#include <string>

#include "rewriter/builtins/modules.hpp"

namespace kiln {

constexpr std::size_t kMaxMachineWidth = 1U << 16;

/// 8 for `MInt{8}`; nothing for another sort, or for a width that is 0 or too great.
std::optional<std::size_t> machineWidth(std::string_view sort);

/// The digits of the Int within a literal of this width: `255` for `-1p8`.
std::optional<std::string> machineDigits(std::string_view literal, std::size_t width);

/// `255p8`, if the term is a machine integer.
std::optional<std::string> formatMachineInteger(const Signature& signature, Term term);

namespace builtins {
Hooks machineIntegerHooks();
}

}  // namespace kiln
