// Nested runs, unboxed entries and continuations take the steps that the plain machine takes, for
// rules that look at the control slot to any depth, capture it, drop it or test its end.
#include <gtest/gtest.h>

#include "proptests/rewriter/choices.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/machine/machine.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::proptests {
namespace {

constexpr SlotId kControlSlot = 0;
constexpr SlotId kSaved = 1;

/// Sums of numbers and of two constants, evaluated by heating and cooling, and some random rules.
class StrictLanguage {
 public:
  StrictLanguage() {
    system.slots = {sorts::kK, sorts::kK};
    system.controlSlot = kControlSlot;
    const Pattern a = item(0);
    const Pattern b = item(1);
    const Pattern m = Pattern::var(0, sorts::kInt);
    const Pattern n = Pattern::var(1, sorts::kInt);
    addStep({apply(pair_, {m, n})}, {n});
    addStep({apply(pair_, {m, b})}, {b, apply(right_, {m})});
    addStep({apply(pair_, {a, b})}, {a, apply(left_, {b})});
    addStep({m, apply(left_, {b})}, {apply(pair_, {m, b})});
    addStep({n, apply(right_, {a})}, {apply(pair_, {a, n})});
    addStep({apply(wrap_, {a})}, {a, apply(mark_)});
    addStep({m, apply(mark_)}, {m});
    for (std::int64_t count = between(1, 4); count > 0; --count) addRandomStep();
  }

  Owned drawProgram(int depth) const {
    if (depth == 0 || oneIn(5)) {
      return Owned(oneIn(4) ? Term::atom(pick(constants_)) : Term::small(between(0, 2)));
    }
    if (oneIn(4)) return makeNode(wrap_, {drawProgram(depth - 1)});
    const Owned first = drawProgram(depth - 1);
    return makeNode(pair_, {first, drawProgram(depth - 1)});
  }

  System system;

 private:
  static constexpr VariableId kRest = 10;
  static constexpr VariableId kOther = 11;

  static Pattern apply(SymbolId head, std::vector<Pattern> children = {}) {
    return Pattern::apply(head, std::move(children));
  }
  static Pattern item(VariableId id) { return Pattern::var(id, sorts::kKItem); }
  static Pattern items(VariableId id) { return Pattern::var(id, sorts::kK); }
  static Pattern number() { return Pattern::literal(symbols::kInt, std::to_string(below(3))); }

  SymbolId declare(const char* name, std::size_t arity) {
    return system.signature.addSymbol(
        {.name = name, .arguments = std::vector(arity, sorts::kKItem)});
  }

  void addStep(std::vector<Pattern> from, std::vector<Pattern> to) {
    from.push_back(items(kRest));
    to.push_back(items(kRest));
    system.steps.push_back({.reads = {{kControlSlot, apply(symbols::kSequence, from)}},
                            .writes = {{kControlSlot, apply(symbols::kSequence, to)}}});
  }

  void addRandomStep() {
    std::vector<Pattern> from = {oneIn(3) ? number() : apply(pick(constants_))};
    for (VariableId place = 1; place < 4 && oneIn(3); ++place) {
      from.push_back(pick(std::vector{item(place), apply(mark_), apply(left_, {item(place)}),
                                      apply(right_, {item(place)})}));
    }
    std::vector<Pattern> to;
    for (std::int64_t count = between(0, 2); count > 0; --count) {
      to.push_back(pick(std::vector{number(), apply(mark_), apply(left_, {number()}),
                                    apply(pair_, {apply(constants_[0]), number()})}));
    }
    Rule rule{.priority = static_cast<int>(between(49, 51))};
    if (!oneIn(5)) {
      from.push_back(items(kRest));
      if (oneIn(4)) rule.writes.push_back({kSaved, items(kRest)});
      if (oneIn(5)) rule.reads.push_back({kSaved, items(kOther)});
      to.push_back(items(rule.reads.empty() ? kRest : kOther));
    }
    rule.reads.push_back({kControlSlot, apply(symbols::kSequence, from)});
    rule.writes.push_back({kControlSlot, apply(symbols::kSequence, to)});
    system.steps.push_back(rule);
  }

  SymbolId pair_ = declare("pair", 2);
  SymbolId left_ = declare("left", 1);
  SymbolId right_ = declare("right", 1);
  SymbolId wrap_ = declare("wrap", 1);
  SymbolId mark_ = declare("mark", 0);
  std::array<SymbolId, 2> constants_ = {declare("a", 0), declare("b", 0)};
};

TEST(Nesting, TakesTheStepsOfThePlainMachine) {
  std::uint64_t steps = 0;
  std::uint64_t runs = 0;
  forAll(
      [&] {
        const StrictLanguage language;
        const Engine fast(language.system);
        const Engine plain(language.system, {.optimise = false});
        Host host;
        Machine one(fast, host);
        Machine other(plain, host);
        const Owned program = language.drawProgram(5);
        const RuleId gated = below(language.system.steps.size());
        const bool shut = oneIn(4);
        for (Machine* machine : {&one, &other}) {
          machine->setSlot(kControlSlot, program);
          machine->setSlot(kSaved, Owned(kEmptyK));
          machine->shutGate(gated, shut);
        }
        for (int turn = 0; turn < 3; ++turn, ++runs) {
          const std::uint64_t fuel = below(60);
          const RunResult result = one.run(fuel);
          const RunResult expected = other.run(fuel);
          require(result.steps == expected.steps && result.reason == expected.reason &&
                  result.rule == expected.rule);
          require(std::ranges::equal(one.slots(), other.slots(), TermEqual()));
          steps += result.steps;
        }
      },
      10);
  EXPECT_GT(steps, drawsFullSample() ? 3 * runs : 0) << "too few steps to show anything";
}

}  // namespace
}  // namespace kiln::proptests
