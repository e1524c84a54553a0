// The debugger's verbs, and those of them that look at the present state.
#include "cli/debug/debugger.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/explore/replay.hpp"
#include "cli/report/console.hpp"
#include "cli/report/endings.hpp"
#include "configurations/cell_terms.hpp"
#include "explorer/inspect/mismatch.hpp"
#include "explorer/inspect/stuck.hpp"
#include "explorer/inspect/wording.hpp"
#include "rewriter/collections/sequence.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

/// The first word, and the rest without the blanks around it.
std::pair<std::string_view, std::string_view> splitWord(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r";
  const auto skipBlanks = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  };
  skipBlanks();
  const std::string_view word = text.substr(0, text.find_first_of(kBlanks));
  text.remove_prefix(word.size());
  skipBlanks();
  return {word, text.substr(0, text.find_last_not_of(kBlanks) + 1)};
}

std::string whose(std::optional<ThreadId> thread) {
  return thread ? fmt::format("thread {}: ", *thread) : "";
}

void printCells(const Definition& definition, Term term, CellId wanted) {
  const CellId cell = definition.layout().cellOf(term.symbol()).value();
  if (cell == wanted) return printResult(printTerm(definition, term) + "\n");
  if (definition.layout()[cell].isLeaf()) return;
  for (const Owned& child : subcells(definition.layout(), definition.signature(), term))
    printCells(definition, child, wanted);
}

}  // namespace

struct Debugger::Verb {
  std::string_view name;
  std::string_view arguments;
  std::string_view summary;
  void (Debugger::*action)(std::string_view);
};

/// A prefix means the first verb that it starts.
std::span<const Debugger::Verb> Debugger::verbs() {
  static constexpr Verb kVerbs[] = {
      {"step", "[N]", "take a step, or N", &Debugger::step},
      {"back", "[N]", "undo a step, or N", &Debugger::back},
      {"continue", "", "go on to a breakpoint or the end", &Debugger::proceed},
      {"rewind", "", "go back to a breakpoint or the start", &Debugger::rewind},
      {"goto", "N", "go to the state after N steps", &Debugger::jump},
      {"break", "[rule RULE | line N | pattern P]", "add a breakpoint, or list them",
       &Debugger::addBreakpoint},
      {"delete", "[N]", "remove a breakpoint, or all", &Debugger::deleteBreakpoint},
      {"print", "[CELL]", "print the configuration, or one cell", &Debugger::print},
      {"where", "", "show where each thread is", &Debugger::where},
      {"why", "[RULE]", "say why a rule, or the nearest rules, cannot apply", &Debugger::why},
      {"thread", "N | any", "let only that thread step", &Debugger::chooseThread},
      {"choices", "", "list the steps that are possible", &Debugger::listChoices},
      {"take", "N", "take one of them", &Debugger::take},
      {"load", "FILE", "follow a schedule that `search` or `check` saved", &Debugger::load},
      {"help", "", "list the commands", &Debugger::help},
      {"quit", "", "leave", nullptr}};
  return kVerbs;
}

Debugger::Debugger(Definition& definition, Machine& machine, Host& host, std::string programPath,
                   std::uint64_t longestRun)
    : definition_(definition),
      layout_(definition.layout()),
      host_(host),
      programPath_(std::move(programPath)),
      longestRun_(longestRun),
      fingerprint_(fingerprint(machine, host)),
      timeline_(layout_, machine),
      breakpoints_(definition, timeline_) {}

bool Debugger::execute(std::string_view line) {
  const auto [word, rest] = splitWord(line);
  if (word.empty() || word.starts_with('#')) return true;
  std::vector<std::string_view> names;
  for (const Verb& verb : verbs()) {
    names.push_back(verb.name);
    if (!verb.name.starts_with(word)) continue;
    if (verb.arguments.empty() && !rest.empty())
      throw UsageError(fmt::format("`{}` takes no argument", verb.name));
    if (verb.action == nullptr) return false;
    try {
      (this->*verb.action)(rest);
    } catch (const EvaluationError& error) {
      printResult(explainFailedCall(&definition_, error, &host_, timeline_.present().state));
    }
    return true;
  }
  const std::string hint = suggest(word, names);
  throw UsageError(
      fmt::format("there is no command `{}`; {}", word, hint.empty() ? "`help` lists them" : hint));
}

void Debugger::help(std::string_view) {
  for (const Verb& verb : verbs()) {
    printResult(
        fmt::format("{:40}{}\n", fmt::format("{} {}", verb.name, verb.arguments), verb.summary));
  }
  printResult("A RULE is a label, FILE:LINE or LINE. A command may be cut to its first letters.\n");
}

void Debugger::addBreakpoint(std::string_view words) {
  if (words.empty()) return printResult(breakpoints_.list());
  const auto [kind, argument] = splitWord(words);
  printResult(fmt::format("breakpoint {}\n", breakpoints_.add(kind, argument, programPath_)));
}

void Debugger::deleteBreakpoint(std::string_view number) {
  if (number.empty()) return breakpoints_.clear();
  breakpoints_.remove(numberIn(number));
}

void Debugger::print(std::string_view cell) {
  if (cell.starts_with('<') && cell.ends_with('>')) cell = cell.substr(1, cell.size() - 2);
  const std::optional<CellId> wanted = cell.empty() ? kRootCell : layout_.findCell(cell);
  if (!wanted) {
    std::vector<std::string_view> names;
    for (const Cell& each : layout_.cells) names.push_back(each.name);
    const std::string hint = suggest(cell, names);
    throw UsageError(
        fmt::format("there is no cell <{}>{}{}", cell, hint.empty() ? "" : "; ", hint));
  }
  const StreamView streams{.live = false, .input = host_.input()};
  printCells(definition_, configurationTerm(layout_, timeline_.present().state.terms(), streams),
             *wanted);
}

std::vector<std::optional<ThreadId>> Debugger::threadsShown() const {
  if (!layout_.threads || chosen_) return {chosen_};
  const std::vector<ThreadId> all = threadIds(layout_, timeline_.present().state.terms());
  return {all.begin(), all.end()};
}

void Debugger::where(std::string_view) {
  for (const std::optional<ThreadId> thread : threadsShown()) {
    const Term computation = timeline_.present().state.computation(layout_, thread);
    if (computation.is(kAbsent)) continue;
    const std::string place = definition_.sources().describe(placeOf(definition_, computation));
    printResult(fmt::format("{}at {}{}\n", whose(thread),
                            explorer::quoted(definition_, sequence::head(computation)),
                            place.empty() ? "" : ", " + place));
  }
}

void Debugger::why(std::string_view rule) {
  const std::vector<RuleId> steps =
      rule.empty() ? std::vector<RuleId>() : findSteps(definition_, rule);
  const Choices possible = timeline_.choices();
  for (const std::optional<ThreadId> thread : threadsShown()) {
    if (rule.empty()) explainFront(thread, possible);
    for (const RuleId step : steps) explainStep(step, thread, possible);
  }
}

Machine& Debugger::viewFrom(std::optional<ThreadId> thread) {
  Machine& machine = timeline_.view();
  if (!thread || !focus(layout_, machine, *thread)) unfocus(layout_, machine);
  return machine;
}

void Debugger::explainFront(std::optional<ThreadId> thread, const Choices& possible) {
  Diagnostic nearest;
  explorer::explainStuck(definition_, viewFrom(thread), nearest);
  for (const auto& choice : possible) {
    if (choice.step.thread != thread) continue;
    printResult(
        fmt::format("{}{} applies\n", whose(thread),
                    explorer::ruleName(definition_, definition_.stepInfo(choice.step.rule))));
    nearest.help.clear();
  }
  for (const Note& note : nearest.notes) {
    const std::string place = definition_.sources().describe(note.span);
    printResult(
        fmt::format("{}{}{}\n", whose(thread), place.empty() ? "" : place + ": ", note.message));
  }
  if (!nearest.help.empty()) printResult(fmt::format("{}{}\n", whose(thread), nearest.help));
}

void Debugger::explainStep(RuleId step, std::optional<ThreadId> thread, const Choices& possible) {
  const Rule& rule = definition_.engine().system().steps[step];
  Machine& machine = viewFrom(layout_.needsNoFocus(rule) ? std::nullopt : thread);
  std::string verdict = "applies";
  if (const auto mismatch = explorer::MismatchFinder(definition_, machine).find(rule)) {
    verdict = "does not apply: " + mismatch->reason;
  } else if (std::ranges::none_of(
                 possible, [step](const auto& choice) { return choice.step.rule == step; })) {
    verdict = "matches, but a rule of a better priority applies";
  }
  printResult(fmt::format("{}{} {}\n", whose(thread),
                          explorer::ruleName(definition_, definition_.stepInfo(step)), verdict));
}

}  // namespace kiln::cli
