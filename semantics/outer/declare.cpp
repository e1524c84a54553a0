#include "semantics/outer/declare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "semantics/outer/attribute_check.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln::outer {
namespace {

constexpr std::string_view kBuiltInSorts[] = {"K",     "KItem",        "Int",    "Float", "String",
                                              "Bytes", "StringBuffer", "Bool",   "Map",   "Set",
                                              "List",  "Bag",          "KResult"};
constexpr std::string_view kLayoutSort = "#Layout";
constexpr std::size_t kMaxSorts = 20000;

bool mayBeCellSort(std::string_view name) {
  constexpr std::string_view kEndings[] = {"Cell",    "CellFragment", "CellMap",
                                           "CellSet", "CellList",     "CellBag"};
  return std::ranges::any_of(kEndings, [&](std::string_view end) { return name.ends_with(end); });
}

/// The label that the production's attributes ask for, if any.
std::string_view chosenLabel(const Attributes& attributes) {
  if (!attributes.has("symbol")) return {};
  const std::string_view symbol = attributes.value("symbol");
  return symbol.empty() ? attributes.value("klabel") : symbol;
}

/// `name(A, B)`, with no attribute that gives it a symbol, an overload or a hook.
bool isUnlabelledCall(const kiln::Production& production) {
  const std::vector<ProductionItem>& items = production.items;
  if (production.kind != ProductionKind::Plain || production.overloadKey != 0 ||
      production.attributes.has("symbol") || production.attributes.has("hook") ||
      items.size() < 4 || items.size() % 2 != 0 || items[0].kind != ItemKind::Terminal)
    return false;
  for (std::size_t index = 1; index < items.size(); index += 2) {
    const char* mark = index == 1 ? "(" : index + 1 == items.size() ? ")" : ",";
    if (items[index].kind != ItemKind::Terminal || items[index].text != mark) return false;
  }
  return true;
}

std::set<std::string> groupsNamedIn(const std::vector<Module>& modules) {
  std::set<std::string> groups;
  for (const Module& module : modules) {
    for (const PrioritySentence& sentence : module.priorities) {
      for (const std::vector<Name>& level : sentence.levels) {
        for (const Name& group : level) groups.insert(group.text);
      }
    }
  }
  return groups;
}

/// Also for a name spelt out, as `Integer` is.
std::string suggestSort(std::string_view name, const std::vector<std::string_view>& sorts) {
  std::string help = suggest(name, sorts);
  for (const std::string_view sort : sorts) {
    const bool continues = name.size() > sort.size() && name[sort.size()] >= 'a';
    if (help.empty() && sort.size() >= 3 && name.starts_with(sort) && continues)
      help = fmt::format("did you mean `{}`?", sort);
  }
  return help;
}

class Declarer {
 public:
  Declarer(const std::vector<Module>& modules, Syntax& syntax, Diagnostics& diagnostics)
      : modules_(modules), syntax_(syntax), diagnostics_(diagnostics) {}

  std::vector<Name> run() {
    for (const std::string_view name : kBuiltInSorts) addSort({std::string(name)});
    forEachSentence(&Declarer::noteSynonym);
    forEachSentence(&Declarer::declareSort);
    forEachSentence(&Declarer::declareSynonym);
    forEachSentence(&Declarer::declareProductions);
    for (const Module& module : modules_) {
      std::ranges::copy(module.lexicalNames, std::back_inserter(syntax_.lexicalNames));
    }
    diagnostics_.check();
    validateSyntax(syntax_, diagnostics_);
    overloadNamesakes();
    applyPriorities(std::move(chains_), modules_, syntax_, diagnostics_);
    return std::move(cellSorts_);
  }

 private:
  void forEachSentence(void (Declarer::*visit)(const SortSentence&)) {
    for (module_ = 0; module_ < modules_.size(); ++module_) {
      for (const SortSentence& sentence : modules_[module_].sorts) (this->*visit)(sentence);
    }
  }

  static int parameterIndex(const SortSentence& sentence, const Name& sort) {
    const auto found = std::ranges::find(sentence.parameters, sort.text);
    return found == sentence.parameters.end()
               ? -1
               : static_cast<int>(found - sentence.parameters.begin());
  }

  SortId addSort(const Name& name) {
    const auto [entry, isNew] = sortIds_.try_emplace(name.text, syntax_.sorts.size());
    if (isNew) syntax_.sorts.push_back({name.text, {}, name.span});
    if (syntax_.sorts.size() > kMaxSorts) {
      diagnostics_.error(name.span, fmt::format("a definition may have {} sorts", kMaxSorts));
      diagnostics_.check();
    }
    return entry->second;
  }

  SortId resolve(const Name& name) {
    if (const auto found = sortIds_.find(name.text); found != sortIds_.end()) return found->second;
    if (mayBeCellSort(name.text)) {
      cellSorts_.push_back(name);
      return addSort(name);
    }
    std::vector<std::string_view> names;
    for (const auto& [known, id] : sortIds_) names.push_back(known);
    std::string help = suggestSort(name.text, names);
    if (help.empty()) help = "declare it with `syntax`, or import the module that does";
    diagnostics_.error(name.span, fmt::format("there is no sort {}", name.text), std::move(help));
    // A stand-in that any sort may include, so that no second error follows.
    return sorts::kInt;
  }

  void noteSynonym(const SortSentence& sentence) {
    if (sentence.synonymOf) synonyms_.insert(sentence.sort.text);
  }

  void declareSort(const SortSentence& sentence) {
    if (synonyms_.contains(sentence.sort.text) || parameterIndex(sentence, sentence.sort) >= 0)
      return;
    const SortId sort = addSort(sentence.sort);
    SortDeclaration& declaration = syntax_.sorts[sort];
    if (declaration.span.file == kNoFile) declaration.span = sentence.sort.span;
    checkAttributes(sentence.attributes, Bearer::Sort, diagnostics_);
    std::ranges::copy(sentence.attributes.entries,
                      std::back_inserter(declaration.attributes.entries));
    std::vector<SortId>& declared = syntax_.modules[module_].sorts;
    if (std::ranges::find(declared, sort) == declared.end()) declared.push_back(sort);
  }

  void declareSynonym(const SortSentence& sentence) {
    if (!sentence.synonymOf) return;
    const SortId sort = resolve(*sentence.synonymOf);
    if (sortIds_.try_emplace(sentence.sort.text, sort).first->second != sort) {
      diagnostics_.error(sentence.sort.span,
                         fmt::format("{} already names another sort", sentence.sort.text));
    }
    syntax_.synonyms.push_back({sentence.sort.text, sort});
  }

  void declareProductions(const SortSentence& sentence) {
    PriorityChain chain;
    for (const PriorityBlock& block : sentence.blocks) {
      chain.push_back({block.associativity});
      for (const Production& written : block.productions) {
        const auto id = static_cast<ProductionId>(syntax_.productions.size());
        declareProduction(sentence, written);
        if (id < syntax_.productions.size()) chain.back().productions.push_back(id);
      }
    }
    if (!chain.empty()) chains_.push_back(std::move(chain));
  }

  kiln::Production resolveProduction(const SortSentence& sentence, const Production& written) {
    kiln::Production production;
    production.parameter = parameterIndex(sentence, sentence.sort);
    production.sort = production.parameter >= 0 ? sorts::kK : resolve(sentence.sort);
    for (const Item& item : written.items) {
      ProductionItem& resolved =
          production.items.emplace_back(ProductionItem{item.kind, item.text});
      if (item.kind != ItemKind::NonTerminal) continue;
      resolved.parameter = parameterIndex(sentence, item.sort);
      resolved.sort = resolved.parameter >= 0 ? sorts::kK : resolve(item.sort);
    }
    production.attributes = written.attributes;
    production.module = module_;
    production.span = written.span;
    if (written.attributes.has("token")) production.kind = ProductionKind::Token;
    if (written.attributes.has("bracket")) production.kind = ProductionKind::Bracket;
    if (sentence.sort.text == kLayoutSort) production.kind = ProductionKind::Layout;
    return production;
  }

  void declareProduction(const SortSentence& sentence, const Production& written) {
    checkAttributes(written.attributes, Bearer::Production, diagnostics_, groups_);
    kiln::Production production = resolveProduction(sentence, written);
    if (written.list != ListKind::None) return declareList(std::move(production), written.list);
    if (isSubsort(production)) return declareSubsort(production);
    add(std::move(production));
  }

  static bool isSubsort(const kiln::Production& production) {
    const Attributes& attributes = production.attributes;
    return production.kind == ProductionKind::Plain && production.items.size() == 1 &&
           production.items[0].kind == ItemKind::NonTerminal && !attributes.has("klabel") &&
           attributes.value("symbol").empty();
  }

  void declareSubsort(const kiln::Production& production) {
    const SortId subsort = production.items[0].sort;
    if (production.parameter >= 0 || production.items[0].parameter >= 0) return;
    if (subsort == sorts::kK || (subsort == sorts::kKItem && production.sort != sorts::kK)) {
      return diagnostics_.error(production.span,
                                "K and KItem are above every sort, so no sort can include them");
    }
    if (production.sort == sorts::kK || production.sort == sorts::kKItem) return;
    syntax_.subsorts.push_back(
        {subsort, production.sort, module_, production.attributes, production.span});
  }

  void declareList(kiln::Production cons, ListKind kind) {
    cons.kind = ProductionKind::ListCons;
    cons.nonEmpty = kind == ListKind::NonEmpty;
    cons.items.push_back({ItemKind::NonTerminal, {}, cons.sort});
    const kiln::Production& added = add(std::move(cons));

    const std::string& sortName = syntax_.sorts[added.sort].name;
    kiln::Production nil{ProductionKind::ListNil, added.sort};
    nil.items = {{ItemKind::Terminal, "." + sortName}};
    nil.label = added.attributes.value("terminator-symbol");
    if (nil.label.empty()) {
      nil.label = fmt::format(".List{{\"{}\"}}", added.label);
      if (chosenLabel(added.attributes).empty()) nil.label += "_" + sortName;
    }
    nil.overloadKey = added.overloadKey;
    nil.nonEmpty = added.nonEmpty;
    for (const char* key : {"private", "public"}) {
      if (const Attribute* entry = added.attributes.find(key))
        nil.attributes.entries.push_back(*entry);
    }
    nil.module = module_;
    nil.span = added.span;
    syntax_.productions.push_back(std::move(nil));
  }

  const kiln::Production& add(kiln::Production production) {
    const Attributes& attributes = production.attributes;
    production.label = chosenLabel(attributes);
    std::string_view family = attributes.value("overload");
    if (production.label.empty()) {
      if (family.empty()) family = attributes.value("klabel");
      production.label = syntax_.shortLabel(production) + "_" + syntax_.sorts[production.sort].name;
      for (const SortId sort : production.argumentSorts()) {
        production.label += "_" + syntax_.sorts[sort].name;
      }
    }
    if (!family.empty()) production.overloadKey = keyOf(family);
    return syntax_.productions.emplace_back(std::move(production));
  }

  std::uint32_t keyOf(std::string_view family) {
    return overloadKeys_.try_emplace(std::string(family), overloadKeys_.size() + 1).first->second;
  }

  /// Before K 7, `f(Val)` and `f(Exp)` overloaded each other without saying so.
  void overloadNamesakes() {
    std::map<std::pair<std::string, bool>, std::vector<kiln::Production*>> namesakes;
    for (kiln::Production& production : syntax_.productions) {
      if (isUnlabelledCall(production))
        namesakes[{production.items[0].text, production.attributes.has("function")}].push_back(
            &production);
    }
    const SortOrder order(syntax_, ~Bits(syntax_.modules.size()));
    const auto below = [&](SortId a, SortId b) { return order.below(a, b); };
    for (const auto& [name, productions] : namesakes) {
      for (kiln::Production* narrow : productions) {
        for (kiln::Production* wide : productions) {
          if (narrow->argumentSorts() != wide->argumentSorts() && below(narrow->sort, wide->sort) &&
              std::ranges::equal(narrow->argumentSorts(), wide->argumentSorts(), below))
            narrow->overloadKey = wide->overloadKey = keyOf(name.first);
        }
      }
    }
  }

  const std::vector<Module>& modules_;
  Syntax& syntax_;
  Diagnostics& diagnostics_;
  ModuleId module_ = 0;
  std::map<std::string, SortId> sortIds_;
  std::map<std::string, std::uint32_t> overloadKeys_;
  std::set<std::string> synonyms_;
  std::set<std::string> groups_ = groupsNamedIn(modules_);
  std::vector<PriorityChain> chains_;
  std::vector<Name> cellSorts_;
};

}  // namespace

std::vector<Name> declareSyntax(const std::vector<Module>& modules, Syntax& syntax,
                                Diagnostics& diagnostics) {
  return Declarer(modules, syntax, diagnostics).run();
}

}  // namespace kiln::outer
