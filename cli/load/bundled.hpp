// The languages built into the binary. The language `x` is the file `x/x.md`; a companion `x-y`,
// such as its type checker, may be `x/x-y.md`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rewriter/system/embedded_file.hpp"

namespace kiln::cli {

/// The languages that an executable carries.
struct Bundle {
  /// Their sources.
  std::span<const EmbeddedFile> files;
  /// A package for each, by its name, where the build made them.
  std::span<const EmbeddedFile> packages;
};

struct BundledLanguage {
  std::string_view name;
  std::string_view mainFile;
};

/// Sorted by name.
std::vector<BundledLanguage> bundledLanguages(std::span<const EmbeddedFile> files);
std::optional<BundledLanguage> findBundledLanguage(std::span<const EmbeddedFile> files,
                                                   std::string_view name);
/// Their names, with commas between.
std::string listBundledLanguages(std::span<const EmbeddedFile> files);

}  // namespace kiln::cli
