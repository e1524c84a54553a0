#include "api/language.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/boundary.hpp"
#include "cli/load/bundled.hpp"
#include "cli/load/embedded.hpp"
#include "cli/load/native.hpp"
#include "cli/store/package.hpp"
#include "rewriter/builtins/hook.hpp"
#include "rewriter/machine/executable.hpp"
#include "rewriter/match/primitives.hpp"
#include "rewriter/native/native.hpp"
#include "semantics/image/image.hpp"
#include "semantics/passes/compile.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

/// A definition that has read more than this for its programs is not used again.
constexpr std::size_t kMostBytesKept = 1 << 20;
constexpr std::size_t kBytesPerText = 256;
constexpr std::size_t kMostIdle = 64;

void checkHooks(const std::map<std::string, Hook>& hooks, const Signature& signature) {
  for (const auto& [name, hook] : hooks) {
    if (name.empty() || !hook) throw Error(Error::Kind::Usage, "a hook has no name or no function");
  }
  for (const Symbol& symbol : signature.symbols()) {
    if (hooks.contains(symbol.hook) && (findHook(symbol.hook) != nullptr || isPrimitive(symbol))) {
      throw Error(Error::Kind::Usage, fmt::format("the hook `{}` is built in", symbol.hook));
    }
  }
}

std::shared_ptr<Language::State> loadLanguage(const LoadOptions& source,
                                              const LanguageOptions& options,
                                              std::string_view bundledName = {}) {
  std::shared_ptr<Language::State> state;
  api::acrossBoundary(Error::Kind::Definition, nullptr, [&] {
    state = std::make_shared<Language::State>(source, options, bundledName);
  });
  return state;
}

std::shared_ptr<Program::State> loadProgram(const std::shared_ptr<Language::State>& language,
                                            const std::function<FileId(Sources&)>& add) {
  std::shared_ptr<Program::State> state;
  api::acrossBoundary(Error::Kind::Program, nullptr,
                      [&] { state = std::make_shared<Program::State>(language, add); });
  return state;
}

/// To the library, `-` is a file like any other.
std::string pathOnDisk(const std::string& path) { return path == "-" ? "./-" : path; }

}  // namespace

std::string_view v1::version() { return KILN_VERSION; }

Language::State::State(LoadOptions source, LanguageOptions options, std::string_view bundledName)
    : options_(std::move(options)) {
  source.mainModule = options_.mainModule;
  source.syntaxModule = options_.syntaxModule;
  source.includeFolders = options_.includeFolders;
  source.bundled = bundledFiles();

  const auto packages = bundledPackages();
  const auto built = std::ranges::find(packages, bundledName, &EmbeddedFile::path);
  const bool isPlain = source.mainModule.empty() && source.syntaxModule.empty();
  const cli::Package package =
      built != packages.end() && isPlain ? cli::openPackage(built->text) : cli::Package();
  std::unique_ptr<Definition> first =
      package.image.empty() ? compile(source) : restoreDefinition(package.image);
  checkHooks(options_.hooks, first->signature());
  image_ = package.image.empty() ? saveDefinition(*first) : package.image;
  loadNative(*first, package.native);

  for (const Diagnostic& warning : first->tables().warnings) {
    warnings_.push_back(render(first->sources(), warning));
  }
  ownFiles_ = first->sources().files.size();
  idle_.reserve(kMostIdle);
  idle_.push_back(std::move(first));
}

std::unique_ptr<Definition> Language::State::compile(const LoadOptions& source) const {
  CompiledDefinition compiled = compileDefinition(parseDefinition(source));
  std::erase_if(compiled.system.equations, [&](const Rule& equation) {
    return options_.hooks.contains(compiled.system.signature[equation.function].hook);
  });
  return std::make_unique<Definition>(std::move(compiled));
}

void Language::State::loadNative(Definition& definition, std::string_view prebuilt) {
  Engine& engine = definition.engine();
  if (!prebuilt.empty()) {
    // Loaded code stays for good, so that of a bundled language is loaded once.
    static std::mutex mutex;
    static std::map<const char*, const NativeModule*> loaded;
    const std::scoped_lock lock(mutex);
    if (const auto known = loaded.find(prebuilt.data()); known != loaded.end()) {
      engine.useNative(*known->second);
    } else {
      try {
        cli::useNativeCode(engine, prebuilt);
        loaded[prebuilt.data()] = engine.executable().native();
      } catch (const NativeError&) {
        if (options_.native) throw;
      }
    }
  } else if (options_.native) {
    cli::useNativeCode(engine, cli::buildNativeCode(engine, ""));
  }
  native_ = engine.executable().native();
}

std::unique_ptr<Definition> Language::State::lend() {
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    std::unique_ptr<Definition> definition = std::move(idle_.back());
    idle_.pop_back();
    return definition;
  }
  std::unique_ptr<Definition> definition = restoreDefinition(image_);
  if (native_ != nullptr) definition->engine().useNative(*native_);
  return definition;
}

void Language::State::takeBack(std::unique_ptr<Definition> definition) noexcept {
  const std::deque<SourceFile>& files = definition->sources().files;
  std::size_t bytes = 0;
  for (std::size_t file = ownFiles_; file < files.size(); ++file) {
    bytes += kBytesPerText + files[file].text.size();
  }
  const std::scoped_lock lock(mutex_);
  if (bytes <= kMostBytesKept && idle_.size() < kMostIdle) idle_.push_back(std::move(definition));
}

Language Language::bundled(std::string_view name, const LanguageOptions& options) {
  const std::optional<cli::BundledLanguage> found = cli::findBundledLanguage(bundledFiles(), name);
  if (!found) {
    throw Error(Error::Kind::Definition,
                fmt::format("there is no bundled language `{}`; there are {}", name,
                            cli::listBundledLanguages(bundledFiles())));
  }
  return Language(
      loadLanguage({.path = std::string(found->mainFile), .pathIsBundled = true}, options, name));
}

Language Language::load(const std::string& path, const LanguageOptions& options) {
  return Language(loadLanguage({.path = pathOnDisk(path)}, options));
}

std::vector<std::string> Language::warnings() const { return state_->warnings(); }

Program Language::parse(std::string_view text, const std::string& name) const {
  return Program(
      loadProgram(state_, [&](Sources& sources) { return sources.addSaved(name, text); }));
}

Program Language::parseFile(const std::string& path) const {
  return Program(
      loadProgram(state_, [&](Sources& sources) { return sources.read(pathOnDisk(path)); }));
}

}  // namespace kiln
