#include "cli/compat/kompiled.hpp"

#include <fmt/core.h>

#include <iomanip>
#include <sstream>

#include "cli/process/files.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

namespace fs = std::filesystem;

/// After its first line, each line of the record is a key and a quoted value.
constexpr const char* kRecordName = "kiln.txt";
constexpr std::string_view kFirstLine = "kiln-kompiled 1\n";

}  // namespace

void writeKompiled(const fs::path& folder, const DefinitionFlags& flags) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw UsageError(fmt::format("cannot make {}: {}", folder.string(), error.message()));
  std::ostringstream record;
  record << kFirstLine;
  const auto add = [&](const char* key, const std::string& value) {
    record << key << ' ' << std::quoted(value) << '\n';
  };
  const auto relative = [&](const std::string& path) {
    return fs::proximate(fs::absolute(path), folder).string();
  };
  add("file", relative(flags.name));
  add("main-module", flags.mainModule);
  add("syntax-module", flags.syntaxModule);
  add("md-selector", flags.markdownSelector);
  for (const std::string& included : flags.includeFolders) add("include", relative(included));
  writeFile((folder / kRecordName).string(), record.str());
  // Makefiles take this file's age for the folder's.
  writeFile((folder / "timestamp").string(), "\n");
}

DefinitionFlags readKompiled(const fs::path& folder) {
  const std::optional<std::string> text = readFile((folder / kRecordName).string());
  if (!text || !text->starts_with(kFirstLine)) {
    throw UsageError(
        fmt::format("{} was not made by this kompile; run kompile again", folder.string()));
  }
  std::istringstream record(text->substr(kFirstLine.size()));
  DefinitionFlags flags;
  for (std::string key, value; record >> key >> std::quoted(value);) {
    // With a folder in it, a path is never taken for the name of a bundled language.
    const auto path = [&] { return ("." / fs::proximate(folder / value)).string(); };
    if (key == "file") flags.name = path();
    if (key == "main-module") flags.mainModule = value;
    if (key == "syntax-module") flags.syntaxModule = value;
    if (key == "md-selector") flags.markdownSelector = value;
    if (key == "include") flags.includeFolders.push_back(path());
  }
  return flags;
}

fs::path findKompiled(const fs::path& parent) {
  std::vector<fs::path> found;
  std::error_code error;
  // Newer versions of K take `-d` for the folder itself.
  if (fs::exists(parent / kRecordName, error)) return parent;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, error)) {
    if (entry.path().string().ends_with("-kompiled") && entry.is_directory(error)) {
      found.push_back(entry.path());
    }
  }
  if (found.size() == 1) return found.front();
  throw UsageError(fmt::format("{} has {} -kompiled folder; {}name one with --definition",
                               parent.string(), found.empty() ? "no" : "more than one",
                               found.empty() ? "run kompile, or " : ""));
}

}  // namespace kiln::cli
