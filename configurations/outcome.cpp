#include "configurations/outcome.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "configurations/cell_terms.hpp"
#include "configurations/waiting.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln {
namespace {

/// The content of each instance of a leaf within the term of a cell.
std::vector<Owned> contentsOf(const CellLayout& layout, const Signature& signature, CellId leaf,
                              Owned cell) {
  std::vector<Owned> contents;
  for (std::vector<Owned> pending = {std::move(cell)}; !pending.empty();) {
    const Owned next = std::move(pending.back());
    pending.pop_back();
    if (next->symbol() == layout[leaf].symbol) contents.emplace_back(next.get()[0]);
    for (Owned& child : subcells(layout, signature, next)) pending.push_back(std::move(child));
  }
  return contents;
}

/// The same within the machine's slots, for a leaf that is in no thread.
std::vector<Owned> contentsOf(const CellLayout& layout, const Machine& machine, CellId leaf) {
  const std::optional<SlotId> slot = layout.slotOf(leaf);
  if (slot && layout[leaf].multiplicity == Multiplicity::One && !machine.slot(*slot).is(kAbsent)) {
    return {Owned(machine.slot(*slot))};
  }
  const Cell& root = layout[kRootCell];
  return contentsOf(layout, machine.engine().signature(), leaf,
                    makeNode(root.symbol, machine.slots().first(root.fieldCount)));
}

int exitCodeOf(const CellLayout& layout, const Machine& machine) {
  const auto cell = std::ranges::find_if(layout.cells, &Cell::exit);
  if (cell == layout.cells.end()) return 0;
  for (const Term value : contentsOf(layout, machine, cell - layout.cells.begin())) {
    if (value.symbol() != symbols::kInt || value.is(Term::small(0))) continue;
    using Limits = std::numeric_limits<int>;
    const std::int64_t code = value.isSmall() ? value.smallValue() : Limits::max();
    return static_cast<int>(std::clamp<std::int64_t>(code, Limits::min(), Limits::max()));
  }
  return 0;
}

bool declaresResults(const CellLayout& layout, const Signature& signature) {
  return layout.resultSort && std::ranges::any_of(signature.symbols(), [&](const Symbol& symbol) {
           return signature.isSubsort(symbol.sort, *layout.resultSort);
         });
}

}  // namespace

std::string_view outcomeName(OutcomeKind kind) {
  constexpr std::array<std::string_view, 4> kNames = {"finished", "failed", "deadlock", "stuck"};
  return kNames[static_cast<std::size_t>(kind)];
}

bool Outcome::anyWaiting() const {
  return std::ranges::any_of(unfinished, [](auto& thread) { return thread.waitsFor.has_value(); });
}

Outcome OutcomeJudge::judge(Machine& machine) const {
  unfocus(layout_, machine);
  Outcome outcome{.exitCode = exitCodeOf(layout_, machine)};
  if (layout_.threads) {
    for (const ThreadId thread : threadIds(layout_, machine.slots())) {
      focus(layout_, machine, thread);
      Owned computation(machine.slot(layout_.controlSlot().value()));
      if (isDone(machine, computation)) continue;
      outcome.unfinished.push_back({thread, std::move(computation), awaitedStep(machine)});
    }
    unfocus(layout_, machine);
  } else if (layout_.controlCell) {
    for (Owned& computation : contentsOf(layout_, machine, *layout_.controlCell)) {
      if (isDone(machine, computation)) continue;
      outcome.unfinished.push_back({std::nullopt, std::move(computation)});
    }
  }

  if (outcome.exitCode != 0) {
    outcome.kind = OutcomeKind::Failed;
  } else if (!outcome.unfinished.empty()) {
    const bool allWait = std::ranges::all_of(
        outcome.unfinished, [](auto& thread) { return thread.waitsFor.has_value(); });
    outcome.kind = allWait ? OutcomeKind::Deadlock : OutcomeKind::Stuck;
  }
  return outcome;
}

void OutcomeJudge::compileWaiting() const {
  WaitingRules rules = waitingRules(layout_, engine_.system());
  if (!rules.queries.empty()) waiting_ = engine_.compileQuery(rules.queries);
  waitingSteps_ = std::move(rules.steps);
}

std::optional<RuleId> OutcomeJudge::awaitedStep(Machine& machine) const {
  std::call_once(compiled_, [this] { compileWaiting(); });
  std::optional<RuleId> step;
  if (!waiting_) return step;
  try {
    machine.forEachMatch(waiting_, [&](const Match& match) {
      step = waitingSteps_[match.rule];
      return false;
    });
  } catch (const EvaluationError&) {
    // A condition has no value here, so no change to shared state would let its step apply.
    return std::nullopt;
  }
  return step;
}

bool OutcomeJudge::isDone(Machine& machine, Term computation) const {
  if (computation.is(kEmptyK)) return true;
  if (computation.isNodeOf(symbols::kSequence)) return false;
  if (layout_.resultTest) return machine.apply(*layout_.resultTest, {&computation, 1})->is(kTrue);
  const Signature& signature = engine_.signature();
  if (layout_.resultSort && signature.hasSort(computation, *layout_.resultSort)) return true;
  // Where a definition does not say what a result is, the built-in values are.
  return signature[computation.symbol()].kind == SymbolKind::Builtin &&
         !declaresResults(layout_, signature);
}

}  // namespace kiln
