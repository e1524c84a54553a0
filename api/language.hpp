// What stands behind a `Language` and a `Program`.
#pragma once

#include <mutex>

#include "api/include/kiln/kiln.hpp"
#include "rewriter/builtins/host.hpp"
#include "semantics/definition.hpp"

namespace kiln {

struct NativeModule;

/// A `Definition` keeps every text that it parses, and serves one thread. So a language is an
/// image, and lends each program a definition restored from it.
class Language::State {
 public:
  /// With the name of a bundled language, whose package may then save compiling it.
  State(LoadOptions source, LanguageOptions options, std::string_view bundledName = {});

  std::unique_ptr<Definition> lend();
  /// Keeps it for the next program, whose grammar is then ready, unless it has grown too much.
  void takeBack(std::unique_ptr<Definition> definition) noexcept;

  const std::map<std::string, Hook>& hooks() const { return options_.hooks; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::unique_ptr<Definition> compile(const LoadOptions& source) const;
  void loadNative(Definition& definition, std::string_view prebuilt);

  LanguageOptions options_;
  std::string image_;
  const NativeModule* native_ = nullptr;
  std::vector<std::string> warnings_;
  std::size_t ownFiles_ = 0;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Definition>> idle_;
};

class Program::State {
 public:
  /// `add` puts the program among the sources.
  State(std::shared_ptr<Language::State> language, const std::function<FileId(Sources&)>& add);
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State();

  Definition& definition() { return *definition_; }
  const std::string& text() const { return definition_->sources().files[file_].text; }
  std::vector<SyntaxNode> tree() const;

  /// The host keeps what is printed in the configuration, and touches no stream of the process.
  HostOptions hostOptions(const Setup& setup);
  std::unique_ptr<Host> makeHost(HostOptions options) const;
  /// Sets the machine to the initial configuration.
  void start(Machine& machine, const Setup& setup);
  /// A pattern or a property, as a text that diagnostics can point into.
  Span addText(std::string name, std::string_view text);
  /// What all the machines of this program obey.
  bool& interrupt() { return interrupt_; }

 private:
  std::shared_ptr<Language::State> language_;
  std::unique_ptr<Definition> definition_;
  bool interrupt_ = false;
  /// It parses the files that the program includes, once for all its runs.
  Reflection reflection_;
  FileId file_ = kNoFile;
  std::optional<Ast> parsed_;
  TermArena arena_;
  std::optional<Term> term_;  ///< Built at the first start, since that may evaluate functions.
};

}  // namespace kiln
