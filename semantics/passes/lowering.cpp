#include "semantics/passes/lowering.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "semantics/passes/cell_lowering.hpp"
#include "semantics/passes/configuration.hpp"
#include "semantics/passes/symbols.hpp"

namespace kiln {
namespace {

std::string_view hookOf(const Vocabulary& words, const Ast& tree) {
  if (tree.kind != AstKind::Apply) return {};
  return words.signature()[words.tables().symbolOfProduction[tree.production]].hook;
}

[[noreturn]] void rejectUnbound(const Vocabulary& words, const Ast& variable,
                                const RuleLowering::Scope& scope, Purpose purpose) {
  if (variable.text.starts_with('$')) {
    words.reject(variable.span,
                 fmt::format("`{}` has a value only in the initial configuration", variable.text),
                 "a rule that adds an instance of this cell must give its content");
  }
  if (isInventedName(variable.text)) {
    words.reject(variable.span, "`_` has no value on the right side of a rule",
                 "name the term on the left side, and write that name here");
  }
  if (purpose == Purpose::InitialSlots) {
    const bool isSort = words.tables().syntax.findSort(variable.text).has_value();
    words.reject(
        variable.span,
        fmt::format("`{}` is a variable, which has no value in a configuration", variable.text),
        isSort ? "a cell starts with a value, such as `.Map`, `.List`, `.K` or `0`"
               : fmt::format("for a value from the command line, write `${}`", variable.text));
  }
  std::vector<std::string_view> names;
  std::vector<std::string> quoted;
  for (const auto& [name, value] : scope) {
    if (isInventedName(name)) continue;
    names.push_back(name);
    quoted.push_back(quote(name));
  }
  std::string help = suggest(variable.text, names);
  if (variable.sort == sorts::kBag && help.empty())
    help = "beside a cell it is taken for cells; a rule that names one cell must name <k> too";
  if (help.empty() && !quoted.empty()) help = "match it there, or use " + alternatives(quoted);
  words.reject(variable.span,
               fmt::format("the variable `{}` is not bound on the left side", variable.text), help);
}

}  // namespace

RuleLowering::RuleLowering(const Vocabulary& vocabulary, Emitter* emitter, Purpose rulePurpose)
    : words(vocabulary),
      purpose(rulePurpose),
      emitter_(emitter),
      cells_(std::make_unique<CellLowering>(*this)) {}

RuleLowering::~RuleLowering() = default;

Pattern RuleLowering::lower(const Ast& tree, Side side) {
  checkStack();
  const bool onLeft = side == Side::Left;
  switch (tree.kind) {
    case AstKind::Apply:
      return application(tree, side);
    case AstKind::Token:
      return literalOf(words.tables().sources, words.signature(), tree);
    case AstKind::Variable:
      return variable(tree, side);
    case AstKind::Rewrite:
      return lower(tree.children[onLeft ? 0 : 1], side);
    case AstKind::Sequence:
      return Joiner().join(lowerAll(tree.children, side));
    case AstKind::Cell:
    case AstKind::Cells:
    case AstKind::CellInitializer:
      return cells_->term(tree, side);
    case AstKind::Cast:
    case AstKind::Projection: {
      Pattern child = lower(tree.children[0], side);
      if (onLeft) return Pattern::both(std::move(child), draft.addVariable(tree.sort));
      return tree.kind == AstKind::Cast ? child : projectTo(std::move(child), tree.sort, tree.span);
    }
    case AstKind::SortTest:
      return words.sortTest(lower(tree.children[0], side), tree.tested);
    case AstKind::Field:
      return field(tree, side);
    case AstKind::As:
      if (!onLeft) return lower(tree.children[1], side);
      return {.kind = Pattern::Kind::Both, .children = lowerAll(tree.children, side)};
    case AstKind::Let:
      return let(tree);
    case AstKind::Matches:
      return matches(tree);
    case AstKind::NotMatches:
      return words.call(Primitive::BoolNot, {matches(tree)});
    case AstKind::Or:
      words.reject(tree.span, "`#Or` is supported only in patterns",
                   "to choose between results, write a rule for each");
    case AstKind::WithContext:
      break;
  }
  words.reject(tree.span, "`[[ ]]` must be around the whole rewrite of a function's rule");
}

std::vector<Pattern> RuleLowering::lowerAll(const std::vector<Ast>& trees, Side side) {
  std::vector<Pattern> patterns;
  for (const Ast& tree : trees) patterns.push_back(lower(tree, side));
  return patterns;
}

void RuleLowering::require(const Ast& condition) {
  checkStack();
  const std::string_view hook = hookOf(words, condition);
  if (hook == "BOOL.and" || hook == "BOOL.andThen") {
    for (const Ast& conjunct : condition.children) require(conjunct);
  } else if (condition.kind == AstKind::Matches && emitter_ == nullptr) {
    Pattern subject = lower(condition.children[1], Side::Right);
    const Scope outer = scope;
    Pattern pattern = lower(condition.children[0], Side::Left);
    scope = outer;
    draft.rule.conditions.push_back({std::move(subject), std::move(pattern)});
  } else {
    Pattern value = lower(condition, Side::Right);
    draft.rule.conditions.push_back({std::move(value)});
  }
}

Pattern RuleLowering::variable(const Ast& tree, Side side) {
  const std::string& name = tree.text;
  if (const auto bound = scope.find(name); bound != scope.end()) return bound->second;
  if (name.starts_with('?')) {
    words.reject(tree.span,
                 fmt::format("`{}` is a symbolic variable, which is not supported", name),
                 "for a value that is new each time, write `!` in place of `?`");
  }
  if (name.starts_with('!')) {
    if (side == Side::Left)
      words.reject(tree.span, "a fresh value cannot be matched on the left side");
    return freshValue(tree);
  }
  if (side == Side::Right || name.starts_with('$')) rejectUnbound(words, tree, scope, purpose);
  std::optional<Pattern> value = cells_->spread(name);
  if (!value) {
    value = draft.addVariable(representedSort(words.tables(), words.signature(), tree.sort),
                              isInventedName(name) ? "" : name);
  }
  return scope[name] = *std::move(value);
}

Pattern RuleLowering::freshValue(const Ast& tree) {
  if (const auto known = fresh_.find(tree.text); known != fresh_.end()) return known->second;
  const Signature& signature = words.signature();
  const auto atom = signature.atomSymbol(tree.sort);
  const auto& productions = words.tables().syntax.productions;
  const auto generator = std::ranges::find_if(productions, [&](const Production& each) {
    return each.sort == tree.sort && each.attributes.has("freshGenerator") &&
           each.argumentSorts() == std::vector{sorts::kInt};
  });
  Pattern value;
  if (atom && signature[*atom].kind == SymbolKind::Name) {
    value = Pattern::freshName(*atom);
  } else if (tree.sort == sorts::kInt) {
    value = draw(freshNumbers, tree.span, "a fresh Int");
  } else if (generator != productions.end()) {
    value = Pattern::apply(words.tables().symbolOfProduction[generator - productions.begin()],
                           {draw(freshNumbers, tree.span, "a fresh value")});
  } else {
    words.reject(tree.span,
                 fmt::format("the sort {} has no fresh values", signature.sorts()[tree.sort].name),
                 "give it a sort, as in `!N:Int`: Int, a sort declared `[name]`, or one with a "
                 "`freshGenerator` function of an Int");
  }
  Pattern fresh = draft.addVariable(tree.sort, isInventedName(tree.text) ? "" : tree.text);
  draft.rule.bindings.push_back({fresh.variable, std::move(value)});
  return fresh_[tree.text] = fresh;
}

Pattern RuleLowering::draw(Supply& supply, Span span, const char* what) {
  if (&supply == &freshNumbers &&
      (purpose == Purpose::Equation || purpose == Purpose::InitialSlots)) {
    return words.call(Primitive::CounterNext);
  }
  if (purpose == Purpose::Equation || purpose == Purpose::Observation) {
    words.reject(span, fmt::format("only a step can make {}; a function or a pattern cannot", what),
                 "make it in the rule that calls the function, and pass it as an argument");
  }
  if (!supply.first && purpose == Purpose::Step) supply.first = draft.addVariable(sorts::kInt);
  Pattern number = next(supply);
  ++supply.drawn;
  return number;
}

Pattern RuleLowering::next(const Supply& supply) const {
  if (!supply.first) return integerPattern(supply.drawn);
  if (supply.drawn == 0) return *supply.first;
  return words.call(Primitive::IntAdd, {*supply.first, integerPattern(supply.drawn)});
}

Pattern RuleLowering::application(const Ast& tree, Side side) {
  const std::string_view hook = side == Side::Left ? hookOf(words, tree) : std::string_view();
  if (hook == "LIST.update") return listUpdate(tree);
  const bool pushes = hook == "LIST.push";
  std::vector<Pattern> arguments = lowerAll(tree.children, side);
  if (!pushes)
    return Pattern::apply(words.tables().symbolOfProduction[tree.production], std::move(arguments));
  arguments[0] = words.call(Primitive::ListElement, {std::move(arguments[0])});
  return words.call(Primitive::ListConcat, std::move(arguments));
}

/// On the left, `L [ I <- E ]` matches a list L whose element at I matches E.
Pattern RuleLowering::listUpdate(const Ast& tree) {
  using enum Primitive;
  const std::vector<Pattern> parts = lowerAll(tree.children, Side::Left);
  const Pattern list = draft.addVariable(sorts::kList);
  const Pattern& index = parts[1];
  std::vector<Condition>& conditions = draft.rule.conditions;
  conditions.push_back({words.call(IntLe, {integerPattern(0), index})});
  conditions.push_back({words.call(IntLt, {index, words.call(ListSize, {list})})});
  conditions.push_back({words.call(ListGet, {list, index}), parts[2]});
  return Pattern::both(parts[0], list);
}

Pattern RuleLowering::field(const Ast& tree, Side side) {
  std::size_t index = 0;
  for (const ProductionItem& item : words.tables().syntax.productions[tree.production].items) {
    if (item.kind != ItemKind::NonTerminal) continue;
    if (item.text == tree.text) break;
    ++index;
  }
  return argumentOf(lower(tree.children[0], side),
                    words.tables().symbolOfProduction[tree.production], index, tree.text,
                    tree.span);
}

Pattern RuleLowering::argumentOf(Pattern value, SymbolId symbol, std::size_t index,
                                 const std::string& name, Span span) {
  Draft selecting;
  Pattern whole = Pattern::apply(symbol);
  for (const SortId sort : words.signature()[symbol].arguments) {
    whole.children.push_back((emitter_ != nullptr ? selecting : draft).addVariable(sort));
  }
  Pattern part = whole.children[index];
  if (emitter_ != nullptr) {
    return Pattern::apply(emitter_->selector(name, whole, part, selecting.names.size(), span),
                          {std::move(value)});
  }
  draft.rule.conditions.push_back({std::move(value), std::move(whole)});
  return part;
}

Pattern RuleLowering::projectTo(Pattern value, SortId sort, Span span) {
  sort = representedSort(words.tables(), words.signature(), sort);
  if (value.kind == Pattern::Kind::Variable && words.signature().isSubsort(value.sort, sort))
    return value;
  if (emitter_ != nullptr) {
    const Pattern itself = Pattern::var(0, sort);
    const std::string name = "project:" + words.signature().sorts()[sort].name;
    return Pattern::apply(emitter_->selector(name, itself, itself, 1, span), {std::move(value)});
  }
  Pattern projected = draft.addVariable(sort);
  draft.rule.conditions.push_back({std::move(value), projected});
  return projected;
}

}  // namespace kiln
