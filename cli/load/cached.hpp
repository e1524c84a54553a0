// What the cache holds: definitions, by where they are, and native code, by what it computes.
#pragma once

#include "cli/store/cache.hpp"
#include "semantics/outer/load.hpp"

namespace kiln::cli {

std::string definitionKey(const LoadOptions& options);
std::string nativeKey(std::string_view image);

/// The image of the definition, unless one of its files has changed since it was stored.
std::optional<std::string> findCurrentImage(const Cache& cache, const LoadOptions& options);

}  // namespace kiln::cli
