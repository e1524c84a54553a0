#include "semantics/passes/configuration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

bool isReference(const Ast& cell) { return cell.children.empty(); }

bool holdsCells(const Ast& cell) {
  const Ast& content = cell.children[0];
  return content.kind == AstKind::Cell ||
         (content.kind == AstKind::Cells && !content.children.empty());
}

int countVariables(const Ast& leaf) {
  int count = 0;
  forEachNode(leaf, [&](const Ast& node) { count += isConfigurationVariable(node) ? 1 : 0; });
  return count;
}

/// The declarations that stand side by side in a tree.
std::vector<const Ast*> cellsIn(const Ast& tree) {
  if (tree.kind != AstKind::Cells) return {&tree};
  std::vector<const Ast*> cells;
  for (const Ast& child : tree.children) cells.push_back(&child);
  return cells;
}

class CellCollector {
 public:
  explicit CellCollector(DefinitionTables& tables) : tables_(tables) {}

  std::vector<Cell> collect(const std::vector<Sentence>& configurations) && {
    std::vector<const Ast*> outermost;
    std::set<std::string> referenced;
    for (const Sentence& configuration : configurations) {
      for (const Ast* cell : cellsIn(configuration.body)) {
        if (cell->kind != AstKind::Cell || !isReference(*cell)) {
          outermost.push_back(cell);
          outermostByName_.emplace(cell->text, cell);
        }
        forEachNode(*cell, [&](const Ast& node) {
          if (&node != cell && node.kind == AstKind::Cell && isReference(node))
            referenced.insert(node.text);
        });
      }
    }
    cells_.push_back({.name = "generatedTop"});
    tables_.cellDeclarations.emplace_back();
    for (const Ast* cell : outermost) {
      if (!referenced.contains(cell->text)) add(*cell, kRootCell);
    }
    for (const Ast* cell : outermost) {
      if (!isDeclared(cell->text))
        reject(cell->span, fmt::format("<{}> is within itself", cell->text));
    }
    if (cells_.size() == 1) reject(configurations[0].span, "this configuration declares no cell");
    return std::move(cells_);
  }

 private:
  [[noreturn]] void reject(Span span, std::string message, std::string help = {}) const {
    fail(tables_.sources, span, std::move(message), std::move(help));
  }

  bool isDeclared(const std::string& name) const {
    return std::ranges::find(cells_, name, &Cell::name) != cells_.end();
  }

  const Ast& resolve(const Ast& cell) const {
    if (cell.kind != AstKind::Cell) reject(cell.span, "expected the declaration of a cell");
    if (!isReference(cell)) return cell;
    const auto found = outermostByName_.find(cell.text);
    if (found == outermostByName_.end()) {
      reject(cell.span,
             fmt::format("no other configuration has <{}> as its outermost cell", cell.text));
    }
    return *found->second;
  }

  void add(const Ast& written, CellId parent) {
    checkStack();
    const Ast& declaration = resolve(written);
    if (isDeclared(declaration.text)) {
      reject(written.span,
             fmt::format("the configuration has two cells called <{}>", declaration.text));
    }
    const auto id = static_cast<CellId>(cells_.size());
    cells_[parent].children.push_back(id);
    cells_.push_back(describe(declaration, parent));
    tables_.cellDeclarations.push_back(declaration);
    if (!holdsCells(declaration)) return noteVariables(declaration);

    tables_.cellDeclarations.back().children.clear();
    for (const Ast* child : cellsIn(declaration.children[0])) add(*child, id);
    // Only a leaf can be a key. A Set keeps apart all the instances that such a Map would.
    const Cell& key = cells_[cells_[id].children[0]];
    if (cells_[id].multiplicity == Multiplicity::Map && !key.isLeaf()) {
      cells_[id].multiplicity = Multiplicity::Set;
    }
  }

  Cell describe(const Ast& declaration, CellId parent) const {
    const Attributes& attributes = declaration.attributes;
    Cell cell{.name = declaration.text,
              .parent = parent,
              .multiplicity = multiplicityOf(attributes),
              .stream = streamOf(attributes),
              .readsLines = attributes.has("lines"),
              .heap = attributes.has("heap"),
              .exit = attributes.has("exit")};
    const auto& known = tables_.syntax.cells;
    const auto syntax = std::ranges::find(known, cell.name, &CellSyntax::name);
    if (syntax != known.end()) cell.content = syntax->content;

    const auto require = [&](const char* key, bool holds, const char* what) {
      const Attribute* attribute = attributes.find(key);
      if (attribute == nullptr || holds) return;
      reject(attribute->span, fmt::format("a cell with `{}` must {}", key, what));
    };
    const bool single = cell.multiplicity == Multiplicity::One && !isWithinRepeated(parent);
    require("stream", cell.content == sorts::kList, "hold a List");
    require("exit", cell.content == sorts::kInt, "hold an Int");
    require("heap", cell.content == sorts::kMap, "hold a Map");
    require("lines", cell.stream == Stream::Input, "have stream=\"stdin\"");
    require("default", !holdsCells(declaration) && countVariables(declaration) == 1,
            "hold one configuration variable");
    for (const char* key : {"stream", "exit", "heap"}) require(key, single, "occur exactly once");
    require("exit", std::ranges::none_of(cells_, &Cell::exit), "be the only one");
    require("stream", std::ranges::count(cells_, cell.stream, &Cell::stream) == 0,
            "be the only one with that stream");
    return cell;
  }

  bool isWithinRepeated(CellId id) const {
    while (id != kRootCell && !cells_[id].isRepeated()) id = cells_[id].parent;
    return id != kRootCell;
  }

  template <typename Value>
  Value choose(const Attribute& attribute,
               std::initializer_list<std::pair<std::string_view, Value>> choices) const {
    std::string expected;
    for (const auto& [text, value] : choices) {
      if (text == attribute.value) return value;
      expected += fmt::format("{}\"{}\"", expected.empty() ? "" : ", ", text);
    }
    reject(attribute.span, fmt::format("`{}` cannot be \"{}\"", attribute.key, attribute.value),
           "write one of " + expected);
  }

  Multiplicity multiplicityOf(const Attributes& attributes) const {
    using enum Multiplicity;
    const Attribute* count = attributes.find("multiplicity");
    if (count == nullptr) return One;
    const auto chosen = choose<Multiplicity>(*count, {{"1", One}, {"?", Optional}, {"*", Bag}});
    const Attribute* type = attributes.find("type");
    if (chosen != Bag || type == nullptr) return chosen;
    return choose<Multiplicity>(*type, {{"Bag", Bag}, {"Set", Set}, {"List", List}, {"Map", Map}});
  }

  Stream streamOf(const Attributes& attributes) const {
    using enum Stream;
    const Attribute* stream = attributes.find("stream");
    if (stream == nullptr) return None;
    return choose<Stream>(*stream, {{"stdin", Input}, {"stdout", Output}, {"stderr", Error}});
  }

  void noteVariables(const Ast& leaf) {
    forEachNode(leaf, [this](const Ast& node) {
      if (!isConfigurationVariable(node)) return;
      const std::string name = node.text.substr(1);
      auto& variables = tables_.variables;
      const auto known = std::ranges::find(variables, name, &ConfigurationVariable::name);
      if (known == variables.end()) {
        variables.push_back({name, node.sort, node.span});
      } else if (known->sort != node.sort) {
        reject(node.span,
               fmt::format("`{}` has another sort elsewhere in the configuration", node.text));
      }
    });
  }

  DefinitionTables& tables_;
  std::vector<Cell> cells_;
  std::map<std::string, const Ast*> outermostByName_;
};

void checkHeaps(const DefinitionTables& tables) {
  for (CellId id = 0; id < tables.layout.cells.size(); ++id) {
    if (tables.layout[id].heap && !tables.layout.slotOf(id)) {
      fail(tables.sources, tables.cellDeclarations[id].span,
           "a heap cannot be within an optional cell");
    }
  }
}

/// Collections of cells are the kernel's own Maps, Sets and Lists.
void representCollections(const DefinitionTables& tables, Signature& signature) {
  for (const CellSyntax& cell : tables.syntax.cells) {
    if (cell.collection == kNoSort) continue;
    const SortId represented = representedSort(tables, signature, cell.collection);
    for (SymbolId id = 0; id < signature.symbols().size(); ++id) {
      Symbol& symbol = signature.edit(id);
      std::ranges::replace(symbol.arguments, cell.collection, represented);
      if (symbol.kind == SymbolKind::Function && symbol.sort == cell.collection)
        symbol.sort = represented;
    }
  }
}

/// `.NoteCell` is the constant that every absent cell is.
void representAbsences(DefinitionTables& tables, Signature& signature) {
  const Syntax& syntax = tables.syntax;
  for (const CellSyntax& cell : syntax.cells) {
    const auto absence = std::ranges::find(syntax.productions, cell.span, &Production::span);
    if (absence == syntax.productions.end()) continue;
    tables.symbolOfProduction[absence - syntax.productions.begin()] = tables.layout.none;
    signature.addSubsort(signature[tables.layout.none].sort, cell.sort);
  }
}

}  // namespace

std::string controlCellName(const std::vector<Sentence>& configurations) {
  for (const Sentence& configuration : configurations) {
    const auto isMain = [](const Ast& node) { return node.attributes.has("maincell"); };
    if (const Ast* cell = findNode(configuration.body, isMain)) return cell->text;
  }
  return "k";
}

void declareCells(DefinitionTables& tables, Signature& signature,
                  const std::vector<Sentence>& configurations) {
  if (configurations.empty()) {
    const Span span = tables.syntax.modules[tables.syntax.mainModule].span;
    return declareCells(tables, signature,
                        {{.body = openCellTree("k", variableTree("$PGM", sorts::kK, span))}});
  }
  tables.layout = layOutCells(CellCollector(tables).collect(configurations), signature,
                              controlCellName(configurations));
  signature.addSubsort(signature[tables.layout.none].sort, sorts::kBag);
  tables.layout.resultSort = sorts::kKResult;
  const auto named = [&](const char* name) {
    return signature.findSymbol(name).value_or(symbols::kAbsent);
  };
  tables.layout.streamSymbols = {named("#buffer"), named("#istream"), named("#ostream")};
  checkHeaps(tables);
  representCollections(tables, signature);
  representAbsences(tables, signature);
}

SortId representedSort(const DefinitionTables& tables, const Signature& signature, SortId sort) {
  const auto syntax = std::ranges::find(tables.syntax.cells, sort, &CellSyntax::collection);
  const auto id =
      syntax == tables.syntax.cells.end() ? std::nullopt : tables.layout.findCell(syntax->name);
  if (!id) return sort;
  const Cell& cell = tables.layout[*id];
  return signature[tables.layout[cell.parent].symbol].arguments[cell.offset];
}

}  // namespace kiln
