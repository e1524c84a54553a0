// What the build makes of `specs/`. Only a program that links those objects may call these.
#pragma once

#include <span>

#include "rewriter/system/embedded_file.hpp"

namespace kiln {

std::span<const EmbeddedFile> bundledFiles();
std::span<const EmbeddedFile> bundledPackages();

}  // namespace kiln
