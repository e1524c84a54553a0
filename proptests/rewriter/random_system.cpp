#include "proptests/rewriter/random_system.hpp"

#include <algorithm>
#include <map>

#include "proptests/rewriter/choices.hpp"
#include "proptests/rewriter/naive.hpp"
#include "proptests/rewriter/random_patterns.hpp"

namespace kiln::proptests {
namespace {

constexpr SlotId kControl = 0;

void drawConditionsAndPriority(PatternDrawer& drawer, Rule& rule) {
  const SortId tree = vocabulary().tree;
  while (rule.conditions.size() < 2 && oneIn(3)) {
    if (oneIn(4)) {
      Pattern value = drawer.right(tree, 1);
      rule.conditions.push_back({std::move(value), drawer.left(tree, 1)});
    } else {
      rule.conditions.push_back({drawer.right(sorts::kBool, 2)});
    }
  }
  if (oneIn(4)) rule.priority = oneIn(2) ? 200 : 10;
}

/// One or two items and the rest, as a language's rules have it.
Pattern drawControl(PatternDrawer& drawer) {
  Pattern items = Pattern::apply(symbols::kSequence);
  for (int count = oneIn(3) ? 2 : 1; count > 0; --count) {
    items.children.push_back(drawer.left(vocabulary().tree, between(0, 2)));
  }
  items.children.push_back(drawer.newVariable(sorts::kK));
  return items;
}

void addStep(RandomSystem& random) {
  const std::vector<SortId>& sorts = random.system.slots;
  PatternDrawer drawer(random.themes);
  Rule step;
  for (SlotId slot = 0; slot < sorts.size(); ++slot) {
    if (oneIn(slot < 2 ? 4 : 2) == (slot < 2)) continue;
    const bool usual = slot == kControl && !oneIn(random.themes[0] == Theme::K ? 2 : 8);
    step.reads.push_back(
        {slot, usual ? drawControl(drawer) : drawer.left(sorts[slot], between(1, 2))});
  }
  drawConditionsAndPriority(drawer, step);
  random.queries.emplace_back(step).results = drawer.variables();

  if (oneIn(8)) {
    Pattern value = drawer.right(vocabulary().tree, 1);
    step.bindings.push_back({drawer.newVariable(vocabulary().tree).variable, std::move(value)});
  }
  for (SlotId slot = 0; slot < sorts.size(); ++slot) {
    const auto read = std::ranges::find(step.reads, slot, &SlotPattern::slot);
    if (read != step.reads.end() && !oneIn(4)) {
      step.writes.push_back({slot, drawer.edited(read->pattern, sorts[slot])});
    } else if (oneIn(4)) {
      step.writes.push_back({slot, drawer.right(sorts[slot], 2)});
    }
  }
  random.system.steps.push_back(std::move(step));
}

void addEquation(RandomSystem& random) {
  const Vocabulary& words = vocabulary();
  const SortId sort = words[random.themes[0]].sort;
  PatternDrawer drawer(random.themes);
  Rule equation{.function = words["subject"]};
  equation.arguments = {drawer.left(sort, between(1, 2)), drawer.left(words.tree, between(0, 1))};
  drawConditionsAndPriority(drawer, equation);
  equation.results = {oneIn(2) ? drawer.right(sort, 2)
                               : drawer.edited(equation.arguments[0], sort)};
  random.system.equations.push_back(std::move(equation));
}

/// Makes terms that match the left sides of one rule, or come close.
class Instantiator {
 public:
  explicit Instantiator(const RandomSystem& random) : random_(random), drawer_(random.themes) {}

  Owned instance(const Pattern& pattern) { return Naive(random_.system).evaluate(filled(pattern)); }
  Owned any(SortId sort) { return instance(ground(sort)); }

 private:
  Pattern ground(SortId sort) {
    const Family& family = vocabulary()[random_.themes[0]];
    if (sort == family.sort && sort != vocabulary().tree && oneIn(8)) return drawer_.large(family);
    return drawer_.right(sort, between(0, 1));
  }

  Pattern filled(Pattern pattern) {
    if (pattern.kind == Pattern::Kind::Both) return filled(pattern.children[1]);
    if (pattern.kind == Pattern::Kind::Variable) {
      if (!values_.contains(pattern.variable) || oneIn(10)) {
        values_[pattern.variable] = filled(ground(pattern.sort));
      }
      return values_[pattern.variable];
    }
    // Random keys collide, which only the latter forgives.
    if (pattern.symbol == vocabulary()[Theme::Map].join)
      pattern.symbol = vocabulary()["MAP.updateAll"];
    for (Pattern& child : pattern.children) child = filled(child);
    return pattern;
  }

  const RandomSystem& random_;
  PatternDrawer drawer_;
  std::map<VariableId, Pattern> values_;
};

}  // namespace

RandomSystem::RandomSystem(Theme theme) : themes{theme} {
  const Vocabulary& words = vocabulary();
  if (oneIn(4)) themes.push_back(static_cast<Theme>(below(kThemeNames.size())));
  system = {.signature = words.signature,
            .slots = {sorts::kK, words[theme].sort, words[themes.back()].sort, words.tree},
            .equations = words.equations};
  if (!oneIn(5)) system.controlSlot = kControl;
  Symbol& subject = system.signature.edit(words["subject"]);
  subject.sort = subject.arguments[0] = words[theme].sort;
  subject.memo = oneIn(4);
  for (std::int64_t count = between(1, 6); count > 0; --count) addStep(*this);
  for (std::int64_t count = between(1, 4); count > 0; --count) addEquation(*this);
}

Slots RandomSystem::drawSlots() const {
  const Rule step = pick(system.steps);
  Instantiator maker(*this);
  Slots slots;
  for (SlotId slot = 0; slot < system.slots.size(); ++slot) {
    const auto read = std::ranges::find(step.reads, slot, &SlotPattern::slot);
    const bool aimed = read != step.reads.end() && !oneIn(12);
    slots.push_back(aimed ? maker.instance(read->pattern) : maker.any(system.slots[slot]));
  }
  return slots;
}

Slots RandomSystem::drawArguments() const {
  const Rule equation = pick(std::span(system.equations).subspan(vocabulary().equations.size()));
  Instantiator maker(*this);
  return {maker.instance(equation.arguments[0]), maker.instance(equation.arguments[1])};
}

}  // namespace kiln::proptests
