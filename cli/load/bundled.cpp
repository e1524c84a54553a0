#include "cli/load/bundled.hpp"

#include <algorithm>

namespace kiln::cli {

std::vector<BundledLanguage> bundledLanguages(std::span<const EmbeddedFile> files) {
  constexpr std::string_view kExtension = ".md";
  std::vector<BundledLanguage> languages;
  for (const EmbeddedFile& file : files) {
    const std::size_t slash = file.path.find('/');
    if (slash == std::string_view::npos || !file.path.ends_with(kExtension)) continue;
    const std::string folder(file.path.substr(0, slash));
    std::string_view name = file.path.substr(slash + 1);
    name.remove_suffix(kExtension.size());
    if (name == folder || name.starts_with(folder + "-")) languages.push_back({name, file.path});
  }
  std::ranges::sort(languages, {}, &BundledLanguage::name);
  return languages;
}

std::optional<BundledLanguage> findBundledLanguage(std::span<const EmbeddedFile> files,
                                                   std::string_view name) {
  for (const BundledLanguage& language : bundledLanguages(files)) {
    if (language.name == name) return language;
  }
  return std::nullopt;
}

std::string listBundledLanguages(std::span<const EmbeddedFile> files) {
  std::string list;
  for (const BundledLanguage& language : bundledLanguages(files)) {
    list.append(list.empty() ? "" : ", ").append(language.name);
  }
  return list;
}

}  // namespace kiln::cli
