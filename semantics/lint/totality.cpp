// Looks for arguments that no rule matches, by splitting on one column at a time. What constructors
// alone do not decide is a *guard*: a condition, a collection, a repeated variable. Two guarded
// rules for a case are trusted to cover it.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "rewriter/term/stack.hpp"
#include "semantics/lint/lint.hpp"
#include "semantics/passes/macros.hpp"

namespace kiln::lint {
namespace {

/// The search is exponential at worst, so it gives up in silence after this many splits.
constexpr int kMostSplits = 20'000;

struct Row {
  const Rule* rule = nullptr;
  bool guarded = false;
  std::vector<const Pattern*> patterns;  ///< The next column is the last. Null matches anything.
};

struct Gap {
  std::vector<std::string> arguments;  ///< In the order of a row.
  const Rule* guarded = nullptr;       ///< The one rule that may match, if there is one.
};

bool repeatsVariable(const Pattern& pattern, std::set<VariableId>& seen) {
  checkStack();
  if (pattern.kind == Pattern::Kind::Variable) return !seen.insert(pattern.variable).second;
  return std::ranges::any_of(pattern.children,
                             [&](const Pattern& child) { return repeatsVariable(child, seen); });
}

Row rowOf(const Rule& equation) {
  Row row{&equation, !equation.conditions.empty()};
  std::set<VariableId> seen;
  for (auto each = equation.arguments.rbegin(); each != equation.arguments.rend(); ++each) {
    row.patterns.push_back(&*each);
    row.guarded |= repeatsVariable(*each, seen);
  }
  return row;
}

class GapFinder {
 public:
  explicit GapFinder(const CompiledDefinition& compiled)
      : tables_(compiled.tables), signature_(compiled.system.signature) {
    for (const Rule& equation : compiled.system.equations) rewritten_.insert(equation.function);
  }

  std::optional<Gap> find(SymbolId function, std::vector<Row> rows) {
    splitsLeft_ = kMostSplits;
    const std::vector<SortId>& sorts = signature_[function].arguments;
    std::optional<Gap> gap = split(std::move(rows), {sorts.rbegin(), sorts.rend()});
    if (gap) gather(function, *gap);
    return gap;
  }

 private:
  const Production* productionOf(SymbolId symbol) const {
    const ProductionId id = tables_.productionOfSymbol[symbol];
    return id == kNoProduction ? nullptr : &tables_.syntax.productions[id];
  }

  /// Whether a value of the sort is sure to exist with this head.
  bool mayHead(SymbolId id, SortId sort) const {
    const Symbol& symbol = signature_[id];
    if (symbol.kind == SymbolKind::Function || !signature_.isSubsort(symbol.sort, sort))
      return false;
    if (symbol.kind == SymbolKind::Builtin)
      return symbol.sort >= sorts::kInt && symbol.sort <= sorts::kList;
    if (symbol.kind != SymbolKind::Constructor) return true;
    const Production* production = productionOf(id);
    return production != nullptr && !declaresMacro(production->attributes) &&
           !rewritten_.contains(id) &&
           (!symbol.arguments.empty() || signature_.narrowings(id).size() <= 1);
  }

  bool isFreeConstructor(const Pattern& pattern) const {
    const Symbol& symbol = signature_[pattern.symbol];
    return symbol.kind == SymbolKind::Constructor && symbol.theory == Theory::Free;
  }

  /// Leaves a null, a variable, a literal or a free constructor in the row's next column.
  void simplify(Row& row) const {
    const Pattern*& pattern = row.patterns.back();
    while (pattern != nullptr && pattern->kind == Pattern::Kind::Both) {
      const bool second = pattern->children[0].kind == Pattern::Kind::Variable;
      pattern = &pattern->children[second ? 1 : 0];
    }
    if (pattern != nullptr && pattern->kind == Pattern::Kind::Apply &&
        !isFreeConstructor(*pattern)) {
      pattern = nullptr;
      row.guarded = true;
    }
  }

  /// Replaces the arguments of the symbol, which are the gap's next ones, by its term.
  void gather(SymbolId symbol, Gap& gap) const {
    std::string text;
    const std::vector<ProductionItem>& items = productionOf(symbol)->items;
    const bool isCall = items.size() > 2 && items[0].kind == ItemKind::Terminal &&
                        items[1].kind == ItemKind::Terminal && items[1].text == "(";
    for (const ProductionItem& item : items) {
      std::string part = item.text;
      if (item.kind == ItemKind::NonTerminal) {
        part = std::move(gap.arguments.back());
        gap.arguments.pop_back();
      }
      const bool hugs = text.empty() || text.ends_with('(') || part.empty() || part == ")" ||
                        part == "," || (isCall && part == "(");
      text += (hugs ? "" : " ") + part;
    }
    gap.arguments.push_back(std::move(text));
  }

  /// The rows that match a term with this head, with its children in its place if `expands`.
  std::vector<Row> specialize(const std::vector<Row>& rows, SymbolId head, bool expands,
                              std::string_view literal) const {
    std::vector<Row> kept;
    for (Row row : rows) {
      const Pattern* pattern = row.patterns.back();
      row.patterns.pop_back();
      const bool isOpen = pattern == nullptr || pattern->kind == Pattern::Kind::Variable;
      const bool matches =
          pattern == nullptr ||
          (isOpen ? signature_.isSubsort(signature_[head].sort, pattern->sort)
                  : names(*pattern, head) && (pattern->kind != Pattern::Kind::Literal ||
                                              (!literal.empty() && pattern->text == literal)));
      if (!matches) continue;
      for (std::size_t i = expands ? signature_[head].arguments.size() : 0; i-- > 0;)
        row.patterns.push_back(isOpen ? nullptr : &pattern->children[i]);
      kept.push_back(std::move(row));
    }
    return kept;
  }

  bool names(const Pattern& pattern, SymbolId head) const {
    return pattern.kind != Pattern::Kind::Variable &&
           (pattern.symbol == head ||
            std::ranges::count(signature_.overloads(head), pattern.symbol));
  }

  /// A literal that no row has: for Int, a real one.
  std::string otherLiteral(const std::vector<Row>& rows, SymbolId head) const {
    if (head != symbols::kInt) return "_:" + signature_.sorts()[signature_[head].sort].name;
    std::set<std::string> taken;
    for (const Row& row : rows) {
      if (row.patterns.back() != nullptr) taken.insert(row.patterns.back()->text);
    }
    int number = 0;
    while (taken.contains(std::to_string(number))) ++number;
    return std::to_string(number);
  }

  std::optional<Gap> splitAt(SymbolId head, const std::vector<Row>& rows,
                             std::vector<SortId> sorts) {
    const Symbol& symbol = signature_[head];
    const bool named = std::ranges::any_of(rows, [&](const Row& row) {
      return row.patterns.back() != nullptr && names(*row.patterns.back(), head);
    });
    if (symbol.kind != SymbolKind::Constructor) {
      const std::vector<std::string> values =
          head == symbols::kBool ? std::vector<std::string>{"true", "false"}
          : named                ? std::vector{otherLiteral(rows, head)}
                                 : std::vector{"_:" + signature_.sorts()[symbol.sort].name};
      for (const std::string& value : values) {
        std::optional<Gap> gap = split(specialize(rows, head, false, value), sorts);
        if (!gap) continue;
        gap->arguments.push_back(value);
        return gap;
      }
      return std::nullopt;
    }
    if (named) sorts.insert(sorts.end(), symbol.arguments.rbegin(), symbol.arguments.rend());
    std::optional<Gap> gap = split(specialize(rows, head, named, {}), std::move(sorts));
    if (!gap) return gap;
    if (!named) gap->arguments.insert(gap->arguments.end(), symbol.arguments.size(), "_");
    gather(head, *gap);
    return gap;
  }

  std::optional<Gap> split(std::vector<Row> rows, std::vector<SortId> sorts) {
    checkStack();
    if (--splitsLeft_ < 0) return std::nullopt;
    if (sorts.empty()) {
      if (rows.empty()) return Gap();
      if (rows.size() == 1 && rows[0].guarded) return Gap{{}, rows[0].rule};
      return std::nullopt;
    }
    const SortId sort = sorts.back();
    sorts.pop_back();
    for (Row& row : rows) simplify(row);
    const auto takesAll = [&](const Row& row) {
      const Pattern* pattern = row.patterns.back();
      return pattern == nullptr || (pattern->kind == Pattern::Kind::Variable &&
                                    signature_.isSubsort(sort, pattern->sort));
    };
    if (std::ranges::all_of(rows, takesAll)) {
      for (Row& row : rows) row.patterns.pop_back();
      std::optional<Gap> gap = split(std::move(rows), std::move(sorts));
      if (gap) gap->arguments.emplace_back("_");
      return gap;
    }
    for (SymbolId head = 0; head < signature_.symbols().size() && splitsLeft_ > 0; ++head) {
      if (!mayHead(head, sort)) continue;
      if (std::optional<Gap> gap = splitAt(head, rows, sorts)) return gap;
    }
    return std::nullopt;
  }

  const DefinitionTables& tables_;
  const Signature& signature_;
  std::set<SymbolId> rewritten_;
  int splitsLeft_ = 0;
};

}  // namespace

void checkTotality(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings) {
  const DefinitionTables& tables = compiled.tables;
  GapFinder finder(compiled);
  for (SymbolId function = 0; function < tables.productionOfSymbol.size(); ++function) {
    if (tables.productionOfSymbol[function] == kNoProduction) continue;
    const Production& production = tables.syntax.productions[tables.productionOfSymbol[function]];
    const Attributes& attributes = production.attributes;
    if (!attributes.has("total") || !attributes.has("function") || attributes.has("hook") ||
        attributes.has("no-evaluators")) {
      continue;
    }
    std::vector<Row> rows;
    for (const Rule& equation : compiled.system.equations) {
      if (equation.function == function) rows.push_back(rowOf(equation));
    }
    const std::optional<Gap> gap = finder.find(function, std::move(rows));
    if (!gap) continue;
    std::vector<Note> notes;
    if (gap->guarded != nullptr) {
      Note& note = notes.emplace_back();
      note.message = "this is the only rule for it, and does not always apply";
      note.span = tables.rules[gap->guarded->source].span;
    }
    warnings.push_back(
        warning(production.span,
                fmt::format("this function is `total`, but {} {}",
                            notes.empty() ? "no rule matches" : "its rules may not cover",
                            quote(gap->arguments[0])),
                "add a rule for that, or one with `[owise]`; or remove `total`", notes));
  }
}

}  // namespace kiln::lint
