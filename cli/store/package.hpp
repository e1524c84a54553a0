// A package is a language ready to start. The bundled languages are built into kiln as packages,
// and a stand-alone interpreter is kiln with one after its end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rewriter/system/embedded_file.hpp"

namespace kiln::cli {

/// It points into bytes that others keep.
struct Package {
  std::string_view image;   ///< See semantics/image/image.hpp.
  std::string_view native;  ///< A shared object, or nothing.
  /// The files that the rules parse as they run.
  std::vector<EmbeddedFile> files;
};

std::string savePackage(const Package& package);
Package openPackage(std::string_view bytes);

/// The package after the end of this executable, if there is one.
std::optional<std::string> readOwnPackage();
/// Writes this executable, with this package in place of any other. Throws `UsageError`.
void writeInterpreter(const std::string& path, const Package& package);

}  // namespace kiln::cli
