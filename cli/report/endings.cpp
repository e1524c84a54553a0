#include "cli/report/endings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "cli/status.hpp"
#include "explorer/inspect/failed_call.hpp"
#include "explorer/inspect/mismatch.hpp"
#include "explorer/inspect/stuck.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/sequence.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

constexpr std::size_t kThreadsShown = 8;
constexpr std::size_t kBriefBytes = 160;

/// The origin of an item, or of a part near its top; 0 if there is none.
std::uint32_t originOf(Term item) {
  constexpr int kPartsTried = 32;
  std::deque<Term> pending = {item};
  for (int tried = 0; tried < kPartsTried && !pending.empty(); ++tried, pending.pop_front()) {
    const Term part = pending.front();
    if (part.arity() == 0 || part.symbol() < symbols::kFirstFree) continue;
    if (part.node()->origin != 0) return part.node()->origin;
    pending.insert(pending.end(), part.node()->children(), part.node()->children() + part.arity());
  }
  return 0;
}

/// The shared cells that a step reads, as in `<busy> and <store>`.
std::string sharedCellsOf(const Definition& definition, RuleId step) {
  const CellLayout& layout = definition.layout();
  std::string names;
  for (const SlotPattern& read : definition.engine().system().steps[step].reads) {
    const std::optional<CellId> cell = layout.slots[read.slot].cell;
    if (!cell || layout.threads->owns(read.slot)) continue;
    names += fmt::format("{}<{}>", names.empty() ? "" : " and ", layout[*cell].name);
  }
  return names.empty() ? "a shared cell" : names;
}

Diagnostic explainThread(const Definition& definition, const UnfinishedThread& thread,
                         std::string_view verdict, bool amongOthers) {
  const std::vector<Term> items = sequences::items(thread.computation);
  const std::string first = printBrief(definition, items.front(), kBriefBytes);
  const std::string who =
      amongOthers && thread.thread ? fmt::format("thread {}", *thread.thread) : "";
  Diagnostic diagnostic{.span = placeOf(definition, thread.computation)};
  if (thread.waitsFor) {
    const RuleInfo& rule = definition.stepInfo(*thread.waitsFor);
    diagnostic.message =
        fmt::format("{}: {} waits at `{}`", verdict, who.empty() ? "the only thread" : who, first);
    diagnostic.notes.push_back({fmt::format(
        "{} at {} needs a change in {}", rule.label.empty() ? "the rule" : "the rule " + rule.label,
        definition.sources().describe(rule.span), sharedCellsOf(definition, *thread.waitsFor))});
    return diagnostic;
  }
  diagnostic.message =
      fmt::format("{}: no rule applies to `{}`{}", verdict, first, who.empty() ? "" : " in " + who);
  if (items.size() > 1) {
    const Owned rest =
        sequences::of(std::span(items).subspan(1, std::min<std::size_t>(items.size() - 1, 8)));
    diagnostic.notes.push_back(
        {fmt::format("next in <k> is `{}`", printBrief(definition, rest, kBriefBytes))});
  }
  return diagnostic;
}

/// The nearest rules for a stuck thread, or what the rule that it waits for lacks.
void addReasons(const Definition& definition, Machine& machine, const UnfinishedThread& thread,
                Diagnostic& diagnostic) {
  if (thread.thread && !focus(definition.layout(), machine, *thread.thread)) return;
  if (!thread.waitsFor) return explorer::explainStuck(definition, machine, diagnostic);
  const Rule& awaited = definition.engine().system().steps[*thread.waitsFor];
  if (const auto mismatch = explorer::MismatchFinder(definition, machine).find(awaited)) {
    diagnostic.notes.push_back({"as things stand, " + mismatch->reason});
  }
}

}  // namespace

Span placeOf(const Definition& definition, Term items) {
  constexpr int kItemsTried = 4;
  // A token or a constant has no origin, but the link that holds it may.
  for (int tried = 0; tried < kItemsTried; ++tried, items = sequence::tail(items)) {
    std::uint32_t origin = originOf(sequence::head(items));
    if (origin == 0 && items.isNodeOf(symbols::kSequence)) origin = items.node()->origin;
    if (origin != 0) return definition.originSpan(origin);
  }
  return {};
}

std::string explainOutcome(const Definition& definition, const Outcome& outcome,
                           std::span<const Term> slots, std::string_view input,
                           HostOptions options) {
  if (outcome.kind != OutcomeKind::Stuck && outcome.kind != OutcomeKind::Deadlock) return {};
  // The stuck threads come first: the others may be waiting for them.
  std::vector<const UnfinishedThread*> threads;
  for (const bool waiting : {false, true}) {
    for (const UnfinishedThread& thread : outcome.unfinished) {
      if (thread.waitsFor.has_value() == waiting) threads.push_back(&thread);
    }
  }
  options.live = false;
  options.input = input;
  Host host(std::move(options));
  Machine machine(definition.engine(), host);
  for (SlotId slot = 0; slot < slots.size(); ++slot) machine.setSlot(slot, Owned(slots[slot]));
  std::string text;
  for (std::size_t index = 0; index < std::min(threads.size(), kThreadsShown); ++index) {
    const bool amongOthers = threads.size() > 1 || threads[index]->thread.value_or(0) != 0;
    Diagnostic diagnostic =
        explainThread(definition, *threads[index], outcomeName(outcome.kind), amongOthers);
    if (!slots.empty()) addReasons(definition, machine, *threads[index], diagnostic);
    text += render(definition.sources(), diagnostic);
  }
  if (threads.size() > kThreadsShown) {
    text += fmt::format("note: {} more did not finish\n", threads.size() - kThreadsShown);
  }
  return text;
}

std::string explainFailedCall(const Definition* definition, const EvaluationError& error,
                              Host* host, const std::optional<explorer::Snapshot>& before) {
  Diagnostic diagnostic{.message = fmt::format("stuck: {}", error.what())};
  if (definition == nullptr) return render({}, diagnostic);
  if (!error.call->is(kAbsent)) {
    diagnostic.span = placeOf(*definition, error.call);
    diagnostic.message = fmt::format("stuck: `{}` has no value: {}",
                                     printBrief(*definition, error.call), error.what());
    const Production* function = definition->production(error.call->symbol());
    if (function != nullptr && !function->attributes.has("hook")) {
      diagnostic.notes.push_back({"the function is declared here", function->span});
    }
    Host plain({.live = false, .input = ""});
    std::ranges::move(
        explorer::explainCall(*definition, host != nullptr ? *host : plain, error, before),
        std::back_inserter(diagnostic.notes));
  }
  // A call that has no place in the program is shown at the rule that made it.
  if (diagnostic.span.file == kNoFile && !diagnostic.notes.empty() &&
      diagnostic.notes.back().message == explorer::kCallingRule) {
    diagnostic.span = diagnostic.notes.back().span;
    if (diagnostic.notes.size() == 1) diagnostic.notes.clear();
  }
  return render(definition->sources(), diagnostic);
}

int exitStatusOf(const Outcome& outcome) {
  if (outcome.kind == OutcomeKind::Finished) return status::kSuccess;
  // A process's status has one byte, and a failure must not read as success.
  const int lowByte = outcome.exitCode & 0xFF;
  return lowByte != 0 ? lowByte : status::kFailure;
}

}  // namespace kiln::cli
