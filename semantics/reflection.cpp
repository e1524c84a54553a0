#include "semantics/reflection.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>

#include "semantics/printer/printer.hpp"

namespace kiln {
namespace {

namespace fs = std::filesystem;

/// Parsing adds to a definition's sources and origins, which hosts on other threads read. A file's
/// macros may themselves ask for a file.
std::recursive_mutex sourcesMutex;

/// The way to the files of a program.
class SourceAccess {
 public:
  SourceAccess(Definition& definition, std::span<const EmbeddedFile> bundled)
      : definition_(definition), bundled_(bundled) {}

  std::optional<std::string> find(const std::string& path, std::optional<std::uint32_t> origin) {
    const std::scoped_lock lock(sourcesMutex);
    const std::optional<Found> found = locate(path, origin);
    return found ? std::optional(found->name) : std::nullopt;
  }

  std::optional<Term> parse(Host& caller, const std::string& path,
                            std::optional<std::uint32_t> origin, SortId sort) {
    const std::scoped_lock lock(sourcesMutex);
    const std::optional<Found> found = locate(path, origin);
    if (!found) return std::nullopt;
    const std::pair key(found->name, sort);
    if (const auto known = programs_.find(key); known != programs_.end()) return known->second;
    // The machine that called is in the middle of a step.
    Machine machine(definition_.engine(), caller);
    const Span text = definition_.sources().whole(load(*found));
    try {
      return programs_[key] = definition_.parseProgram(machine, text, sort);
    } catch (const SourceError& error) {
      if (!origin) throw;
      throw IncludedFileError(definition_.sources(), error.diagnostics());
    }
  }

 private:
  struct Found {
    std::string path;  ///< As messages show it.
    std::string name;  ///< The same for every way to the file.
    const EmbeddedFile* embedded = nullptr;
  };

  std::optional<Found> locate(const std::string& path, std::optional<std::uint32_t> origin) const {
    const Syntax& syntax = definition_.syntax();
    const FileId near = origin ? definition_.originSpan(*origin).file : kNoFile;
    if (near != kNoFile) return locateBeside(path, near);
    FileId tried = syntax.modules[syntax.mainModule].span.file;
    std::optional<Found> found = locateBeside(path, tried);
    // A definition may extend one in another folder, whose rules name files of their own.
    for (const Module& module : syntax.modules) {
      if (found) break;
      if (module.span.file == kNoFile || module.span.file == tried) continue;
      tried = module.span.file;
      found = locateBeside(path, tried);
    }
    return found;
  }

  std::optional<Found> locateBeside(const std::string& path, FileId near) const {
    const SourceFile& beside = definition_.sources().files[near];
    const fs::path target =
        path.empty() ? fs::path(beside.path) : fs::path(beside.path).parent_path() / path;
    if (beside.embedded) {
      const std::string name = target.lexically_normal().string();
      const auto file = std::ranges::find(bundled_, name, &EmbeddedFile::path);
      if (file != bundled_.end()) return Found{name, name, &*file};
      if (target.is_relative()) return std::nullopt;
    }
    std::error_code error;
    const fs::path canonical = fs::canonical(target, error);
    if (error || !fs::is_regular_file(canonical, error)) return std::nullopt;
    return Found{target.string(), canonical.string()};
  }

  FileId load(const Found& found) {
    Sources& sources = definition_.sources();
    if (found.embedded == nullptr) return sources.read(found.path);
    const FileId file = sources.add(found.path, std::string(found.embedded->text));
    sources.files[file].embedded = true;
    return file;
  }

  Definition& definition_;
  std::span<const EmbeddedFile> bundled_;
  std::map<std::pair<std::string, SortId>, Term> programs_;
};

}  // namespace

Reflection reflectionOf(Definition& definition, std::span<const EmbeddedFile> bundled) {
  Reflection reflection;
  const auto access = std::make_shared<SourceAccess>(definition, bundled);
  reflection.findFile = std::bind_front(&SourceAccess::find, access);
  reflection.parseFile = std::bind_front(&SourceAccess::parse, access);
  reflection.position = [&definition](std::uint32_t origin) {
    const std::scoped_lock lock(sourcesMutex);
    return definition.sources().describe(definition.originSpan(origin));
  };
  reflection.showPretty = [&definition](Term term) { return printTerm(definition, term); };
  reflection.show = [&definition](Term term) {
    return printTerm(definition, term, PrintStyle::Line);
  };
  return reflection;
}

}  // namespace kiln
