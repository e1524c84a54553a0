// The native back end: the engine's code as C++, compiled to a shared object and loaded.
#pragma once

#include <filesystem>
#include <stdexcept>

#include "rewriter/machine/engine.hpp"

namespace kiln {

class NativeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// In instructions. A longer procedure is compiled in pieces.
constexpr std::size_t kLongestNativeFunction = 1200;

/// Where `compileNative` keeps this engine's shared object. The name depends only on the code.
std::filesystem::path nativePath(const Engine& engine, const std::filesystem::path& folder);

/// Compiles the shared object, unless it is there already, and gives its path. It appears whole or
/// not at all, so any number of processes may share the folder. Throws `NativeError`.
std::filesystem::path compileNative(const Engine& engine, const std::filesystem::path& folder,
                                    std::size_t longestFunction = kLongestNativeFunction);

/// For `Engine::useNative`. The module lasts as long as the process, whose executable must export
/// its symbols. Throws `NativeError` if the file is not this engine's translation.
const NativeModule& loadNative(const Engine& engine, const std::filesystem::path& sharedObject);

}  // namespace kiln
