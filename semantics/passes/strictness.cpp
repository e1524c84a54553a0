#include "semantics/passes/strictness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "semantics/passes/macros.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

struct StrictArgument {
  std::size_t index = 0;
  /// The labels of the context aliases under which it is evaluated. None for the top of `<k>`.
  std::vector<std::string_view> aliases;
};

std::string argumentName(std::size_t index) { return fmt::format("K{:03}", index); }

bool startsWithDigit(std::string_view text) {
  return !text.empty() && text[0] >= '0' && text[0] <= '9';
}

/// The contexts and rules of one production.
class StrictProduction {
 public:
  StrictProduction(const DefinitionTables& tables, ProductionId id, const Attribute& strictness)
      : tables_(tables),
        id_(id),
        production_(tables.syntax.productions[id]),
        strictness_(strictness),
        sorts_(production_.argumentSorts()) {
    readArguments();
  }

  void addContexts(const std::vector<Sentence>& aliases, std::vector<SourceRule>& rules) const {
    for (std::size_t turn = 0; turn < arguments_.size(); ++turn) {
      if (arguments_[turn].aliases.empty()) {
        rules.push_back(context(turn, {.body = variableTree("HERE", sorts::kK, production_.span)}));
      }
      for (const std::string_view label : arguments_[turn].aliases) {
        const std::size_t before = rules.size();
        for (const Sentence& alias : aliases) {
          if (alias.attributes.value("label") == label) rules.push_back(context(turn, alias));
        }
        if (rules.size() == before) reject(fmt::format("no context alias is labelled `{}`", label));
      }
    }
  }

  /// `isSort(term) => true`, when the strict arguments are of that sort.
  void addHybridRules(const Attribute& hybrid, std::vector<SourceRule>& rules) const {
    std::vector<std::string_view> names = splitValue(hybrid.value, ',');
    if (names.empty()) names.emplace_back("KResult");
    for (const std::string_view name : names) {
      const SortId sort = namedSort(tables_, name, hybrid.span);
      const Span span = production_.span;
      Ast test{.kind = AstKind::SortTest, .tested = sort, .span = span, .children = {term()}};
      Ast yes{.kind = AstKind::Token, .sort = sorts::kBool, .span = span, .text = "true"};
      rules.push_back({{.body = rewriteTree(std::move(test), std::move(yes)), .span = span},
                       RuleKind::Generated,
                       evaluated(arguments_.size(), sort)});
    }
  }

 private:
  [[noreturn]] void reject(std::string message, std::string help = {}) const {
    fail(tables_.sources, strictness_.span, std::move(message), std::move(help));
  }

  /// The value is `positions`, `aliases`, or any number of `aliases; positions`.
  void readArguments() {
    const std::vector<std::string_view> parts = splitValue(strictness_.value, ';');
    if (parts.size() <= 1) {
      const std::string_view only = parts.empty() ? std::string_view() : parts[0];
      return startsWithDigit(only) ? addArguments({}, only) : addArguments(only, {});
    }
    if (parts.size() % 2 != 0) reject("expected pairs of the form `aliases; positions`");
    for (std::size_t at = 0; at < parts.size(); at += 2) addArguments(parts[at], parts[at + 1]);
  }

  void addArguments(std::string_view aliases, std::string_view positions) {
    const std::vector<std::string_view> labels = splitValue(aliases, ',');
    for (std::size_t index = 0; positions.empty() && index < sorts_.size(); ++index) {
      arguments_.push_back({index, labels});
    }
    for (const std::string_view digits : splitValue(positions, ',')) {
      std::size_t position = 0;
      const char* end = digits.data() + digits.size();
      if (std::from_chars(digits.data(), end, position).ptr != end || position == 0 ||
          position > sorts_.size()) {
        reject(fmt::format("this production has no argument `{}`", digits),
               fmt::format("it has {}, counted from 1 and without the terminals", sorts_.size()));
      }
      arguments_.push_back({position - 1, labels});
    }
  }

  Ast term() const {
    std::vector<Ast> arguments;
    for (std::size_t index = 0; index < sorts_.size(); ++index) {
      arguments.push_back(variableTree(argumentName(index), sorts_[index], production_.span));
    }
    return applyTree(tables_.syntax, id_, std::move(arguments), production_.span);
  }

  /// That the first `count` strict arguments are of the sort.
  std::vector<SortCondition> evaluated(std::size_t count, SortId sort) const {
    std::vector<SortCondition> conditions;
    for (std::size_t turn = 0; turn < count; ++turn) {
      conditions.push_back({argumentName(arguments_[turn].index), sort});
    }
    return conditions;
  }

  /// `HOLE => wrapper(HOLE)`, for an alias with `context(wrapper)`.
  Ast wrapped(const Ast& hole, const Attribute& wrapper) const {
    const auto& productions = tables_.syntax.productions;
    const auto found = std::ranges::find_if(productions, [&](const Production& each) {
      return each.argumentSorts().size() == 1 &&
             (each.label == wrapper.value || each.attributes.value("klabel") == wrapper.value ||
              each.label.starts_with(wrapper.value + "(_)"));
    });
    if (found == productions.end()) {
      fail(tables_.sources, wrapper.span,
           fmt::format("no production of one argument is called `{}`", wrapper.value));
    }
    const auto id = static_cast<ProductionId>(found - productions.begin());
    return rewriteTree(hole, applyTree(tables_.syntax, id, {hole}, hole.span));
  }

  SourceRule context(std::size_t turn, Sentence alias) const {
    const std::size_t index = arguments_[turn].index;
    Ast redex = term();
    Ast& hole = redex.children[index];
    hole.text = "HOLE";
    if (const Attribute* wrapper = alias.attributes.find("context")) hole = wrapped(hole, *wrapper);

    const auto fill = [&](Ast& node) {
      if (isVariable(node, "HERE")) node = project(redex, Side::Left);
    };
    Ast* here = findNode(alias.body, [](const Ast& node) { return isVariable(node, "HERE"); });
    if (here == nullptr) fail(tables_.sources, alias.span, "a context alias must contain `HERE`");
    *here = redex;
    if (alias.condition) forEachNode(*alias.condition, fill);

    auto& attributes = alias.attributes.entries;
    std::erase_if(attributes, [](const Attribute& each) { return each.key == "label"; });
    const std::string_view name = production_.attributes.value("klabel");
    attributes.push_back(
        {"label", fmt::format("{}{}", name.empty() ? production_.label : name, index + 1)});
    if (const Attribute* result = production_.attributes.find("result"))
      attributes.push_back(*result);
    alias.kind = SentenceKind::Context;
    alias.span = production_.span;

    auto conditions = evaluated(strictness_.key == "seqstrict" ? turn : 0,
                                resultSortOf(tables_, alias.attributes));
    std::erase_if(conditions,
                  [&](const auto& each) { return each.variable == argumentName(index); });
    return {std::move(alias), RuleKind::Generated, std::move(conditions)};
  }

  const DefinitionTables& tables_;
  ProductionId id_;
  const Production& production_;
  const Attribute& strictness_;
  std::vector<SortId> sorts_;
  std::vector<StrictArgument> arguments_;  ///< In the order of evaluation.
};

}  // namespace

void resolveStrictness(const DefinitionTables& tables, std::vector<SourceRule>& rules) {
  const auto isAlias = [](const SourceRule& rule) {
    return rule.sentence.kind == SentenceKind::ContextAlias;
  };
  std::vector<Sentence> aliases;
  for (const SourceRule& rule : rules) {
    if (isAlias(rule)) aliases.push_back(rule.sentence);
  }
  std::erase_if(rules, isAlias);

  for (ProductionId id = 0; id < tables.syntax.productions.size(); ++id) {
    const Production& production = tables.syntax.productions[id];
    const Attributes& attributes = production.attributes;
    const Attribute* strictness =
        attributes.find(attributes.has("seqstrict") ? "seqstrict" : "strict");
    const bool makesNode =
        production.kind == ProductionKind::Plain || production.kind == ProductionKind::ListCons;
    if (strictness == nullptr || !makesNode || declaresMacro(attributes)) continue;
    if (attributes.has("function")) {
      fail(tables.sources, strictness->span, "a function cannot be strict",
           "a call is evaluated where it is built, so it never reaches the top of <k>");
    }
    const StrictProduction strict(tables, id, *strictness);
    strict.addContexts(aliases, rules);
    if (const Attribute* hybrid = attributes.find("hybrid")) strict.addHybridRules(*hybrid, rules);
  }
}

}  // namespace kiln
