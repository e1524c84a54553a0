#include "explorer/generate/shapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "configurations/rule_parts.hpp"
#include "explorer/inspect/coverage.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kInfinite = 1 << 30;
constexpr double kDefaultWeight = 10;

void markImported(const Syntax& syntax, ModuleId module, std::vector<bool>& marked) {
  if (marked[module]) return;
  marked[module] = true;
  const Module& declared = syntax.modules[module];
  for (const Import& import : declared.imports) {
    if (import.isPublic || module == syntax.syntaxModule) {
      markImported(syntax, import.module, marked);
    }
  }
  if (const auto twin = syntax.findModule(declared.name + std::string(kProgramParsingSuffix))) {
    markImported(syntax, *twin, marked);
  }
}

/// As a multiple of the default.
double weightOf(const Sources& sources, const Attributes& attributes) {
  const Attribute* attribute = attributes.find("weight");
  if (attribute == nullptr) return 1;
  std::uint16_t weight = 0;
  const char* end = attribute->value.data() + attribute->value.size();
  const auto read = std::from_chars(attribute->value.data(), end, weight);
  if (read.ec != std::errc() || read.ptr != end) {
    fail(sources, attribute->span, "`weight` takes a number from 0 to 65535", "the default is 10");
  }
  return weight / kDefaultWeight;
}

bool buildsCollection(const Production& production) {
  const std::string_view hook = production.attributes.value("hook");
  const bool isBuiltIn = production.sort >= sorts::kMap && production.sort <= sorts::kList;
  return isBuiltIn &&
         (hook.ends_with(".concat") || hook.ends_with(".element") || hook.ends_with(".unit"));
}

bool makesData(const Production& production) {
  const ProductionKind kind = production.kind;
  if (kind == ProductionKind::ListCons || kind == ProductionKind::ListNil) return true;
  const auto isSpelt = [](const ProductionItem& item) {
    return item.kind != ItemKind::Regex && item.parameter < 0;
  };
  return kind == ProductionKind::Plain && std::ranges::all_of(production.items, isSpelt) &&
         (!production.attributes.has("function") || buildsCollection(production));
}

bool endsNonEmptyList(const Syntax& syntax, ProductionId id) {
  return id != kNoProduction && syntax.productions[id].kind == ProductionKind::ListNil &&
         syntax.productions[id - 1].nonEmpty;
}

/// The subsorts and productions that count: for a sort of programs, those that programs see.
struct SortOrder {
  const Definition& definition;
  const std::vector<bool>& inPrograms;

  bool isOfPrograms(SortId sort) const {
    const Syntax& syntax = definition.syntax();
    for (ModuleId module = 0; module < syntax.modules.size(); ++module) {
      if (inPrograms[module] && std::ranges::count(syntax.modules[module].sorts, sort) != 0) {
        return true;
      }
    }
    return false;
  }

  bool sees(ModuleId module, SortId sort) const {
    return inPrograms[module] || !isOfPrograms(sort);
  }

  void descend(SortId sort, double weight, std::map<SortId, double>& found) const {
    if (!found.emplace(sort, weight).second) return;
    const Syntax& syntax = definition.syntax();
    for (const Subsort& subsort : syntax.subsorts) {
      if (subsort.supersort != sort || !sees(subsort.module, sort)) continue;
      descend(subsort.subsort, weight * weightOf(definition.sources(), subsort.attributes), found);
    }
    if (sort > sorts::kKItem) return;
    for (SortId other = sorts::kInt; other < syntax.sorts.size(); ++other) {
      const bool isInternal = syntax.sorts[other].name.starts_with('#');
      if (other == sorts::kInt || (isOfPrograms(other) && !isInternal)) descend(other, 1, found);
    }
  }
};

/// How many of the productions, and then how many sorts, a tree of the sort can have in it.
std::pair<std::size_t, std::size_t> reachOf(const Syntax& syntax, SortId root,
                                            const std::vector<const Production*>& productions) {
  std::set<SortId> seen;
  std::size_t reached = 0;
  for (std::vector<SortId> pending = {root}; !pending.empty();) {
    const SortId sort = pending.back();
    pending.pop_back();
    if (sort <= sorts::kKItem || !seen.insert(sort).second) continue;
    for (const Subsort& subsort : syntax.subsorts) {
      if (subsort.supersort == sort) pending.push_back(subsort.subsort);
    }
    for (const Production* production : productions) {
      if (production->sort != sort) continue;
      ++reached;
      std::ranges::copy(production->argumentSorts(), std::back_inserter(pending));
    }
  }
  return {reached, seen.size()};
}

}  // namespace

SortId likelyProgramSort(const Definition& definition) {
  const SortId declared = definition.variableSort("PGM").value_or(sorts::kK);
  if (declared > sorts::kKItem) return declared;
  const Syntax& syntax = definition.syntax();
  std::vector<bool> inPrograms(syntax.modules.size());
  markImported(syntax, syntax.syntaxModule, inPrograms);
  std::vector<const Production*> authored;
  for (const Production& production : syntax.productions) {
    if (inPrograms[production.module] && makesData(production) && production.span.file != kNoFile &&
        !explorer::isLibrary(definition.sources().files[production.span.file])) {
      authored.push_back(&production);
    }
  }
  // A sort that only wraps the language, as a result or a frame may, has no rule that runs it.
  std::set<SortId> candidates;
  for (const Rule& step : definition.engine().system().steps) {
    for (const SlotPattern& read : step.reads) {
      if (read.slot != definition.layout().controlSlot()) continue;
      const std::vector<const Pattern*> items = sequenceParts(read.pattern);
      if (items.empty() || items[0]->kind != Pattern::Kind::Apply) continue;
      candidates.insert(definition.signature()[items[0]->symbol].sort);
    }
  }
  std::vector<SortId> sorts;
  for (const Production* production : authored) {
    if (candidates.contains(production->sort)) sorts.push_back(production->sort);
  }
  if (sorts.empty()) {
    for (const Production* production : authored) sorts.push_back(production->sort);
  }
  const auto best = std::ranges::max_element(
      sorts, {}, [&](SortId sort) { return reachOf(syntax, sort, authored); });
  return best == sorts.end() ? declared : *best;
}

std::size_t sizeOf(const Ast& tree) {
  checkStack();
  return tree.children.empty() ? 0 : 1 + sizeOf(tree.children);
}

std::size_t sizeOf(const Sample& sample) {
  std::size_t size = 0;
  for (const Ast& tree : sample) size += sizeOf(tree);
  return size;
}

Ast tokenTree(SortId sort, std::string text) {
  return {.kind = AstKind::Token, .sort = sort, .text = std::move(text)};
}

Shapes::Shapes(Definition& definition, const std::vector<SortId>& roots)
    : syntax_(definition.syntax()),
      inPrograms_(syntax_.modules.size()),
      roots_(roots.begin(), roots.end()),
      shapes_(2 * syntax_.sorts.size()),
      subsorts_(shapes_.size()) {
  markImported(syntax_, syntax_.syntaxModule, inPrograms_);
  findHoles();
  Scratch scratch(definition);
  for (const Hole root : roots_) findShapes(scratch, root);
  measure();
  for (const SortId root : roots) {
    if (!of(root).empty()) continue;
    fail(definition.sources(), syntax_.sorts[root].span,
         fmt::format("no term of the sort `{}` can be generated", syntax_.sorts[root].name),
         "it needs a token, or a constructor that has a weight and does not need itself");
  }
}

void Shapes::findHoles() {
  for (const Production& production : syntax_.productions) {
    const std::vector<SortId> sorts = production.argumentSorts();
    std::vector<Hole>& holes = holes_.emplace_back(sorts.begin(), sorts.end());
    if (production.kind == ProductionKind::ListCons && production.nonEmpty) {
      holes.back() += syntax_.sorts.size();
    }
  }
}

void Shapes::findShapes(Scratch& scratch, Hole hole) {
  if (!subsorts_[hole].empty()) return;
  const SortOrder order{scratch.definition(), inPrograms_};
  order.descend(hole % syntax_.sorts.size(), 1, subsorts_[hole]);
  for (const auto& [sort, weight] : subsorts_[hole]) {
    if (!pools_.contains(sort)) pools_[sort] = findTokens(scratch, sort);
    if (!tokens(sort).empty()) shapes_[hole].push_back({kNoProduction, sort, weight});
  }
  for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
    const Production& production = syntax_.productions[id];
    const Ast node{.sort = production.sort, .production = id};
    if (!makesData(production) || !fits(node, hole)) continue;
    if (!order.sees(production.module, production.sort)) continue;
    const double weight = subsorts_[hole].at(production.sort) *
                          weightOf(scratch.definition().sources(), production.attributes);
    const bool endsList = production.kind == ProductionKind::ListNil;
    shapes_[hole].push_back({id, production.sort, endsList ? 1 : weight, kInfinite});
    for (const Hole child : holesOf(id)) findShapes(scratch, child);
  }
  std::erase_if(shapes_[hole], [](const Shape& shape) { return shape.weight == 0; });
}

void Shapes::measure() {
  const auto leastIn = [&](Hole hole) {
    const auto least = std::ranges::min_element(of(hole), {}, &Shape::leastSize);
    return least == of(hole).end() ? kInfinite : least->leastSize;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (std::vector<Shape>& shapes : shapes_) {
      for (Shape& shape : shapes) {
        if (shape.production == kNoProduction) continue;
        std::size_t size = holesOf(shape.production).empty() ? 0 : 1;
        for (const Hole child : holesOf(shape.production)) size += leastIn(child);
        changed |= size < shape.leastSize;
        shape.leastSize = std::min(size, shape.leastSize);
      }
    }
  }
  for (std::vector<Shape>& shapes : shapes_) {
    std::erase_if(shapes, [](const Shape& shape) { return shape.leastSize == kInfinite; });
    std::ranges::stable_sort(shapes, {}, &Shape::leastSize);
  }
}

bool Shapes::fits(const Ast& tree, Hole hole) const {
  const bool isTail = hole >= syntax_.sorts.size();
  return subsorts_[hole].contains(tree.sort) &&
         (isTail || !endsNonEmptyList(syntax_, tree.production));
}

Ast Shapes::smallest(const Shape& shape) const {
  if (shape.production == kNoProduction) {
    return tokenTree(shape.sort, tokens(shape.sort).simplest());
  }
  Ast tree{.sort = shape.sort, .production = shape.production};
  for (const Hole hole : holesOf(shape.production)) tree.children.push_back(smallest(of(hole)[0]));
  return tree;
}

std::vector<Site> Shapes::sites(Sample& sample) const {
  std::vector<Site> found;
  for (std::size_t index = 0; index < sample.size(); ++index) {
    addSites(sample[index], roots_[index], found);
  }
  return found;
}

void Shapes::addSites(Ast& tree, Hole hole, std::vector<Site>& sites) const {
  checkStack();
  // An example may have a hole that the generator has no way to fill.
  if (!of(hole).empty()) sites.push_back({&tree, hole});
  for (std::size_t index = 0; index < tree.children.size(); ++index) {
    addSites(tree.children[index], holesOf(tree.production)[index], sites);
  }
}

void Shapes::learnLiterals(Definition& definition) {
  Scratch scratch(definition);
  for (const auto& [sort, text] : literalsInRules(definition)) {
    const auto pool = pools_.find(sort);
    if (pool != pools_.end() && !pool->second.empty() && spells(scratch, text, sort)) {
      pool->second.learn(text);
    }
  }
}

void Shapes::learnTokens(const Ast& example) {
  checkStack();
  if (example.kind == AstKind::Token) pools_[example.sort].learn(example.text);
  for (const Ast& child : example.children) learnTokens(child);
}

}  // namespace kiln::generate
