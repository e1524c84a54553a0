#include "semantics/passes/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "rewriter/builtins/literals.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

std::optional<SymbolId> builtinLiteralSymbol(SortId sort) {
  switch (sort) {
    case sorts::kInt:
      return symbols::kInt;
    case sorts::kFloat:
      return symbols::kFloat;
    case sorts::kString:
      return symbols::kString;
    case sorts::kBytes:
      return symbols::kBytes;
    case sorts::kBool:
      return symbols::kBool;
    default:
      return std::nullopt;
  }
}

bool makesNode(const Production& production) {
  return production.kind == ProductionKind::Plain || production.kind == ProductionKind::ListCons ||
         production.kind == ProductionKind::ListNil;
}

class SymbolDeclarer {
 public:
  explicit SymbolDeclarer(DefinitionTables& tables) : tables_(tables), syntax_(tables.syntax) {}

  Signature declare(const std::vector<const Sentence*>& sentences) && {
    declareSorts();
    declareProductions();
    declareAtoms(tokenSorts(sentences));
    signature_.close();
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
      declareTheory(id);
      declareInstances(id);
      checkBinder(syntax_.productions[id]);
    }
    signature_.close();
    return std::move(signature_);
  }

 private:
  void declareSorts() {
    for (const SortDeclaration& sort : syntax_.sorts) signature_.addSort(sort.name);
    for (const Subsort& edge : syntax_.subsorts)
      signature_.addSubsort(edge.subsort, edge.supersort);
    // `syntax Env [hook(MAP.Map)]` holds the built-in values under another name.
    for (auto id = static_cast<SortId>(sorts::kList + 1); id < syntax_.sorts.size(); ++id) {
      const std::string_view hook = syntax_.sorts[id].attributes.value("hook");
      const auto builtin = signature_.findSort(hook.substr(hook.find('.') + 1));
      if (builtin && *builtin >= sorts::kInt && *builtin <= sorts::kList)
        signature_.addSubsort(*builtin, id);
    }
  }

  void declareProductions() {
    std::map<std::tuple<std::string, SortId, std::vector<SortId>>, SymbolId> declared;
    tables_.symbolOfProduction.assign(syntax_.productions.size(), symbols::kAbsent);
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
      if (!makesNode(syntax_.productions[id])) continue;
      Symbol symbol = symbolOf(syntax_.productions[id]);
      const auto [entry, isNew] =
          declared.try_emplace({symbol.name, symbol.sort, symbol.arguments});
      if (isNew) {
        entry->second = signature_.addSymbol(std::move(symbol));
        tables_.productionOfSymbol.resize(entry->second, kNoProduction);
        tables_.productionOfSymbol.push_back(id);
      }
      tables_.symbolOfProduction[id] = entry->second;
    }
  }

  static Symbol symbolOf(const Production& production) {
    const Attributes& attributes = production.attributes;
    const bool isFunction = attributes.has("function");
    return {.name = production.label,
            .kind = isFunction ? SymbolKind::Function : SymbolKind::Constructor,
            // A constructor is always one item of a sequence.
            .sort = production.sort == sorts::kK && !isFunction ? sorts::kKItem : production.sort,
            .arguments = production.argumentSorts(),
            .overloadKey = production.overloadKey,
            .hook = isFunction ? std::string(attributes.value("hook")) : std::string(),
            .memo = attributes.has("memo"),
            .binder = attributes.has("binder")};
  }

  /// Whether `syntax {S} S ::= f(S)` makes terms of this sort. It makes no tokens or results.
  bool hasInstance(const Production& parametric, SortId sort) const {
    if (parametric.label == "#location") return syntax_.sorts[sort].attributes.has("locations");
    const auto constructs = [&](const Production& production) {
      return production.sort == sort && makesNode(production) &&
             !production.attributes.has("function");
    };
    return !signature_.isSubsort(sort, sorts::kKResult) &&
           (std::ranges::any_of(syntax_.productions, constructs) ||
            std::ranges::count(syntax_.subsorts, sort, &Subsort::supersort) > 0);
  }

  /// A constructor with a sort parameter is a family of overloads, one for each sort.
  void declareInstances(ProductionId id) {
    const Production& production = syntax_.productions[id];
    if (production.kind != ProductionKind::Plain || production.parameter < 0 ||
        production.attributes.has("function") ||
        std::ranges::count(production.items, production.parameter, &ProductionItem::parameter) == 0)
      return;
    // Declared keys count up from 1.
    Symbol& general = signature_.edit(tables_.symbolOfProduction[id]);
    general.overloadKey = ~id;
    Symbol instance = general;
    for (SortId sort = sorts::kKResult + 1; sort < syntax_.sorts.size(); ++sort) {
      if (!hasInstance(production, sort)) continue;
      instance.sort = sort;
      instance.arguments.clear();
      for (const ProductionItem& item : production.items) {
        if (item.kind == ItemKind::NonTerminal)
          instance.arguments.push_back(item.parameter == production.parameter ? sort : item.sort);
      }
      tables_.productionOfSymbol.resize(signature_.addSymbol(instance), kNoProduction);
      tables_.productionOfSymbol.push_back(id);
    }
  }

  std::set<SortId> tokenSorts(const std::vector<const Sentence*>& sentences) const {
    std::set<SortId> found;
    for (SortId id = 0; id < syntax_.sorts.size(); ++id) {
      if (syntax_.sorts[id].attributes.has("token")) found.insert(id);
    }
    for (const Production& production : syntax_.productions) {
      if (production.kind == ProductionKind::Token ||
          production.attributes.value("hook") == "STRING.string2token") {
        found.insert(production.sort);
      }
    }
    const auto note = [&](const Ast& node) {
      if (node.kind == AstKind::Token) found.insert(node.sort);
    };
    for (const Sentence* sentence : sentences) {
      forEachNode(sentence->body, note);
      if (sentence->condition) forEachNode(*sentence->condition, note);
    }
    return found;
  }

  void declareAtoms(const std::set<SortId>& withTokens) {
    for (SortId id = 0; id < syntax_.sorts.size(); ++id) {
      const SortDeclaration& sort = syntax_.sorts[id];
      if (sort.attributes.has("name")) {
        checkNameSort(id, withTokens.contains(id));
        signature_.addSymbol({.name = "#" + sort.name, .kind = SymbolKind::Name, .sort = id});
      } else if (withTokens.contains(id) && !builtinLiteralSymbol(id)) {
        signature_.addSymbol({.name = "#" + sort.name, .kind = SymbolKind::Token, .sort = id});
      }
    }
  }

  void checkNameSort(SortId sort, bool hasTokens) const {
    const std::string& name = syntax_.sorts[sort].name;
    const auto reject = [&](Span span, const char* what) {
      fail(tables_.sources, span,
           fmt::format("`{}` is a sort of names, so it cannot have {}", name, what),
           fmt::format("its values come only from `!X:{}`; declare others in a sort above it",
                       name));
    };
    if (hasTokens || sort <= sorts::kKResult)
      reject(syntax_.sorts[sort].span, "tokens or built-in values");
    for (const Production& production : syntax_.productions) {
      const Attributes& attributes = production.attributes;
      if (production.sort != sort || !makesNode(production)) continue;
      if (!attributes.has("function")) reject(production.span, "constructors");
      if (attributes.has("freshGenerator")) reject(production.span, "a generator");
    }
    for (const Subsort& edge : syntax_.subsorts) {
      if (edge.supersort == sort) reject(edge.span, "subsorts");
    }
  }

  void checkBinder(const Production& production) const {
    const Attribute* binder = production.attributes.find("binder");
    if (binder == nullptr) return;
    const std::vector<SortId> arguments = production.argumentSorts();
    const auto canBeBound = [&](const Symbol& symbol) {
      return symbol.kind == SymbolKind::Token && signature_.isSubsort(symbol.sort, arguments[0]);
    };
    if (arguments.size() < 2 || std::ranges::none_of(signature_.symbols(), canBeBound)) {
      fail(tables_.sources, binder->span,
           "a `binder` has a variable as its first argument, and a body as its last");
    }
  }

  void declareTheory(ProductionId id) {
    const Production& production = syntax_.productions[id];
    const Attributes& attributes = production.attributes;
    if (production.kind != ProductionKind::Plain || attributes.has("function")) return;
    const auto require = [&](const char* key, bool holds, const char* message) {
      if (!holds && attributes.has(key)) fail(tables_.sources, attributes.find(key)->span, message);
    };
    Symbol& symbol = signature_.edit(tables_.symbolOfProduction[id]);
    const bool associates = attributes.has("assoc");
    const bool commutes = attributes.has("comm");
    require("idem", false, "`idem` is not supported on constructors; use a Set");
    require("unit", associates, "`unit` needs `assoc`");
    require("assoc", symbol.arguments == std::vector{symbol.sort, symbol.sort},
            "an `assoc` constructor has two arguments of its own sort");
    require("comm", symbol.arguments.size() == 2 && symbol.arguments[0] == symbol.arguments[1],
            "a `comm` constructor has two arguments of one sort");
    if (associates) {
      symbol.theory = commutes ? Theory::AC : Theory::A;
    } else if (commutes) {
      symbol.theory = Theory::C;
    }
    if (const Attribute* unit = attributes.find("unit")) symbol.unit = findUnit(*unit, symbol.sort);
  }

  SymbolId findUnit(const Attribute& unit, SortId sort) const {
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
      const Production& production = syntax_.productions[id];
      const SymbolId symbol = tables_.symbolOfProduction[id];
      const Symbol& constant = signature_[symbol];
      if (constant.kind != SymbolKind::Constructor || !constant.arguments.empty() ||
          !signature_.isSubsort(constant.sort, sort)) {
        continue;
      }
      if (production.label == unit.value || production.attributes.value("klabel") == unit.value ||
          (!production.items.empty() && production.items[0].text == unit.value)) {
        return symbol;
      }
    }
    fail(tables_.sources, unit.span,
         fmt::format("the sort `{}` has no constant `{}`", syntax_.sorts[sort].name, unit.value),
         "`unit` names a constant by its terminal or by its `symbol`");
  }

  DefinitionTables& tables_;
  const Syntax& syntax_;
  Signature signature_;
};

}  // namespace

Signature declareSymbols(DefinitionTables& tables, const std::vector<const Sentence*>& sentences) {
  return SymbolDeclarer(tables).declare(sentences);
}

std::optional<SymbolId> literalSymbol(const Signature& signature, SortId sort) {
  if (const auto builtin = builtinLiteralSymbol(sort)) return builtin;
  const auto atom = signature.atomSymbol(sort);
  return atom && signature[*atom].kind == SymbolKind::Token ? atom : std::nullopt;
}

Pattern literalOf(const Sources& sources, const Signature& signature, const Ast& token) {
  const auto symbol = literalSymbol(signature, token.sort);
  auto text = symbol ? decodeLiteral(*symbol, token.text) : std::nullopt;
  if (!text) {
    fail(sources, token.span,
         fmt::format("`{}` is not a value of sort {}", token.text,
                     signature.sorts()[token.sort].name));
  }
  return Pattern::literal(*symbol, *std::move(text));
}

}  // namespace kiln
