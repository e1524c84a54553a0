// Native code travels as the bytes of a shared object. Both functions throw `NativeError`.
#pragma once

#include <string>

#include "rewriter/machine/engine.hpp"

namespace kiln::cli {

/// Runs the system's C++ compiler, in a temporary folder unless it is given one to reuse.
std::string buildNativeCode(const Engine& engine, const std::string& folder);
void useNativeCode(Engine& engine, std::string_view object);

}  // namespace kiln::cli
