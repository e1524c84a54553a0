#include "semantics/outer/files.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "rewriter/term/stack.hpp"
#include "semantics/outer/parser.hpp"
#include "semantics/source/markdown.hpp"
#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

namespace fs = std::filesystem;

/// A file on disk, or else one built into the binary.
struct Location {
  fs::path path;
  const EmbeddedFile* embedded = nullptr;
};

std::optional<Location> findEmbedded(std::span<const EmbeddedFile> files, const fs::path& path) {
  const std::string wanted = path.lexically_normal().string();
  for (const EmbeddedFile& file : files) {
    if (file.path == wanted) return Location{wanted, &file};
  }
  return std::nullopt;
}

/// K's library files have been spelled with both `.k` and `.md`.
std::optional<Location> findInPrelude(fs::path path) {
  if (auto found = findEmbedded(preludeFiles(), path)) return found;
  if (path.extension() != ".k" && path.extension() != ".md") return std::nullopt;
  return findEmbedded(preludeFiles(),
                      path.replace_extension(path.extension() == ".k" ? "md" : "k"));
}

class Loader {
 public:
  Loader(const LoadOptions& options, Sources& sources, Diagnostics& diagnostics)
      : options_(options), sources_(sources), diagnostics_(diagnostics) {}

  LoadedFiles run() {
    const std::optional<Location> root = options_.pathIsBundled
                                             ? findEmbedded(options_.bundled, options_.path)
                                             : Location{options_.path};
    if (!root) fail(sources_, {}, fmt::format("there is no bundled file {}", options_.path));
    if (const auto prelude = findInPrelude("prelude.k")) load(*prelude);
    result_.root = load(*root);
    return std::move(result_);
  }

 private:
  static std::string identity(const Location& location) {
    if (location.embedded != nullptr) {
      return fmt::format("{}", static_cast<const void*>(location.embedded));
    }
    std::error_code error;
    const fs::path canonical = fs::canonical(location.path, error);
    return (error ? location.path : canonical).string();
  }

  bool isPrelude(const Location& location) const {
    const auto same = findEmbedded(preludeFiles(), location.path);
    return same && same->embedded == location.embedded;
  }

  std::optional<Location> find(const std::string& name, const Location& from) const {
    const fs::path beside = from.path.parent_path() / name;
    if (from.embedded != nullptr) {
      auto found = isPrelude(from) ? findInPrelude(beside) : findEmbedded(options_.bundled, beside);
      if (found) return found;
    } else {
      std::vector<fs::path> places = {beside};
      for (const std::string& folder : options_.includeFolders) {
        places.push_back(fs::path(folder) / name);
      }
      for (const fs::path& place : places) {
        std::error_code error;
        if (!fs::exists(place, error)) {
          sources_.absent.push_back(place);
          continue;
        }
        // A user's `json.k` that requires "json.k" means the library's.
        if (!fs::equivalent(place, from.path, error) || !findInPrelude(name))
          return Location{place};
      }
    }
    if (auto found = findInPrelude(name)) return found;
    return findEmbedded(options_.bundled, name);
  }

  FileId open(const Location& location) {
    const bool embedded = location.embedded != nullptr;
    const FileId id = embedded ? sources_.add(location.path, std::string(location.embedded->text))
                               : sources_.read(location.path);
    SourceFile& file = sources_.files[id];
    file.embedded = embedded;
    if (location.path.extension() != ".md") return id;
    const std::string selector = isPrelude(location) ? "k" : options_.markdownSelector;
    std::optional<std::string> code = selectCodeBlocks(file.text, selector);
    if (!code) {
      fail(sources_, {}, fmt::format("{} is not a Markdown selector", quote(selector)),
           "join tags with `|`, `&`, `!` and brackets, as in `k & !symbolic`");
    }
    file.code = std::move(*code);
    return id;
  }

  /// Files may require each other: one that has been opened is not opened again.
  FileId load(const Location& location) {
    checkStack();
    seen_.insert(identity(location));
    const FileId id = open(location);
    File file = parseFile(sources_, id, diagnostics_);
    for (const Name& name : file.required) require(name, location);
    std::ranges::move(file.modules, std::back_inserter(result_.modules));
    return id;
  }

  void require(const Name& name, const Location& from) {
    const std::optional<Location> location = find(name.text, from);
    if (!location) {
      return diagnostics_.error(name.span, fmt::format("cannot find the file {}", quote(name.text)),
                                "it is sought beside this file, then in each `-I` folder");
    }
    if (seen_.contains(identity(*location))) return;
    try {
      load(*location);
    } catch (const SourceError& unreadable) {
      diagnostics_.error(name.span, unreadable.diagnostics().front().message);
    }
  }

  const LoadOptions& options_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  std::set<std::string> seen_;
  LoadedFiles result_;
};

}  // namespace

LoadedFiles loadFiles(const LoadOptions& options, Sources& sources, Diagnostics& diagnostics) {
  return Loader(options, sources, diagnostics).run();
}

}  // namespace kiln::outer
