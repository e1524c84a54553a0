#include "tests/semantics/passes/language.hpp"

#include <algorithm>

#include "configurations/cell_terms.hpp"
#include "configurations/scheduler.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/definition.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::testing {
namespace {

constexpr std::uint64_t kMostSteps = 100'000;

std::string fileOf(std::string_view module) {
  if (module.ends_with("endmodule")) return std::string(module);
  return "module TEST imports DOMAINS\n" + std::string(module) + "\nendmodule\n";
}

std::unique_ptr<Definition> load(const std::string& text) {
  const EmbeddedFile files[] = {{"test.k", text}};
  return std::make_unique<Definition>(
      LoadOptions{.path = "test.k", .bundled = files, .pathIsBundled = true});
}

std::string compact(const Definition& definition, Term term) {
  std::string text = printTerm(definition, definition.foldAliases(term), PrintStyle::Line);
  std::erase(text, ' ');
  return text;
}

void collectLeaves(const Definition& definition, Term term,
                   std::map<std::string, std::vector<std::string>>& leaves) {
  const Cell& cell = definition.layout()[definition.layout().cellOf(term.symbol()).value()];
  if (cell.isLeaf()) return leaves[cell.name].push_back(compact(definition, term[0]));
  for (const Owned& child : subcells(definition.layout(), definition.signature(), term)) {
    collectLeaves(definition, child, leaves);
  }
}

std::map<std::string, std::string> leavesOf(const Definition& definition, const Machine& machine) {
  std::map<std::string, std::vector<std::string>> leaves;
  collectLeaves(definition, configurationTerm(definition.layout(), machine.slots()), leaves);
  std::map<std::string, std::string> joined;
  for (auto& [name, contents] : leaves) {
    std::ranges::sort(contents);
    for (const std::string& content : contents)
      joined[name] += (joined[name].empty() ? "" : "|") + content;
  }
  return joined;
}

Span addText(Definition& definition, const std::string& text) {
  return definition.sources().whole(definition.sources().add("text", text));
}

std::vector<std::string> solve(Definition& definition, Machine& machine,
                               const std::string& pattern) {
  std::vector<std::string> solutions;
  unfocus(definition.layout(), machine);
  machine.forEachMatch(definition.compilePattern(addText(definition, pattern)).query,
                       [&](const Match& match) {
                         std::string& solution = solutions.emplace_back();
                         for (const Term value : match.values)
                           solution += (solution.empty() ? "" : ";") + compact(definition, value);
                         return true;
                       });
  std::ranges::sort(solutions);
  return solutions;
}

}  // namespace

Final run(std::string_view module, const Trial& trial) {
  Final final;
  onLargeStack([&] {
    const auto definition = load(fileOf(module));
    const auto sink = [&](int descriptor, std::string_view text) {
      (descriptor == 1 ? final.output : final.errors) += text;
    };
    Host host({.live = trial.pattern.empty(), .input = trial.input, .sink = sink});
    Machine machine(definition->engine(), host);
    VariableValues values{
        {"PGM", definition->parseProgram(machine, addText(*definition, trial.program))}};
    for (const auto& [name, text] : trial.variables) {
      values[name] = definition->parseVariable(machine, name, addText(*definition, text));
    }
    definition->initialize(machine, values);
    EXPECT_TRUE(Scheduler(definition->layout(), machine).run(kMostSteps));
    host.flush();
    final.cells = leavesOf(*definition, machine);
    if (!trial.pattern.empty()) final.solutions = solve(*definition, machine, trial.pattern);
  });
  return final;
}

::testing::AssertionResult rejects(std::string_view module, std::string_view message,
                                   std::string_view at) {
  const std::string text = fileOf(module);
  try {
    onLargeStack([&] { load(text); });
  } catch (const SourceError& error) {
    const Diagnostic& first = error.diagnostics().front();
    if (first.message.find(message) != std::string::npos &&
        text.substr(first.span.begin).starts_with(at)) {
      return ::testing::AssertionSuccess();
    }
    return ::testing::AssertionFailure() << error.what();
  }
  return ::testing::AssertionFailure() << "the definition was accepted";
}

}  // namespace kiln::testing
