#include "cli/load/cached.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/process/files.hpp"
#include "semantics/image/archive.hpp"
#include "semantics/image/image.hpp"
#include "semantics/source/text.hpp"

namespace kiln::cli {
namespace {

bool isCurrent(const SourceFile& file) {
  // A pipe gives its text once, and that must go to the compiler.
  std::error_code error;
  if (file.embedded) return true;
  if (!std::filesystem::is_regular_file(file.path, error)) return false;
  const std::optional<std::string> bytes = readFile(file.path);
  return bytes && (*bytes == file.text || decodeText(*bytes) == file.text);
}

}  // namespace

std::string definitionKey(const LoadOptions& options) {
  std::error_code error;
  const std::string folder = options.pathIsBundled ? "" : std::filesystem::current_path(error);
  return "definition " + archive::save(folder, options.path, options.mainModule,
                                       options.syntaxModule, options.includeFolders,
                                       options.markdownSelector);
}

std::string nativeKey(std::string_view image) {
  return fmt::format("native {}", codeDigestOfImage(image));
}

std::optional<std::string> findCurrentImage(const Cache& cache, const LoadOptions& options) {
  std::optional<std::string> image = cache.find(definitionKey(options));
  if (!image || options.pathIsBundled) return image;
  const Sources sources = sourcesOfImage(*image);
  const bool current =
      std::ranges::all_of(sources.files, isCurrent) && std::ranges::none_of(sources.absent, isFile);
  return current ? image : std::nullopt;
}

}  // namespace kiln::cli
