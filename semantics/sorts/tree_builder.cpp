#include "semantics/sorts/tree_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "rewriter/builtins/machine_integers.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/grammar/cell_tags.hpp"
#include "semantics/outer/scan.hpp"
#include "semantics/sorts/preference.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

/// How often readings may be built only to be compared, which can nest, before that is given up.
constexpr std::size_t kMaxComparisons = 10'000;

/// Splices in the children of those children that are of the tree's own kind.
void flatten(Ast& tree) {
  std::vector<Ast> parts;
  for (Ast& child : tree.children) {
    if (child.kind != tree.kind) {
      parts.push_back(std::move(child));
    } else if (parts.empty()) {
      parts = std::move(child.children);
    } else {
      std::ranges::move(child.children, std::back_inserter(parts));
    }
  }
  tree.children = std::move(parts);
}

void wrapInCells(Ast& content) {
  if (content.kind == AstKind::Cells) return;
  Ast cells{.kind = AstKind::Cells, .sort = sorts::kBag, .span = content.span};
  cells.children.push_back(std::move(content));
  content = std::move(cells);
}

/// A token of a sort such as `MInt{8}` stands for that sort's constructor over an Int.
Ast unfoldMachineInteger(Ast token, const Syntax& syntax, const Sources& sources) {
  const std::string& sort = syntax.sorts[token.sort].name;
  const std::optional<std::size_t> width = machineWidth(sort);
  if (!width) return token;
  const auto wrapper = std::ranges::find(syntax.productions, "#" + sort, &Production::label);
  std::optional<std::string> digits = machineDigits(token.text, *width);
  if (!digits || wrapper == syntax.productions.end())
    fail(sources, token.span, fmt::format("`{}` is not a value of sort {}", token.text, sort));
  Ast value{.sort = token.sort,
            .production = static_cast<ProductionId>(wrapper - syntax.productions.begin()),
            .span = token.span};
  token.sort = sorts::kInt;
  token.text = *std::move(digits);
  value.children.push_back(std::move(token));
  return value;
}

AstKind kindOf(Form form) {
  switch (form) {
    case Form::Token:
    case Form::LiteralToken:
      return AstKind::Token;
    case Form::Variable:
    case Form::OmittedField:
      return AstKind::Variable;
    case Form::Rewrite:
      return AstKind::Rewrite;
    case Form::Sequence:
    case Form::EmptySequence:
      return AstKind::Sequence;
    case Form::Cell:
    case Form::CellDeclaration:
    case Form::CellReference:
      return AstKind::Cell;
    case Form::Cells:
    case Form::EmptyCells:
      return AstKind::Cells;
    case Form::CellInitializer:
      return AstKind::CellInitializer;
    case Form::Cast:
      return AstKind::Cast;
    case Form::Projection:
      return AstKind::Projection;
    case Form::SortTest:
      return AstKind::SortTest;
    case Form::Field:
      return AstKind::Field;
    case Form::As:
      return AstKind::As;
    case Form::Or:
      return AstKind::Or;
    case Form::Let:
    case Form::Lambda:
    case Form::LocalLambda:
      return AstKind::Let;
    case Form::Matches:
      return AstKind::Matches;
    case Form::NotMatches:
      return AstKind::NotMatches;
    case Form::WithContext:
      return AstKind::WithContext;
    default:
      return AstKind::Apply;
  }
}

}  // namespace

Ast TreeBuilder::build() {
  alive_ = inference_.all();
  const SortId sort = readings_.root.sort;
  if (!std::has_single_bit(alive_)) {
    // The sorts of variables are known only once every reading has been picked.
    build(readings_.root, sort);
    requireOneAssignment();
  }
  top_ = choose(readings_.root, sort);
  return asList(build(top(), sort), sort);
}

bool TreeBuilder::isDeclared(const Ast& variable) const {
  return std::ranges::any_of(variables_, [&](const Reading* reading) {
    return reading->span == variable.span && inference_.isDeclared(reading->detail);
  });
}

SortId TreeBuilder::sortOf(std::uint32_t variable) const {
  return inference_.sortOf(variable, std::countr_zero(alive_));
}

void TreeBuilder::requireOneAssignment() const {
  for (const Reading* variable : variables_) {
    const SortId first = sortOf(variable->detail);
    for (AssignmentSet rest = alive_; rest != 0; rest &= rest - 1) {
      const SortId other = inference_.sortOf(variable->detail, std::countr_zero(rest));
      if (other == first) continue;
      const std::string_view name = sources_.text(variable->span);
      fail(sources_, variable->span,
           fmt::format(
               "the variable {} may be of sort {} or of sort {}, and neither includes the other",
               name, syntax_.sorts[first].name, syntax_.sorts[other].name),
           fmt::format("write its sort, as in `{}:{}`", name, syntax_.sorts[first].name));
    }
  }
}

ReadingId TreeBuilder::choose(const Argument& argument, SortId expected) {
  Options options = inference_.options(argument, expected);
  if (options.size() == 1 && std::has_single_bit(alive_)) return options[0];
  const auto suited = [&](ReadingId id) { return inference_.satisfying(id, expected) & alive_; };
  options.erase(std::ranges::remove(options, AssignmentSet{0}, suited).begin(), options.end());
  if (options.empty()) inference_.explainFailure(argument, expected);
  dropUnpreferred(options, readings_, dialect_);
  if (options.size() > 1) requireOneTree(options, expected);
  alive_ = suited(options[0]);
  return options[0];
}

/// Building each reading first reports any ambiguity within it, so the one reported is the
/// smallest.
void TreeBuilder::requireOneTree(const Options& options, SortId expected) {
  const AssignmentSet before = alive_;
  const auto show = [&](ReadingId id) {
    alive_ = before & inference_.satisfying(id, expected);
    const Ast tree = asList(build(readings_[id], expected), expected);
    alive_ = before;
    return fmt::format("{} {} {}", tree.production, tree.sort, showAst(syntax_, tree));
  };
  const auto agree = [&] {
    const std::string first = show(options[0]);
    return std::all_of(options.begin() + 1, options.end(),
                       [&](ReadingId id) { return show(id) == first; });
  };
  if (++comparisons_ > kMaxComparisons || !agree()) {
    throw AmbiguityError(sources_, {explainAmbiguity(options, readings_, dialect_, sources_)});
  }
}

Ast TreeBuilder::build(const Argument& argument, SortId expected) {
  return asList(build(readings_[choose(argument, expected)], expected), expected);
}

Ast TreeBuilder::build(const Reading& reading, SortId expected) {
  checkStack();
  Ast tree{.kind = kindOf(reading.form),
           .sort = reading.sort == sorts::kOpen ? expected : reading.sort,
           .span = reading.span};
  tree.children.reserve(reading.argumentCount + (reading.form == Form::LastElement));
  for (const Argument& argument : readings_.arguments(reading)) {
    tree.children.push_back(build(argument, expectedSort(argument, expected)));
  }
  switch (reading.form) {
    case Form::Bracket:
      return std::move(tree.children[0]);
    case Form::Token:
      tree.text = sources_.code(reading.span);
      return unfoldMachineInteger(std::move(tree), syntax_, sources_);
    case Form::LastElement:
      tree.children.push_back(terminator(reading.production, reading.span));
      [[fallthrough]];
    case Form::Production:
      tree.production = reading.production;
      return tree;
    default:
      return buildNotation(reading, expected, std::move(tree));
  }
}

Ast TreeBuilder::buildNotation(const Reading& reading, SortId expected, Ast tree) {
  const GrammarRule& rule = dialect_.grammar().rules[reading.rule];
  const std::string_view text = sources_.code(reading.span);
  switch (reading.form) {
    case Form::Variable:
      variables_.push_back(&reading);
      tree.text = text;
      tree.sort = sortOf(reading.detail);
      break;
    case Form::OmittedField:
      tree.text = "_";
      break;
    case Form::LiteralToken: {
      const std::string_view literal = text.substr(text.find('"'));
      tree.text = unquote(literal.substr(0, outer::stringLength(literal)));
      return unfoldMachineInteger(std::move(tree), syntax_, sources_);
    }
    case Form::Dot:
      return emptyOf(expected, reading.span);
    case Form::Rewrite:
      for (const int side : {0, 1}) {
        Ast& dot = tree.children[side];
        if (sources_.text(dot.span) == ".")
          dot = emptyOf(dot.sort == sorts::kK ? tree.children[1 - side].sort : dot.sort, dot.span);
      }
      break;
    case Form::Sequence:
    case Form::Cells:
      flatten(tree);
      break;
    case Form::Cell:
      tree.text = syntax_.cells[rule.detail].name;
      tree.dotsBefore = rule.dotsBefore;
      tree.dotsAfter = rule.dotsAfter;
      if (syntax_.cells[rule.detail].fragment != kNoSort) wrapInCells(tree.children[0]);
      break;
    case Form::CellDeclaration:
      if (tree.children[0].kind == AstKind::Cell) wrapInCells(tree.children[0]);
      [[fallthrough]];
    case Form::CellReference:
      readCellTags(tree, sources_);
      break;
    case Form::CellInitializer:
      tree.text = syntax_.cells[rule.detail].name;
      break;
    case Form::Cast:
      if (tree.children[0].kind != AstKind::Variable) break;
      [[fallthrough]];
    case Form::StrictCast:
      return std::move(tree.children[0]);
    case Form::SortTest:
      tree.tested = reading.detail;
      break;
    case Form::Field:
      tree.production = reading.production;
      tree.text = syntax_.productions[reading.production].items[rule.detail].text;
      break;
    case Form::Lambda:
      std::swap(tree.children[1], tree.children[2]);
      [[fallthrough]];
    case Form::Let:
      // Where only one of the pattern and the value is a list, the other is its sole element.
      for (const int side : {0, 1}) {
        Ast& part = tree.children[side];
        const SortId other = tree.children[1 - side].sort;
        if (dialect_.order().strictlyBelow(part.sort, other)) part = asList(std::move(part), other);
      }
      break;
    default:
      break;
  }
  return tree;
}

Ast TreeBuilder::emptyOf(SortId sort, Span span) const {
  if (dialect_.order().below(sort, sorts::kBag))
    return {.kind = AstKind::Cells, .sort = sorts::kBag, .span = span};
  const ProductionId unit = emptyCollection(syntax_, sort);
  if (unit == kNoProduction) return {.kind = AstKind::Sequence, .span = span};
  return {.sort = sort, .production = unit, .span = span};
}

Ast TreeBuilder::terminator(ProductionId cons, Span after) const {
  return {.sort = syntax_.productions[cons].sort,
          .production = cons + 1,
          .span = {after.file, after.end, after.end}};
}

/// An element that stands where a list is expected becomes the list that holds it alone.
Ast TreeBuilder::asList(Ast element, SortId expected) const {
  const SortOrder& declared = dialect_.declaredOrder();
  if (declared.below(element.sort, expected)) return element;
  const SortOrder& loose = dialect_.order();
  ProductionId best = kNoProduction;
  for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
    const Production& list = syntax_.productions[id];
    if (list.kind != ProductionKind::ListCons || !declared.below(list.sort, expected)) continue;
    const SortId member = list.items[0].sort;
    if (!loose.below(element.sort, member)) continue;
    // Going down only, so that lists that hold each other cannot be wrapped for ever.
    if (!declared.below(element.sort, member) && !loose.strictlyBelow(member, list.sort)) continue;
    if (best == kNoProduction || declared.below(syntax_.productions[best].sort, list.sort))
      best = id;
  }
  if (best == kNoProduction) {
    fail(sources_, element.span,
         fmt::format("expected a term of sort {}, but this is of sort {}",
                     syntax_.sorts[expected].name, syntax_.sorts[element.sort].name));
  }
  const Production& cons = syntax_.productions[best];
  Ast list{.sort = cons.sort, .production = best, .span = element.span};
  list.children.push_back(asList(std::move(element), cons.items[0].sort));
  list.children.push_back(terminator(best, list.span));
  return list;
}

}  // namespace kiln
