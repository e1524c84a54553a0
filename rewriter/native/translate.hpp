#pragma once

#include <string>
#include <vector>

#include "rewriter/match/code.hpp"
#include "rewriter/system/embedded_file.hpp"

namespace kiln {

/// The name of the `NativeModule` that a translation defines.
constexpr const char* kNativeModuleName = "kilnNativeModule";

/// The headers that a translation includes, by their include paths.
std::span<const EmbeddedFile> nativeHeaders();

/// Tells apart the translations of different code, or of the same code under different headers.
std::uint64_t digestOf(const Code& code);

/// C++ for the steps and all that they call, in at most `maxUnits` translation units.
std::vector<std::string> translateToCpp(const Signature& signature, const Code& code,
                                        std::size_t maxUnits, std::size_t longestFunction);

}  // namespace kiln
