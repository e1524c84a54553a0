// A definition, set up to run many small programs one after another.
#pragma once

#include <functional>

#include "configurations/outcome.hpp"
#include "configurations/scheduler.hpp"
#include "explorer/generate/coverage.hpp"
#include "explorer/generate/scratch.hpp"
#include "explorer/inspect/probes.hpp"
#include "explorer/search/check.hpp"

namespace kiln::generate {

struct LanguageOptions {
  /// The configuration's variables, but for `$PGM`.
  VariableValues variables;
  /// Of the programs; by default `likelyProgramSort`.
  std::optional<SortId> sort;
  /// The most steps in one run, and the most states in one search.
  std::uint64_t depth = 10'000;
  std::uint64_t maxStates = 2'000;
};

/// Where a run stopped.
struct Ending {
  /// With no focus. Empty if the run stopped within a step.
  Row slots;
  /// With neither of these, a limit or the observer stopped it.
  std::optional<Outcome> outcome;
  std::optional<EvaluationError> error;
  std::uint64_t steps = 0;       ///< After an error, the rules that fired may stand in for them.
  std::uint64_t rulesFired = 0;  ///< Of the author's, equations included.
  bool hadThreads = false;       ///< More than one.
  bool hadChoice = false;        ///< Within a thread. Only a walk can tell.

  bool isFinal() const { return outcome || error; }
  bool is(OutcomeKind kind) const {
    return outcome ? outcome->kind == kind : error && kind == OutcomeKind::Stuck;
  }
};

/// One step of a run, as its observer sees it.
struct Moment {
  std::span<const Term> slots;  ///< After the step, with no focus.
  /// Null in the initial state.
  const RuleInfo* rule = nullptr;
  std::optional<ThreadId> thread;
};

struct RunOptions {
  /// With none, the schedule is that of `kiln run`.
  std::optional<std::uint64_t> seed;
  /// Whether the seed also chooses among the steps of one thread, as no `kiln run` does.
  bool walks = false;
  /// Returns whether to go on.
  std::function<bool(const Moment&)> observe;
  /// Whether to drop garbage after every step.
  bool collectsEagerly = false;
};

/// Use it within `onLargeStack`. Work that outgrows a limit is cut short; an interrupt throws
/// `LimitError`.
class Language {
 public:
  /// Its hosts are like `host`, which must not be live.
  Language(Definition& definition, const Host& host, LanguageOptions options = {});

  Definition& definition() const { return scratch_.definition(); }
  SortId programSort() const { return programSort_; }
  /// Whether a walk could do what no scheduled run does.
  bool offersChoices() const { return offersChoices_; }
  /// Lowers the limits to those of a run of this many steps, or with nothing restores them.
  void hurry(std::optional<std::uint64_t> depth) { hurriedDepth_ = depth; }
  /// The least limit that would have served the runs and calls since this was last asked.
  std::uint64_t takeLongestRun() { return std::exchange(longestRun_, 0); }
  Coverage& coverage() { return coverage_; }

  /// These throw `SourceError` if the text is no program.
  Ast parse(std::string text);
  Owned read(std::string text) { return build(parse(std::move(text))); }
  Owned build(Ast tree) { return definition().build(plain_, std::move(tree)); }
  /// The text of a tree, with its macros as they stand.
  std::string print(const Ast& tree) const;
  /// The text of what a function gave as a program: a term, or a String that is the text.
  std::string textOf(Term program) const;
  std::string show(const EvaluationError& error) const;

  /// Throws `EvaluationError` and `LimitError`. The rules that it fires count as covered.
  Owned call(SymbolId function, const Row& arguments);
  /// The same, for a function that is no part of what is being tested.
  Owned callUnobserved(SymbolId function, const Row& arguments);
  bool holds(const explorer::Property& property, std::span<const Term> slots);

  Ending run(Term program, const RunOptions& options = {});
  /// Every final state, or nothing if there are too many states beyond the `steps` of one run.
  std::optional<std::vector<Ending>> search(Term program, std::uint64_t steps = 0);
  /// Whether no schedule leads to a state where the invariant is false, if that can be told.
  std::optional<bool> check(Term program, const explorer::Property& invariant,
                            std::uint64_t steps = 0);

 private:
  void noteRule(std::uint32_t rule);
  std::uint64_t depthLimit() const;
  std::uint64_t fuelLimit() const;
  void noteEffort(std::uint64_t steps);
  void start(Machine& machine, Term program);
  void load(std::span<const Term> slots);
  bool takeSteps(const RunOptions& options, Ending& ending);
  bool stepSingly(const std::function<std::optional<ScheduledStep>()>& step,
                  const RunOptions& options, Ending& ending);
  explorer::ExploreOptions exploreOptions(std::uint64_t steps,
                                          const explorer::Exploration*& running) const;
  Owned unexpanded(const Ast& tree) const;

  LanguageOptions options_;
  SortId programSort_;
  bool offersChoices_;
  Scratch scratch_;
  Coverage coverage_;
  OutcomeJudge judge_;
  Host host_;
  explorer::ProbeListener listener_;
  Machine plain_;
  Engine probedEngine_;
  Machine probed_;
  /// How many more rules may fire: it stops a function that never returns.
  std::uint64_t fuel_ = 0;
  std::optional<std::uint64_t> hurriedDepth_;
  std::uint64_t longestRun_ = 0;
};

/// The functions that take arguments, by their first terminal: `f` for `f(A, B)`.
using FunctionNames = std::multimap<std::string, SymbolId>;
FunctionNames functionNames(const Definition& definition);

/// Call it on catching a `LimitError`: one program may outgrow a limit, but an interrupt ends all.
void rethrowIfInterrupted();

}  // namespace kiln::generate
