#include "cli/load/workspace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "cli/load/bundled.hpp"
#include "cli/load/cached.hpp"
#include "cli/load/native.hpp"
#include "cli/process/files.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "configurations/rule_parts.hpp"
#include "rewriter/native/native.hpp"
#include "semantics/image/image.hpp"
#include "semantics/reflection.hpp"

namespace kiln::cli {
namespace {

/// What `-d` gives, or else the program's extension.
std::string_view nameOf(const DefinitionFlags& flags, std::string_view path) {
  if (!flags.name.empty()) return flags.name;
  const std::size_t dot = path.find_last_of("./");
  return dot != std::string_view::npos && path[dot] == '.' ? path.substr(dot + 1) : "";
}

LoadOptions locate(const DefinitionFlags& flags, std::string_view programPath,
                   std::span<const EmbeddedFile> bundled) {
  LoadOptions options{.path = flags.name,
                      .mainModule = flags.mainModule,
                      .syntaxModule = flags.syntaxModule,
                      .includeFolders = flags.includeFolders,
                      .markdownSelector = flags.markdownSelector,
                      .bundled = bundled};
  if (const auto language = findBundledLanguage(bundled, nameOf(flags, programPath))) {
    options.path = language->mainFile;
    options.pathIsBundled = true;
  } else if (flags.name.empty() && programPath.empty()) {
    throw UsageError("no PROGRAM was given");
  } else if (flags.name.empty() && (programPath.ends_with(".k") || programPath.ends_with(".md"))) {
    throw UsageError(fmt::format(
        "{0} is a definition: write `-d {0} PROGRAM`, or check it with `kiln compile {0}`",
        programPath));
  } else if (!flags.name.ends_with(".k") && programPath.ends_with(".k") && isFile(flags.name) &&
             !flags.name.ends_with(".md")) {
    throw UsageError(
        fmt::format("-d takes the definition: write `-d {} {}`", programPath, flags.name));
  } else if (flags.name.empty()) {
    throw UsageError(fmt::format(
        "cannot tell the language of {}; give -d a .k or .md file, or a bundled name: {}",
        programPath == "-" ? "standard input" : programPath, listBundledLanguages(bundled)));
  } else if (std::error_code error;
             std::filesystem::is_directory(flags.name, error) && !isFile(flags.name + ".k")) {
    throw UsageError(fmt::format("{} is a folder; name the definition's main file", flags.name));
  } else if (!isFile(flags.name) && isFile(flags.name + ".k")) {
    throw UsageError(fmt::format("there is no file {0}; did you mean {0}.k?", flags.name));
  } else if (!isFile(flags.name)) {
    throw UsageError(fmt::format("{} is neither a file nor a bundled definition ({})", flags.name,
                                 listBundledLanguages(bundled)));
  }
  return options;
}

void printWarnings(const Definition& definition) {
  constexpr std::size_t kMostShown = 5;
  const std::vector<Diagnostic>& warnings = definition.tables().warnings;
  for (std::size_t index = 0; index < std::min(warnings.size(), kMostShown); ++index)
    printDiagnostic(render(definition.sources(), warnings[index]));
  if (warnings.size() > kMostShown)
    printDiagnostic(fmt::format("note: `kiln compile` shows all {} warnings\n", warnings.size()));
}

/// The files beside a definition on disk that its rules give to `#parseFile` by name.
std::set<std::string> filesParsedBy(const Definition& definition) {
  const Syntax& syntax = definition.syntax();
  const SourceFile& main = definition.sources().files[syntax.modules[syntax.mainModule].span.file];
  std::set<std::string> paths;
  if (main.embedded) return paths;
  std::set<std::filesystem::path> folders;
  for (const Module& module : syntax.modules) {
    if (module.span.file == kNoFile) continue;
    const SourceFile& file = definition.sources().files[module.span.file];
    if (!file.embedded) folders.insert(std::filesystem::path(file.path).parent_path());
  }
  const auto note = [&](const Pattern& call) {
    if (!hookOf(definition.signature(), call).starts_with("SOURCE.") || call.children.empty() ||
        call.children[0].symbol != symbols::kString) {
      return;
    }
    for (const std::filesystem::path& folder : folders) {
      paths.insert((folder / call.children[0].text).lexically_normal());
    }
  };
  const auto noteIn = [&](const Rule& rule) {
    forEachPattern(rule, [&](const Pattern& pattern) { forEachSubpattern(pattern, note); });
  };
  const System& system = definition.engine().system();
  for (const Rule& equation : system.equations) noteIn(equation);
  for (const Rule& step : system.steps) noteIn(step);
  noteIn(definition.tables().initialSlots);
  return paths;
}

}  // namespace

void DefinitionFlags::declare(Flags& flags) {
  flags.group("Definition");
  flags.text("-d,--definition", "X", name,
             "A .k or .md file, or a bundled name (default: by the program's extension)");
  declareOptions(flags);
}

void DefinitionFlags::declareOptions(Flags& flags) {
  flags.group("Definition");
  flags.text("--main-module", "NAME", mainModule, "Default: the file's name in capitals");
  flags.text("--syntax-module", "NAME", syntaxModule, "Parses programs (default: <main>-SYNTAX)");
  flags.texts("-I", "DIR", includeFolders, "Look here too for files that are required");
  flags.text("--md-selector", "TAGS", markdownSelector, "The Markdown blocks to read (default: k)");
  flags.choice("--backend", {"bytecode", "native"}, backend,
               "Default: native where it is already built");
}

Workspace::Workspace(Bundle bundle, Job* job)
    : files_(bundle.files.begin(), bundle.files.end()), packages_(bundle.packages), job_(job) {
  if (std::optional<std::string> bytes = readOwnPackage()) {
    own_ = openPackage(keep(std::move(*bytes)));
    files_.insert(files_.begin(), own_->files.begin(), own_->files.end());
  }
}

Definition& Workspace::load(const DefinitionFlags& flags, std::string_view programPath) {
  if (own_ && flags.name.empty()) {
    loadOwn(flags);
  } else {
    loadNamed(flags, programPath);
  }
  chooseBackend(flags);
  return *definition_;
}

void Workspace::loadOwn(const DefinitionFlags& flags) {
  if (!flags.isPlain()) throw UsageError("this interpreter's modules were chosen when it was made");
  loaded_ = *own_;
  definition_ = restoreDefinition(loaded_.image);
  // The files that its rules parse are now in the package.
  for (SourceFile& file : definition_->sources().files) file.embedded = true;
}

void Workspace::loadNamed(const DefinitionFlags& flags, std::string_view programPath) {
  const LoadOptions options = locate(flags, programPath, files_);
  const auto built = std::ranges::find(packages_, nameOf(flags, programPath), &EmbeddedFile::path);
  if (built != packages_.end() && flags.isPlain()) {
    loaded_ = openPackage(built->text);
  } else if (std::optional<std::string> image = findCurrentImage(cache_, options)) {
    loaded_ = {keep(std::move(*image))};
  } else {
    definition_ = std::make_unique<Definition>(options);
    loaded_ = {keep(saveDefinition(*definition_))};
    cache_.store(definitionKey(options), std::string(loaded_.image));
    // Once for each edit, as a compiler under `make` does. Commands with no program decide for
    // themselves.
    if (!programPath.empty() && !options.pathIsBundled) printWarnings(*definition_);
    return;
  }
  definition_ = restoreDefinition(loaded_.image);
}

void Workspace::chooseBackend(const DefinitionFlags& flags) {
  if (flags.backend == "bytecode") return;
  const bool demanded = flags.backend == "native";
  if (loaded_.native.empty()) {
    const std::string key = nativeKey(loaded_.image);
    std::optional<std::string> object = cache_.find(key);
    if (!object && !demanded) return;
    if (!object)
      cache_.store(key, object.emplace(buildNativeCode(definition_->engine(), flags.nativeFolder)));
    loaded_.native = keep(std::move(*object));
  }
  try {
    useNativeCode(definition_->engine(), loaded_.native);
  } catch (const NativeError&) {
    // Where a process may not load code, bytecode gives the same results.
    if (demanded) throw;
  }
}

Package Workspace::package() {
  Package package = loaded_;
  for (const std::string& path : filesParsedBy(*definition_)) {
    std::optional<std::string> text = readFile(path);
    if (text) package.files.push_back({keep(path), keep(std::move(*text))});
  }
  return package;
}

std::unique_ptr<Host> Workspace::makeHost(const ProgramFlags& flags, HostOptions options) {
  options.allowShell = flags.allowShell;
  options.awaitInput = Watchdog::awaitInput;
  auto host = std::make_unique<Host>(std::move(options));
  host->reflection = reflectionOf(*definition_, files_);
  return host;
}

}  // namespace kiln::cli
