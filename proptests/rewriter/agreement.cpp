#include "proptests/rewriter/agreement.hpp"

#include <algorithm>

#include "proptests/rewriter/choices.hpp"
#include "proptests/rewriter/describe.hpp"
#include "proptests/rewriter/leaks.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/machine/machine.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/arena.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::proptests {
namespace {

constexpr std::size_t kMostSteps = 6;

template <typename Terms>
Slots deepCopies(const Terms& terms) {
  Slots copies;
  for (const Term term : terms) copies.push_back(deepCopy(term));
  return copies;
}

/// Also by hash, which a change in place could leave stale.
template <typename Terms>
bool same(const Terms& actual, const Slots& expected) {
  return std::ranges::equal(actual, expected, [](Term left, Term right) {
    return equal(left, right) && hashOf(left) == hashOf(right);
  });
}

/// A machine whose slots are its own, or shared with a holder, or pinned, or share their parts.
class Rig {
 public:
  Rig(const Engine& engine, const Slots& slots) : machine(engine, host_) {
    for (SlotId slot = 0; slot < slots.size(); ++slot) {
      Owned value = deepCopy(slots[slot]);
      if (oneIn(2)) hashOf(value);
      if (oneIn(4)) hold(value);
      if (oneIn(4)) {
        for (const Term part : partsOf(engine.signature(), value)) hold(part);
      }
      machine.setSlot(slot, oneIn(5) ? Owned(arena_.pin(value)) : std::move(value));
    }
  }

  void hold(Term term) {
    held_.emplace_back(term);
    copies_.push_back(deepCopy(term));
  }

  void requireHeldUnchanged() const {
    require(same(held_, copies_), "a term that was shared has changed");
  }

  void requireSlots(const Slots& expected) const {
    if (same(machine.slots(), expected)) return requireHeldUnchanged();
    require(false, "the slots are " + describe(deepCopies(machine.slots())) + ", not " +
                       describe(expected));
  }

 private:
  TermArena arena_;
  Host host_;
  Slots held_;
  Slots copies_;

 public:
  Machine machine;
};

/// Nothing if the oracle gives up, or if some match has no value.
template <typename Ask>
std::optional<Firings> consult(const System& system, Ask ask) {
  try {
    Naive naive(system);
    return ask(naive);
  } catch (const LimitError&) {
    return std::nullopt;
  } catch (const EvaluationError&) {
    return std::nullopt;
  }
}

Slots drawAndNote(const RandomSystem& random, const std::vector<Rule>& rules) {
  Slots slots = random.drawSlots();
  note("rules:" + describe(rules) + "\nslots: " + describe(slots));
  return slots;
}

template <typename Enumerate>
std::size_t compareMatches(const RandomSystem& random, const Engine& engine,
                           const std::vector<Rule>& rules, Enumerate enumerate) {
  const Slots slots = drawAndNote(random, rules);
  const auto expected =
      consult(random.system, [&](Naive& naive) { return naive.fire(rules, slots); });
  if (!expected) return 0;
  Rig rig(engine, slots);
  Firings found;
  enumerate(rig.machine, [&](const Match& match) {
    found.insert({match.rule, deepCopies(match.values)});
    return true;
  });
  if (found != *expected) {
    require(false, "found" + describe(found) + "\nexpected" + describe(*expected));
  }
  std::size_t visits = 0;
  enumerate(rig.machine, [&](const Match&) { return ++visits == 0; });
  require(visits == std::min<std::size_t>(found.size(), 1), "a visitor can stop the enumeration");
  rig.requireSlots(slots);
  return found.size();
}

struct History {
  std::vector<Slots> states;
  std::vector<RuleId> rules;  ///< One fewer.
  bool ended = false;
};

/// Takes one step, which must be among those allowed. Returns false if there is none.
bool takeAllowedStep(const System& system, const Firings& allowed, Rig& rig, History& history) {
  const RunResult next = rig.machine.run(0);
  require(next.steps == 0 && (next.reason == StopReason::NoRule) == allowed.empty(),
          "the oracle allows" + describe(allowed));
  rig.requireSlots(history.states.back());
  if (allowed.empty()) return false;
  require(rig.machine.run(1).steps == 1);
  Firing taken{next.rule};
  Slots expected = history.states.back();
  for (const SlotPattern& write : system.steps[next.rule].writes) {
    expected[write.slot] = taken.values.emplace_back(deepCopy(rig.machine.slot(write.slot)));
  }
  note("step " + std::to_string(next.rule) + " gives " + describe(expected));
  require(allowed.contains(taken), "the oracle allows" + describe(allowed));
  rig.requireSlots(expected);
  history.rules.push_back(next.rule);
  history.states.push_back(std::move(expected));
  return true;
}

History stepByStep(const System& system, const Engine& engine, const Slots& start) {
  History history{{start}};
  Rig rig(engine, start);
  while (!history.ended) {
    const auto allowed = consult(
        system, [&](Naive& naive) { return naive.fire(system.steps, history.states.back()); });
    if (!allowed) {
      // A run looks one step beyond its fuel, so it must stop short of this state.
      history.states.pop_back();
      if (!history.rules.empty()) history.rules.pop_back();
    }
    if (!allowed || history.rules.size() == kMostSteps) break;
    history.ended = !takeAllowedStep(system, *allowed, rig, history);
    if (oneIn(4)) rig.hold(pick(rig.machine.slots()));
  }
  return history;
}

}  // namespace

Owned deepCopy(Term term) {
  if (isBlob(term)) return makeBlob(term.symbol(), blobBytes(term));
  const Signature& signature = vocabulary().signature;
  std::vector<Owned> parts;
  for (const Term part : partsOf(signature, term)) parts.push_back(deepCopy(part));
  return withParts(signature, term, std::vector<Term>(parts.begin(), parts.end()));
}

std::size_t compareSteps(const RandomSystem& random, const Engine& engine) {
  return compareMatches(
      random, engine, random.system.steps,
      [](Machine& machine, const MatchVisitor& visit) { machine.forEachStep(visit); });
}

std::size_t compareQueries(const RandomSystem& random, const Engine& engine) {
  const Query query = engine.compileQuery(random.queries);
  return compareMatches(
      random, engine, random.queries,
      [&](Machine& machine, const MatchVisitor& visit) { machine.forEachMatch(query, visit); });
}

std::size_t compareRuns(const RandomSystem& random, const Engine& engine) {
  const History history =
      stepByStep(random.system, engine, drawAndNote(random, random.system.steps));
  if (history.states.empty()) return 0;
  std::size_t steps = history.rules.size();
  Rig rig(engine, history.states.front());
  const bool gated = steps > 0 && oneIn(3);
  if (gated) {
    const RuleId gate = pick(history.rules);
    note("shut the gate of step " + std::to_string(gate));
    rig.machine.shutGate(gate, true);
    steps = std::ranges::find(history.rules, gate) - history.rules.begin();
  }
  const RunResult result = rig.machine.run(gated || history.ended ? 2 * kMostSteps : steps);
  require(result.steps == steps, "one call takes as many steps as several");
  if (gated) require(result.reason == StopReason::Gated && result.rule == history.rules[steps]);
  if (!gated && history.ended) require(result.reason == StopReason::NoRule);
  rig.requireSlots(history.states[steps]);
  return history.rules.size();
}

std::size_t compareCalls(const RandomSystem& random, const Engine& engine) {
  const SymbolId function = vocabulary()["subject"];
  Slots arguments = random.drawArguments();
  note("equations:" + describe(random.system.equations) + "\narguments: " + describe(arguments));
  const auto allowed =
      consult(random.system, [&](Naive& naive) { return naive.call(function, arguments); });
  if (!allowed) return 0;
  std::optional<LeaksAllowed> failing;
  if (allowed->empty()) {
    failing.emplace();
    arguments = deepCopies(arguments);
  }
  Rig rig(engine, {});
  for (const Term argument : arguments) rig.hold(argument);
  // The second call may come from the memo table.
  for (int round = 0; round < 2; ++round) {
    try {
      const Owned result =
          rig.machine.apply(function, std::vector<Term>(arguments.begin(), arguments.end()));
      const auto gives = [&](const Firing& firing) { return same(Slots{result}, firing.values); };
      require(std::ranges::any_of(*allowed, gives),
              "found " + describe(result.get()) + "\nexpected one of" + describe(*allowed));
    } catch (const EvaluationError& error) {
      require(allowed->empty(), error.what());
    }
    rig.requireHeldUnchanged();
  }
  return allowed->size();
}

}  // namespace kiln::proptests
