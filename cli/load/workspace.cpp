#include "cli/load/workspace.hpp"

#include <fmt/core.h>

#include "cli/load/bundled.hpp"
#include "cli/process/files.hpp"
#include "semantics/reflection.hpp"

namespace kiln::cli {
namespace {

std::string_view extensionOf(std::string_view path) {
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
  const std::string_view name = flags.name.empty() ? extensionOf(programPath) : flags.name;
  if (const auto language = findBundledLanguage(bundled, name)) {
    options.path = language->mainFile;
    options.pathIsBundled = true;
  } else if (flags.name.empty() && programPath.empty()) {
    throw UsageError("no PROGRAM was given");
  } else if (flags.name.empty()) {
    throw UsageError(fmt::format(
        "cannot tell the language of {}; give -d a .k or .md file, or a bundled name: {}",
        programPath == "-" ? "standard input" : programPath, listBundledLanguages(bundled)));
  } else if (!isFile(flags.name)) {
    throw UsageError(fmt::format("{} is neither a file nor a bundled definition ({})", flags.name,
                                 listBundledLanguages(bundled)));
  }
  return options;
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

Definition& Workspace::load(const DefinitionFlags& flags, std::string_view programPath) {
  definition_ = std::make_unique<Definition>(locate(flags, programPath, bundled_));
  return *definition_;
}

std::unique_ptr<Host> Workspace::makeHost(const ProgramFlags& flags, HostOptions options) {
  options.allowShell = flags.allowShell;
  auto host = std::make_unique<Host>(std::move(options));
  connectHost(*host, *definition_, bundled_);
  return host;
}

}  // namespace kiln::cli
