#include "explorer/inspect/failed_call.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "configurations/scheduler.hpp"
#include "explorer/inspect/mismatch.hpp"
#include "explorer/inspect/probes.hpp"
#include "explorer/inspect/wording.hpp"
#include "explorer/search/model.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::explorer {
namespace {

constexpr std::uint64_t kMostStepsRepeated = 200'000'000;
constexpr std::uint64_t kLongestTurn = 1 << 14;
constexpr std::size_t kCallsShownAtEachEnd = 3;

// A probe's number is one of these, or else the symbol of a function that is being entered.
constexpr std::int64_t kLeave = -1;
constexpr std::int64_t kStepChosen = -2;

bool mayActOnFiles(const System& system) {
  const Callers effects = callersOfEffects(system);
  return std::ranges::any_of(system.steps, [&](const Rule& step) { return effects.include(step); });
}

/// The system with a slot for each argument of a call, and a probe on the way into and out of each
/// function: `f(X) => leave(f'(X))`, where `f'` has the equations of `f`.
System withCallsProbed(System system, std::size_t arguments) {
  Signature& signature = system.signature;
  std::map<SymbolId, SymbolId> inner;
  for (Rule& equation : system.equations) {
    Symbol symbol = signature[equation.function];
    if (symbol.kind != SymbolKind::Function || !symbol.hook.empty()) continue;
    const auto [entry, isNew] = inner.try_emplace(equation.function);
    symbol.memo = false;
    if (isNew) entry->second = signature.addSymbol(std::move(symbol));
    equation.function = entry->second;
  }
  for (const auto& [outer, body] : inner) {
    Rule wrapper{.function = outer};
    for (const SortId sort : signature[outer].arguments) {
      wrapper.arguments.push_back(
          Pattern::var(static_cast<VariableId>(wrapper.arguments.size()), sort));
    }
    wrapper.results = {probeCall(signature, kLeave, {Pattern::apply(body, wrapper.arguments)})};
    addProbe(wrapper, probeCall(signature, outer, wrapper.arguments));
    system.equations.push_back(std::move(wrapper));
  }
  for (Rule& step : system.steps) {
    addProbe(step, probeCall(signature, kStepChosen,
                             {Pattern::literal(symbols::kInt, std::to_string(step.source))}));
  }
  system.slots.resize(system.slots.size() + arguments, sorts::kK);
  return system;
}

class CallExplainer {
 public:
  CallExplainer(const Definition& definition, Host& host, Term call)
      : definition_(definition),
        host_(host),
        call_(call),
        engine_(withCallsProbed(definition.engine().system(), call.arity())),
        machine_(engine_, host) {}

  /// Tries every thread's steps until one fails at the call, and leaves that thread in focus.
  void findChain(const Snapshot& before) {
    const ProbeListener listener(
        host_, [this](std::int64_t number, std::span<const Term> values) { hear(number, values); });
    std::vector<ThreadId> actors = threadIds(definition_.layout(), before.terms());
    actors.push_back(kNoThread);
    for (const ThreadId actor : actors) {
      before.restore(machine_);
      selectActor(definition_.layout(), machine_, actor);
      try {
        machine_.forEachStep([this](const Match&) {
          step_.reset();
          return true;
        });
      } catch (const EvaluationError& error) {
        if (!calls_.empty() && equal(calls_.back(), call_)) return calls_.pop_back();
        if (equal(error.call, call_)) return;
      }
      calls_.clear();
      step_.reset();
    }
  }

  std::vector<Note> notes() {
    std::vector<Note> all = nearestEquations();
    for (std::size_t depth = 0; depth < calls_.size(); ++depth) {
      const std::size_t outwards = calls_.size() - 1 - depth;
      if (depth < kCallsShownAtEachEnd || outwards < kCallsShownAtEachEnd) {
        all.push_back({"called from " + quoted(definition_, calls_[outwards])});
      } else if (depth == kCallsShownAtEachEnd) {
        all.push_back(
            {fmt::format("calls left out: {}", calls_.size() - 2 * kCallsShownAtEachEnd)});
      }
    }
    if (step_) all.push_back({kCallingRule, definition_.tables().rules[*step_].span});
    return all;
  }

 private:
  void hear(std::int64_t number, std::span<const Term> values) {
    if (number == kLeave) {
      calls_.pop_back();
    } else if (number == kStepChosen) {
      step_ = values[0].smallValue();
    } else {
      const auto function = static_cast<SymbolId>(number);
      calls_.push_back(values.empty() ? Owned(Term::atom(function)) : makeNode(function, values));
    }
  }

  /// Each equation is matched as a query, with the call's arguments in the extra slots.
  std::vector<Note> nearestEquations() {
    const auto firstSlot = static_cast<SlotId>(definition_.layout().slots.size());
    for (SlotId index = 0; index < call_.arity(); ++index)
      machine_.setSlot(firstSlot + index, Owned(call_[index]));
    const MismatchFinder finder(definition_, machine_);
    const bool knowsCells = !machine_.slot(definition_.layout().counter).is(kAbsent);
    std::vector<std::pair<const Rule*, Mismatch>> failures;
    for (const Rule& equation : definition_.engine().system().equations) {
      if (equation.function != call_.symbol() || (!knowsCells && !equation.reads.empty())) continue;
      Rule query{.conditions = equation.conditions, .source = equation.source};
      for (const Pattern& argument : equation.arguments) {
        query.reads.push_back({firstSlot + static_cast<SlotId>(query.reads.size()), argument});
      }
      query.reads.insert(query.reads.end(), equation.reads.begin(), equation.reads.end());
      if (auto mismatch = finder.find(query))
        failures.emplace_back(&equation, *std::move(mismatch));
    }
    return nearestNotes(definition_, failures);
  }

  const Definition& definition_;
  Host& host_;
  Term call_;
  Engine engine_;
  Machine machine_;
  std::vector<Owned> calls_;  ///< That have been entered and not left, the outermost first.
  std::optional<std::size_t> step_;
};

}  // namespace

std::vector<Note> explainCall(const Definition& definition, Host& host,
                              const EvaluationError& error, const std::optional<Snapshot>& before) {
  if (error.call->is(kAbsent)) return {};
  try {
    CallExplainer explainer(definition, host, error.call);
    if (before && !mayActOnFiles(definition.engine().system())) explainer.findChain(*before);
    return explainer.notes();
  } catch (const LimitError&) {
    return {};
  }
}

std::optional<Snapshot> stateBeforeFailure(const Definition& definition, Host& host,
                                           const Snapshot& start, std::optional<std::uint64_t> seed,
                                           std::uint64_t steps) {
  if (steps > kMostStepsRepeated || mayActOnFiles(definition.engine().system()))
    return std::nullopt;
  Machine machine(definition.engine(), host);
  start.restore(machine);
  Scheduler scheduler(definition.layout(), machine, {.seed = seed});
  std::optional<Snapshot> before;
  try {
    // `run` looks at the step after its last, which must not be the failing one.
    if (steps > 1) scheduler.run(steps - 1);
    for (std::uint64_t taken = 0; taken <= kLongestTurn; ++taken) {
      before = Snapshot::of(machine);
      if (!scheduler.step()) break;
    }
  } catch (const EvaluationError&) {
    return before;
  } catch (const LimitError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace kiln::explorer
