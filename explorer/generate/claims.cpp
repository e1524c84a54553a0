#include "explorer/generate/claims.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "configurations/cell_terms.hpp"
#include "explorer/search/search.hpp"
#include "rewriter/builtins/literals.hpp"
#include "rewriter/term/compare.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kBriefState = 600;
constexpr const char* kOnSomeSchedule = ", on a schedule that `kiln search` or `check` can find";
/// How many times more schedules a case gets while it is being shrunk.
constexpr std::uint64_t kSuspicion = 5;
constexpr const char* kTooManyStates = "had too many states";

std::vector<Term> borrowed(const Row& slots) { return {slots.begin(), slots.end()}; }

/// On one line, without the tags of the cell that holds the declared ones.
std::string showConfiguration(const Language& language, const Ending& ending) {
  const Definition& definition = language.definition();
  const Owned state = configurationTerm(definition.layout(), borrowed(ending.slots));
  std::string text = printTerm(definition, state, PrintStyle::Line);
  const std::string tag = "<" + definition.layout()[kRootCell].name + "> ";
  if (!text.starts_with(tag)) return text;
  return text.substr(tag.size(), text.size() - 2 * tag.size() - 1);
}

/// For the end of a sentence.
std::string onSchedule(const RunOptions& options) {
  if (options.walks) return kOnSomeSchedule;
  return options.seed ? fmt::format(", on the schedule of `kiln run --seed {}`", *options.seed)
                      : "";
}

bool isIdle(const Ending& run) {
  return run.is(OutcomeKind::Stuck) ? run.steps < 2
                                    : run.outcome && run.steps == 0 && run.rulesFired == 0;
}

bool isOnlyRun(Language& language, Term program, const Ending& run) {
  if (run.hadThreads) return false;
  if (!language.offersChoices()) return true;
  const Ending walk = language.run(program, {.walks = true});
  return walk.isFinal() && !walk.hadChoice;
}

/// One case, put to the requirements. Each test gives a verdict, or nothing to go on.
class Trial {
 public:
  Trial(Language& language, const Requirements& required, const Case& tested)
      : language_(language), required_(required), tested_(tested) {}

  Verdict decide() {
    for (const auto test : {&Trial::assume, &Trial::evaluate, &Trial::runSchedules, &Trial::search,
                            &Trial::exclude, &Trial::inspectStates, &Trial::inspectEndings,
                            &Trial::compareSchedules, &Trial::compareWithRival}) {
      if (std::optional<Verdict> verdict = (this->*test)()) return *verdict;
    }
    if (runs_ == 0 || !isIdle(endings_.front())) return {.isCutOff = !allEnded()};
    return {.detail = describeHalt(endings_.front()), .isIdle = true};
  }

 private:
  bool isTrue(const Applied& test) {
    return language_.call(test.function, test.argumentsIn(tested_))->is(kTrue);
  }

  std::optional<Verdict> assume() {
    try {
      const auto isMet = [&](const Applied& assumption) { return isTrue(assumption); };
      if (std::ranges::all_of(required_.assumptions, isMet)) return {};
      return Verdict::discarded("did not meet the assumption");
    } catch (const EvaluationError& error) {
      return Verdict::discarded("gave the assumption no value", language_.show(error));
    }
  }

  std::optional<Verdict> evaluate() {
    try {
      if (!required_.holds || isTrue(*required_.holds)) return {};
      return Verdict::refuted("the function is false");
    } catch (const EvaluationError& error) {
      return Verdict::refuted("the function has no value", language_.show(error));
    }
  }

  /// Notes the first state where the invariant is not true. The run goes on only to be excluded.
  bool observe(const Moment& moment, std::uint64_t step, const RunOptions& schedule) {
    if (broken_) return true;
    const Definition& definition = language_.definition();
    try {
      if (language_.holds(*required_.invariant, moment.slots)) return true;
      std::string detail = "in the initial state";
      if (moment.rule != nullptr) {
        detail =
            fmt::format("after step {}, by the rule at {}{}", step,
                        definition.sources().describe(moment.rule->span), onSchedule(schedule));
      }
      broken_ = Verdict::refuted("the invariant is false", detail);
    } catch (const EvaluationError& error) {
      broken_ = Verdict::refuted("the invariant has no value", language_.show(error));
    }
    return required_.unless.has_value();
  }

  const Ending& run(RunOptions options) {
    std::uint64_t step = 0;
    if (required_.invariant) {
      options.observe = [&](const Moment& moment) { return observe(moment, step++, options); };
    }
    schedules_.push_back(onSchedule(options));
    ++runs_;
    return endings_.emplace_back(language_.run(tested_.program, options));
  }

  std::optional<Verdict> runSchedules() {
    if (!required_.needsRuns()) return {};
    const bool hasThreads = run({}).hadThreads;
    bool hasChoices = language_.offersChoices() && !required_.searches();
    const std::uint64_t count = required_.schedules * (tested_.isSuspect ? kSuspicion : 1);
    const std::uint64_t ofText = hashBytes(tested_.text.data(), tested_.text.size());
    for (std::uint64_t seed = 1; seed < count && !broken_; ++seed) {
      if (hasThreads) run({.seed = seed});
      if (!hasChoices) continue;
      const Ending& walk = run({.seed = ofText + seed, .walks = true});
      hasChoices = walk.hadChoice && (walk.isFinal() || tested_.isSuspect);
    }
    return {};
  }

  bool allEnded() const { return std::ranges::all_of(endings_, &Ending::isFinal); }

  std::uint64_t lengthOfRun() const {
    return endings_.front().isFinal() ? endings_.front().steps : 0;
  }

  std::optional<Verdict> search() {
    if (broken_ || runs_ == 0 || !required_.searches()) return {};
    if (endings_.front().slots.empty() && !allEnded()) return Verdict::endless();
    const std::optional<std::vector<Ending>> all = language_.search(tested_.program, lengthOfRun());
    if (!all) return Verdict::discarded(kTooManyStates);
    endings_.insert(endings_.end(), all->begin(), all->end());
    searched_ = true;
    return {};
  }

  bool endsWhere(const explorer::Property& property, const Ending& ending) {
    return language_.holds(property, borrowed(ending.slots));
  }

  std::optional<Verdict> exclude() {
    const auto isExcluded = [&](const Ending& ending) {
      return ending.outcome && endsWhere(*required_.unless, ending);
    };
    if (!required_.unless || std::ranges::none_of(endings_, isExcluded)) return {};
    return Verdict::discarded("ended in an excluded state");
  }

  std::optional<Verdict> inspectStates() {
    if (broken_ || !required_.invariant || !required_.allSchedules) return broken_;
    const std::optional<bool> holds =
        language_.check(tested_.program, *required_.invariant, lengthOfRun());
    if (!holds) return Verdict::discarded(kTooManyStates);
    if (*holds) return {};
    return Verdict::refuted("the invariant is false", "on a schedule that `kiln check` finds");
  }

  std::string describeHalt(const Ending& ending) const {
    if (ending.error) return "at " + language_.show(*ending.error);
    const Definition& definition = language_.definition();
    if (ending.outcome->kind == OutcomeKind::Failed) {
      const std::string errors =
          explorer::capturedText(definition.layout(), ending.slots, Stream::Error);
      return fmt::format("with status {}: {}", ending.outcome->exitCode,
                         errors.substr(0, errors.find('\n')));
    }
    const std::vector<UnfinishedThread>& threads = ending.outcome->unfinished;
    const auto blocked = std::ranges::min_element(threads, {}, &UnfinishedThread::waitsFor);
    if (blocked == threads.end()) return "with nothing left to do";
    return "at " + printBrief(definition, blocked->computation);
  }

  std::optional<Verdict> inspectEndings() {
    for (std::size_t index = 0; index < endings_.size(); ++index) {
      const Ending& ending = endings_[index];
      const std::string schedule = index < runs_ ? schedules_[index] : kOnSomeSchedule;
      for (const OutcomeKind kind : required_.never) {
        if (!ending.is(kind)) continue;
        return Verdict::refuted(kind == OutcomeKind::Stuck      ? "the program gets stuck"
                                : kind == OutcomeKind::Deadlock ? "the program deadlocks"
                                                                : "the program fails",
                                describeHalt(ending) + schedule);
      }
      if (required_.finally && ending.outcome && !endsWhere(*required_.finally, ending)) {
        std::string state = showConfiguration(language_, ending);
        if (state.size() > kBriefState) state = state.substr(0, kBriefState) + "...";
        return Verdict::refuted("the final condition is false", "in " + state + schedule);
      }
    }
    if (required_.finally && std::ranges::none_of(endings_, &Ending::isFinal)) {
      return Verdict::endless();
    }
    return {};
  }

  std::set<std::string> resultsOf(const Language& language, std::span<const Ending> endings) const {
    std::set<std::string> results;
    for (const Ending& ending : endings) {
      results.insert(resultOf(language, ending, required_.observed));
    }
    return results;
  }

  std::optional<Verdict> compareSchedules() {
    if (!required_.deterministic) return {};
    const std::set<std::string> results = resultsOf(language_, std::span(endings_).subspan(runs_));
    if (results.size() < 2) return {};
    return Verdict::refuted(
        "the program has several results",
        fmt::format("one: {}\nanother: {}", *results.begin(), *results.rbegin()));
  }

  std::optional<Verdict> compareWithRival() {
    if (!required_.compares()) return {};
    if (!allEnded()) return Verdict::endless();
    Language& rival = required_.rival != nullptr ? *required_.rival : language_;
    std::string text = tested_.text;
    Owned program;
    try {
      if (const std::optional<Applied>& variant = required_.variant) {
        text = language_.textOf(
            language_.callUnobserved(variant->function, variant->argumentsIn(tested_)));
      }
      program = rival.read(text);
    } catch (const EvaluationError& error) {
      return Verdict::discarded("had no variant", language_.show(error));
    } catch (const SourceError& error) {
      return Verdict::refuted("the second program does not parse", error.what());
    }
    std::optional<Verdict> verdict = compareResults(rival, program);
    if (verdict && required_.variant && verdict->kind == Verdict::Kind::Refuted) {
      verdict->detail += "\nwhere the second program is\n  " + text;
    }
    return verdict;
  }

  std::optional<Verdict> compareResults(Language& rival, Term program) {
    const Ending theirRun = rival.run(program);
    if (!theirRun.isFinal()) return Verdict::endless();
    std::set<std::string> first = resultsOf(language_, std::span(endings_).first(1));
    std::set<std::string> second = resultsOf(rival, {&theirRun, 1});
    if (first == second && !searched_) return {};
    // Two runs may differ only in the choices that they made.
    if (!isOnlyRun(language_, tested_.program, endings_.front()) ||
        !isOnlyRun(rival, program, theirRun)) {
      const auto ours = language_.search(tested_.program, lengthOfRun());
      const auto theirs = rival.search(program, theirRun.steps);
      if (!ours || !theirs) {
        return first == second
                   ? Verdict::discarded(kTooManyStates)
                   : Verdict::undecided("had runs that differ, but too many states to search",
                                        tested_.text);
      }
      first = resultsOf(language_, *ours);
      second = resultsOf(rival, *theirs);
    }
    if (first == second) return {};
    std::string detail;
    for (const std::string& result : first) detail += "first: " + result + "\n";
    for (const std::string& result : second) detail += "second: " + result + "\n";
    detail.pop_back();
    return Verdict::refuted("the results differ", detail);
  }

  Language& language_;
  const Requirements& required_;
  const Case& tested_;
  /// Those of the `runs_` scheduled runs, and then those of a search.
  std::vector<Ending> endings_;
  std::vector<std::string> schedules_;
  std::size_t runs_ = 0;
  bool searched_ = false;
  std::optional<Verdict> broken_;
};

}  // namespace

bool Requirements::readsArguments() const {
  return (holds && holds->takesArguments) || (variant && variant->takesArguments) ||
         std::ranges::any_of(assumptions, &Applied::takesArguments);
}

std::vector<SymbolId> Requirements::functions() const {
  std::vector<SymbolId> all;
  for (const Applied& assumption : assumptions) all.push_back(assumption.function);
  if (holds) all.push_back(holds->function);
  return all;
}

std::string resultOf(const Language& language, const Ending& ending,
                     const std::vector<std::string>& observed) {
  if (!ending.outcome) return ending.error ? "stuck" : "unfinished";
  const Definition& definition = language.definition();
  const CellLayout& layout = definition.layout();
  std::string result(outcomeName(ending.outcome->kind));
  if (ending.outcome->exitCode != 0) {
    result += fmt::format(" with status {}", ending.outcome->exitCode);
  }
  // What is left of a run that went wrong differs with each order of evaluation.
  const bool wentWrong = ending.is(OutcomeKind::Stuck) || ending.is(OutcomeKind::Deadlock);
  for (const std::string& cell : observed) {
    if (wentWrong) break;
    const Term content = ending.slots[*layout.slotOf(*layout.findCell(cell))];
    result +=
        fmt::format(", <{0}> {1} </{0}>", cell, printTerm(definition, content, PrintStyle::Line));
  }
  if (!observed.empty()) return result;
  if (layout.streamSlot(Stream::Output)) {
    return result + ", printing " +
           quoteString(explorer::capturedText(layout, ending.slots, Stream::Output));
  }
  return wentWrong ? result : result + ", " + showConfiguration(language, ending);
}

Claim claimOf(Language& language, Requirements requirements) {
  return [&language, required = std::move(requirements)](const Case& tested) {
    return Trial(language, required, tested).decide();
  };
}

}  // namespace kiln::generate
