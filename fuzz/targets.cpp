#include "fuzz/targets.hpp"

#include <map>

#include "cli/explore/documents.hpp"
#include "cli/explore/replay.hpp"
#include "cli/load/embedded.hpp"
#include "explorer/ltl/automaton.hpp"
#include "explorer/search/check.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/outer/parser.hpp"
#include "semantics/printer/printer.hpp"
#include "semantics/source/markdown.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
std::span<const EmbeddedFile> fuzzFiles();
}  // namespace kiln

namespace kiln::fuzz {
namespace {

/// `workers.k`, or the bundled language of this name.
Definition& language(std::string_view name = {}) {
  static std::map<std::string, Definition> loaded;
  const auto bundled = cli::findBundledLanguage(bundledFiles(), name);
  const LoadOptions options{.path = std::string(bundled ? bundled->mainFile : "workers.k"),
                            .bundled = bundled ? bundledFiles() : fuzzFiles(),
                            .pathIsBundled = true};
  return loaded.try_emplace(options.path, options).first->second;
}

std::string decoded(std::string_view bytes) {
  std::optional<std::string> text = decodeText(bytes);
  if (!text) throw cli::UsageError("it is a binary file");
  return std::move(*text);
}

/// A text that is among the sources for as long as this lives.
class Input {
 public:
  Input(Sources& sources, std::string text)
      : sources_(sources), file_(sources.add("input", std::move(text))) {}
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() { sources_.files.resize(file_); }

  Span span() const { return sources_.whole(file_); }

 private:
  Sources& sources_;
  FileId file_;
};

bool isLiterate(std::string_view text) { return text.find("```") != std::string_view::npos; }

void readOuterSyntax(const std::string& bytes) {
  Sources sources;
  SourceFile& file = sources.files[sources.add("input", decoded(bytes))];
  if (isLiterate(file.text)) file.code = selectCodeBlocks(file.text, "k").value();
  Diagnostics diagnostics(sources);
  outer::parseFile(sources, 0, diagnostics);
  diagnostics.check();
}

void readDefinition(const std::string& bytes) {
  const std::string text = decoded(bytes);
  const EmbeddedFile file{isLiterate(text) ? "input.md" : "input.k", text};
  readOuterSyntax(bytes);  // Most inputs end here, before the prelude is read.
  const Definition definition(
      LoadOptions{.path = std::string(file.path), .bundled = {&file, 1}, .pathIsBundled = true});
  for (const Diagnostic& warning : definition.tables().warnings) {
    render(definition.sources(), warning);
  }
}

void readRule(const std::string& bytes) {
  Definition& definition = language();
  const Input input(definition.sources(), decoded(bytes));
  // A rule with no rewrite can go on through the compiler, as a pattern.
  if (bytes.find("=>") == std::string::npos) {
    definition.compilePattern(input.span());
  } else {
    definition.parsers().parseSentence(input.span());
  }
}

/// The first line names the language.
void readProgram(const std::string& bytes) {
  const std::size_t lineEnd = bytes.find('\n');
  Definition& definition = language(bytes.substr(0, lineEnd));
  const Input input(definition.sources(), decoded(bytes.substr(lineEnd + 1)));
  Host host({.live = false, .input = ""});
  Machine machine(definition.engine(), host);
  const SortId sort = definition.variableSort("PGM").value();
  const Owned program =
      definition.build(machine, definition.parsers().parseProgram(input.span(), sort));
  printTerm(definition, program, PrintStyle::Program);
}

void readFormula(const std::string& bytes) {
  Definition& definition = language();
  const Input input(definition.sources(), bytes);
  explorer::Automaton automaton(explorer::parseFormula(definition.sources(), input.span()).formula);
  for (const explorer::Valuation valuation : {0x0ULL, 0x5555ULL, ~0ULL}) {
    automaton.edges(explorer::Automaton::kInitial, valuation);
  }
  explorer::compileFormula(definition, input.span());
}

/// Whatever its fingerprint, it is played on the default program of `workers.k`.
void readSchedule(const std::string& bytes) {
  constexpr std::uint64_t kMostSteps = 300;
  const explorer::Schedule schedule = cli::readScheduleDocument("input", bytes).schedule;
  Definition& definition = language();
  Host host({.live = false, .input = ""});
  Machine machine(definition.engine(), host);
  definition.initialize(machine, {});
  std::uint64_t steps = 0;
  cli::playSchedule(schedule, definition.layout(), machine, kMostSteps, steps, nullptr);
}

constexpr Target kTargets[] = {{"outer", readOuterSyntax}, {"definitions", readDefinition},
                               {"rules", readRule},        {"programs", readProgram},
                               {"formulas", readFormula},  {"schedules", readSchedule}};

}  // namespace

std::span<const Target> targets() { return kTargets; }

bool accepts(const Target& target, const std::string& bytes) {
  try {
    onLargeStack([&] { target.read(bytes); });
    return true;
  } catch (const SourceError&) {
  } catch (const EvaluationError&) {
  } catch (const LimitError&) {
  } catch (const cli::UsageError&) {
  } catch (const explorer::ReplayError&) {
  }
  return false;
}

}  // namespace kiln::fuzz
