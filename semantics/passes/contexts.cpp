#include "semantics/passes/contexts.hpp"

#include <algorithm>
#include <map>

#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

constexpr std::string_view kFreezerModule = "#FREEZERS";

bool isHole(const Ast& node) { return isVariable(node, "HOLE"); }

class ContextResolver {
 public:
  ContextResolver(DefinitionTables& tables, std::string_view controlName)
      : tables_(tables),
        controlName_(controlName),
        module_(static_cast<ModuleId>(tables.syntax.modules.size())) {
    tables.syntax.modules.push_back({.name = std::string(kFreezerModule)});
  }

  /// `term(HOLE => heated)` gives `term(HOLE) => heated ~> freezer`, and the reverse.
  std::pair<SourceRule, SourceRule> resolve(SourceRule heating) {
    nameWildcards(heating.sentence);
    const Ast written = redexOf(heating.sentence);
    const Ast whole = project(written, Side::Left);
    const Ast frozen = sequenceTree(heatedPart(written), freezer(whole));

    SourceRule cooling{heating.sentence};
    cooling.sentence.condition.reset();
    redexOf(heating.sentence) = rewriteTree(whole, frozen);
    redexOf(cooling.sentence) = rewriteTree(frozen, withoutAliases(whole));
    forEachNode(cooling.sentence.body, [](Ast& node) {
      if (isHole(node) && node.sort == sorts::kK) node.sort = sorts::kKItem;
    });
    mark(heating.sentence, "heat");
    mark(cooling.sentence, "cool");
    return {std::move(heating), std::move(cooling)};
  }

 private:
  Ast& redexOf(Sentence& context) const {
    if (!isCellular(context.body)) return context.body;
    Ast* control = findNode(context.body, [this](const Ast& node) {
      return node.kind == AstKind::Cell && node.text == controlName_;
    });
    if (control == nullptr) {
      fail(tables_.sources, context.body.span, "a context that names cells must name <k>");
    }
    return control->children[0];
  }

  Ast heatedPart(const Ast& redex) const {
    std::size_t holes = 0;
    const Ast whole = project(redex, Side::Left);
    forEachNode(whole, [&](const Ast& node) { holes += isHole(node) ? 1 : 0; });
    if (holes != 1 || isHole(whole)) {
      fail(tables_.sources, redex.span, "a context is a term with one `HOLE` in it",
           "write `HOLE` for the argument that is to be evaluated");
    }
    forEachNode(redex, [&](const Ast& node) {
      if (node.kind == AstKind::Rewrite &&
          (!isHole(node.children[0]) || findNode(node.children[1], isHole) == nullptr)) {
        fail(tables_.sources, node.span, "a context may only rewrite `HOLE` to a term around it");
      }
    });
    const Ast* rewrite = findRewrite(redex);
    return rewrite != nullptr ? rewrite->children[1] : *findNode(redex, isHole);
  }

  /// The term as cooling rebuilds it: from its parts, not from the names that `#as` gave them.
  static Ast withoutAliases(Ast term) {
    forEachNode(term, [](Ast& node) {
      while (node.kind == AstKind::As) node = Ast(std::move(node.children[0]));
    });
    return term;
  }

  /// A new constructor over the term's other variables, named and ordered as K does it.
  Ast freezer(const Ast& term) {
    std::map<std::string, Ast> variables;
    std::size_t position = 0;
    const Ast rebuilt = withoutAliases(term);
    forEachNode(rebuilt, [&](const Ast& node) {
      if (isHole(node)) {
        position = variables.size();
      } else if (node.kind == AstKind::Variable) {
        variables.emplace(node.text, node);
      }
    });

    Syntax& syntax = tables_.syntax;
    const std::string hint =
        term.kind == AstKind::Apply ? syntax.productions[term.production].label : "";
    std::string label = "#freezer" + hint + std::to_string(position) + "_";
    if (const int uses = ++labelUses_[label]; uses > 1) label += std::to_string(uses);

    Production production{.sort = sorts::kKItem,
                          .items = {{.text = label}, {.text = "("}},
                          .label = label,
                          .module = module_,
                          .span = term.span};
    std::vector<Ast> arguments;
    std::vector<std::string> names;
    for (auto& [name, variable] : variables) {
      names.push_back(name);
      if (!arguments.empty()) production.items.push_back({.text = ","});
      production.items.push_back({.kind = ItemKind::NonTerminal, .sort = variable.sort});
      arguments.push_back(std::move(variable));
    }
    production.items.push_back({.text = ")"});
    syntax.productions.push_back(std::move(production));
    const auto id = static_cast<ProductionId>(syntax.productions.size() - 1);
    tables_.freezers.push_back({id, rebuilt, std::move(names)});
    return applyTree(syntax, id, std::move(arguments), term.span);
  }

  static void mark(Sentence& sentence, const std::string& direction) {
    sentence.kind = SentenceKind::Rule;
    for (Attribute& attribute : sentence.attributes.entries) {
      if (attribute.key == "label") attribute.value += "-" + direction;
    }
    sentence.attributes.entries.push_back({.key = direction, .span = sentence.span});
  }

  DefinitionTables& tables_;
  std::string_view controlName_;
  ModuleId module_;
  std::map<std::string, int> labelUses_;
};

void addHoleCondition(const DefinitionTables& tables, SourceRule& rule) {
  const Sentence& sentence = rule.sentence;
  const bool cools = sentence.attributes.has("cool");
  if (!cools && !sentence.attributes.has("heat")) return;
  if (findNode(sentence.body, isHole) == nullptr) {
    fail(tables.sources, sentence.span, "a heating or cooling rule must have a variable `HOLE`");
  }
  rule.kind = cools ? RuleKind::Cooling : RuleKind::Heating;
  rule.sortConditions.push_back({"HOLE", resultSortOf(tables, sentence.attributes), cools});
}

}  // namespace

void resolveContexts(DefinitionTables& tables, std::string_view controlName,
                     std::vector<SourceRule>& rules) {
  ContextResolver resolver(tables, controlName);
  for (std::size_t index = 0; index < rules.size(); ++index) {
    if (rules[index].sentence.kind != SentenceKind::Context) continue;
    auto [heating, cooling] = resolver.resolve(std::move(rules[index]));
    rules[index] = std::move(heating);
    rules.push_back(std::move(cooling));
  }
  for (SourceRule& rule : rules) addHoleCondition(tables, rule);
  // Where several steps apply, a run takes the first: a written rule before any heating.
  std::ranges::stable_sort(rules, {}, &SourceRule::kind);
}

void widenFreezers(Syntax& syntax) {
  for (Production& production : syntax.productions) {
    if (syntax.modules[production.module].name != kFreezerModule) continue;
    for (ProductionItem& item : production.items) {
      if (item.kind == ItemKind::NonTerminal) item.sort = sorts::kK;
    }
  }
}

}  // namespace kiln
