#include "semantics/grammar/builder.hpp"

namespace kiln {
namespace {

/// Programs write a list without its terminator: `a, b`, or nothing at all.
void addUserList(GrammarBuilder& builder, const Production& cons, ProductionId id) {
  std::vector<Slot> slots = builder.slotsOf(id);
  const bool hasSeparator = slots.size() == 3;
  slots.front() =
      builder.place({cons.items[0].sort, 0, kNoProduction, cons.notOnLeft, hasSeparator});
  slots.back() = builder.place({cons.sort, 0, id, {}, false});
  GrammarRule rule = builder.ruleOf(id);
  builder.add(rule, slots);
  rule.form = Form::LastElement;
  builder.add(rule, {slots.front()});
  if (!cons.nonEmpty) builder.add(builder.ruleOf(id + 1), {});
}

}  // namespace

std::unique_ptr<Grammar> makeProgramGrammar(const Syntax& syntax, const Sources& sources) {
  GrammarBuilder builder(syntax, sources, true);
  for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
    const Production& production = syntax.productions[id];
    if (production.kind == ProductionKind::Layout) {
      builder.addLayout(id);
    } else if (production.kind == ProductionKind::ListCons) {
      addUserList(builder, production, id);
    } else if (production.kind != ProductionKind::ListNil) {
      builder.add(builder.ruleOf(id), builder.slotsOf(id));
    }
  }
  return builder.finish();
}

}  // namespace kiln
