#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "rewriter/term/stack.hpp"
#include "semantics/outer/files.hpp"
#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

/// `imp-typed.k` gives `IMP-TYPED`.
std::string moduleNameOfPath(std::string_view path) {
  const std::string_view file = path.substr(path.rfind('/') + 1);
  std::string name(file.substr(0, file.rfind('.')));
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return name;
}

bool isOnlyForProofs(const Module& module) {
  const Attributes& attributes = module.attributes;
  return attributes.has("symbolic") || attributes.has("haskell") || attributes.has("kast");
}

/// For a module of the library that is not read unasked.
std::string libraryFileHelp(const std::string& module) {
  for (const EmbeddedFile& file : preludeFiles()) {
    for (const char* end : {" ", "\n"}) {
      if (file.text.find(fmt::format("\nmodule {}{}", module, end)) == file.text.npos) continue;
      return fmt::format("write `requires \"{}.md\"` at the top of the file",
                         file.path.substr(0, file.path.rfind('.')));
    }
  }
  return {};
}

class ModuleSelector {
 public:
  ModuleSelector(LoadedFiles files, const Sources& sources, Syntax& syntax,
                 Diagnostics& diagnostics)
      : files_(std::move(files)), sources_(sources), syntax_(syntax), diagnostics_(diagnostics) {
    for (Module& module : files_.modules) {
      const auto [entry, isNew] = entries_.try_emplace(module.name.text, Entry{&module});
      if (isNew) continue;
      const Span first = entry->second.module->name.span;
      if (sources_.files[first.file].embedded && !sources_.files[module.name.span.file].embedded) {
        shadowed_.emplace(module.name.text, entry->second);
        entry->second = {&module};
      } else {
        diagnostics_.error(module.name.span,
                           fmt::format("the module {} is declared twice", module.name.text), {},
                           {{"it is first declared here", first}});
      }
    }
  }

  std::vector<Module> run(const LoadOptions& options) {
    const std::string main = options.mainModule.empty() ? defaultMain() : options.mainModule;
    std::string forPrograms = options.syntaxModule;
    if (forPrograms.empty()) {
      forPrograms = entries_.contains(main + "-SYNTAX") ? main + "-SYNTAX" : main;
    }
    syntax_.mainModule = include({main}).value_or(0);
    syntax_.syntaxModule = include({forPrograms}).value_or(0);
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const Name companion = {kept_[i]->name.text + std::string(kProgramParsingSuffix),
                              kept_[i]->name.span};
      if (entries_.contains(companion.text)) include(companion);
    }
    std::vector<Module> modules;
    for (Module* module : kept_) modules.push_back(std::move(*module));
    return modules;
  }

 private:
  struct Entry {
    Module* module = nullptr;
    bool open = false;
    std::optional<ModuleId> id;
  };

  std::string defaultMain() const {
    const SourceFile& root = sources_.files[files_.root];
    std::string name = moduleNameOfPath(root.path);
    const auto entry = entries_.find(name);
    if (entry != entries_.end() && entry->second.module->name.span.file >= files_.root) return name;
    if (!files_.modules.empty() && files_.modules.back().name.span.file >= files_.root) {
      return files_.modules.back().name.text;
    }
    const char* reason = trim(root.text).empty() ? "is empty"
                         : root.code.empty()     ? "holds no module"
                                                 : "holds no module in a ```k block";
    fail(sources_, {}, fmt::format("{} {}", root.path, reason));
  }

  /// A user's module may take the name of a built-in one, which the built-in files still get.
  Entry* find(const Name& name) {
    const bool builtIn = name.span.file != kNoFile && sources_.files[name.span.file].embedded;
    auto& entries = builtIn && shadowed_.contains(name.text) ? shadowed_ : entries_;
    if (const auto found = entries.find(name.text); found != entries.end()) return &found->second;
    std::vector<std::string_view> names;
    for (const auto& [known, entry] : entries_) names.push_back(known);
    std::string help = libraryFileHelp(name.text);
    if (help.empty()) help = suggest(name.text, names);
    if (help.empty() && name.span.file != kNoFile)
      help = "if another file declares it, name that with `requires` at the top of this one";
    diagnostics_.error(name.span, fmt::format("there is no module {}", name.text), help);
    return nullptr;
  }

  std::optional<ModuleId> include(const Name& name) {
    checkStack();
    Entry* entry = find(name);
    if (entry == nullptr) return std::nullopt;
    if (entry->open) {
      diagnostics_.error(
          name.span, fmt::format("the module {} imports itself by way of this import", name.text));
    }
    const Module& module = *entry->module;
    const bool isImport = name.span.file != kNoFile;
    if (entry->open || entry->id || (isImport && isOnlyForProofs(module))) return entry->id;

    entry->open = true;
    std::vector<kiln::Import> imports;
    for (const Import& import : module.imports) {
      if (const std::optional<ModuleId> id = include(import.module)) {
        imports.push_back({*id, import.isPublic.value_or(!module.attributes.has("private"))});
      }
    }
    // As in K, a configuration brings maps with it.
    if (std::ranges::count(module.bubbles, SentenceKind::Configuration, &Bubble::kind) > 0) {
      if (const std::optional<ModuleId> id = include({"MAP"})) imports.push_back({*id});
    }
    entry->open = false;
    entry->id = static_cast<ModuleId>(kept_.size());
    kept_.push_back(entry->module);
    syntax_.modules.push_back(
        {module.name.text, std::move(imports), {}, module.attributes, module.name.span});
    return entry->id;
  }

  LoadedFiles files_;
  const Sources& sources_;
  Syntax& syntax_;
  Diagnostics& diagnostics_;
  std::map<std::string, Entry> entries_;
  std::map<std::string, Entry> shadowed_;
  std::vector<Module*> kept_;
};

}  // namespace

std::vector<Module> selectModules(LoadedFiles files, const LoadOptions& options,
                                  const Sources& sources, Syntax& syntax,
                                  Diagnostics& diagnostics) {
  return ModuleSelector(std::move(files), sources, syntax, diagnostics).run(options);
}

}  // namespace kiln::outer
