#include <fmt/core.h>

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/outer/attribute_check.hpp"
#include "semantics/outer/declare.hpp"

namespace kiln::outer {
namespace {

/// `call-stack` gives `CallStackCell`.
std::string sortNameOfCell(std::string_view cell) {
  std::string name;
  bool capital = true;
  for (const char c : cell) {
    if (c != '-') name += capital && c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    capital = c == '-';
  }
  return name + "Cell";
}

class CellDeclarer {
 public:
  CellDeclarer(ModuleId module, Syntax& syntax, Diagnostics& diagnostics)
      : module_(module), syntax_(syntax), diagnostics_(diagnostics) {}

  void visit(Ast& tree) {
    checkStack();
    if (tree.kind == AstKind::Cell) tree.children.empty() ? refer(tree) : declare(tree);
    for (Ast& child : tree.children) visit(child);
  }

 private:
  const CellSyntax* find(const std::string& name) const {
    const auto found = std::ranges::find(syntax_.cells, name, &CellSyntax::name);
    return found == syntax_.cells.end() ? nullptr : &*found;
  }

  void refer(Ast& tree) {
    if (const CellSyntax* cell = find(tree.text)) {
      tree.sort = cell->sort;
      return;
    }
    diagnostics_.error(tree.span,
                       fmt::format("no earlier configuration declares the cell <{}>", tree.text));
  }

  SortId addSort(const std::string& name, Span span) {
    const SortId sort = syntax_.findSort(name).value_or(syntax_.sorts.size());
    if (sort == syntax_.sorts.size()) syntax_.sorts.push_back({name, {}, span});
    syntax_.modules[module_].sorts.push_back(sort);
    syntax_.subsorts.push_back({sort, sorts::kBag, module_, {}, span});
    return sort;
  }

  /// `.NoteCell`, which stands where there is no <note>.
  void declareAbsence(const CellSyntax& cell) {
    const std::string name = "." + syntax_.sorts[cell.sort].name;
    syntax_.productions.push_back({.sort = cell.sort,
                                   .items = {{ItemKind::Terminal, name}},
                                   .label = name,
                                   .module = module_,
                                   .span = cell.span});
  }

  void declare(Ast& tree) {
    if (const CellSyntax* first = find(tree.text)) {
      return diagnostics_.error(tree.span,
                                fmt::format("the cell <{}> is declared twice", tree.text), {},
                                {{"it is first declared here", first->span}});
    }
    const Ast& content = tree.children[0];
    const std::string sortName = sortNameOfCell(tree.text);
    CellSyntax cell{tree.text, addSort(sortName, tree.span), content.sort};
    cell.module = module_;
    cell.span = tree.span;
    if (content.kind == AstKind::Cells) {
      cell.fragment = addSort(sortName + "Fragment", tree.span);
    } else if (tree.text == "k" || tree.attributes.has("maincell")) {
      cell.content = sorts::kK;
    }
    if (tree.attributes.value("multiplicity") == "*") {
      const std::string_view type = tree.attributes.value("type");
      cell.collection = addSort(sortName + std::string(type.empty() ? "Bag" : type), tree.span);
      syntax_.subsorts.push_back({cell.sort, cell.collection, module_, {}, tree.span});
    }
    if (tree.attributes.value("multiplicity") == "?") declareAbsence(cell);
    checkAttributes(tree.attributes, Bearer::Cell, diagnostics_);
    tree.sort = cell.sort;
    syntax_.cells.push_back(std::move(cell));
  }

  ModuleId module_;
  Syntax& syntax_;
  Diagnostics& diagnostics_;
};

}  // namespace

void declareCells(Sentence& configuration, Syntax& syntax, Diagnostics& diagnostics) {
  CellDeclarer(configuration.module, syntax, diagnostics).visit(configuration.body);
}

}  // namespace kiln::outer
