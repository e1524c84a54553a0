#include "semantics/printer/printer.hpp"

#include <algorithm>

#include "rewriter/builtins/substitution.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/errors.hpp"
#include "semantics/printer/writer.hpp"

namespace kiln {
namespace {

/// A term that shares its parts may be small in memory, and yet endless as text.
void checkPrintable(Term root) {
  constexpr std::size_t kMostNodesPrinted = 100'000'000;
  std::vector<Term> pending = {root};
  for (std::size_t count = 0; !pending.empty(); ++count) {
    if (count > kMostNodesPrinted) {
      throw LimitError("the term is too large to print: it has over 100 million parts");
    }
    const Term term = pending.back();
    pending.pop_back();
    for (unsigned index = 0; index < term.arity(); ++index) pending.push_back(term[index]);
  }
}

/// The children to show under a node: for a user's list, all its elements.
std::vector<Term> branchesOf(const Definition& definition, Term term) {
  const auto isKind = [&](Term node, ProductionKind kind) {
    const Production* production = definition.production(node.symbol());
    return production != nullptr && production->kind == kind;
  };
  if (!isKind(term, ProductionKind::ListCons)) return partsOf(definition.signature(), term);
  std::vector<Term> elements;
  for (; isKind(term, ProductionKind::ListCons); term = term[1]) elements.push_back(term[0]);
  if (!isKind(term, ProductionKind::ListNil)) elements.push_back(term);
  return elements;
}

std::string printTree(const Definition& definition, Term root) {
  // Below this, a line gives its depth as a number, so that the text stays linear in the term.
  constexpr std::size_t kMaxDepth = 100;
  std::string text;
  std::vector<std::pair<Term, std::size_t>> stack = {{root, 0}};
  while (!stack.empty()) {
    const auto [term, depth] = stack.back();
    stack.pop_back();
    if (depth > 0) text.append("\n").append(2 * std::min(depth, kMaxDepth), ' ');
    if (depth > kMaxDepth) text.append("[").append(std::to_string(depth)).append("] ");
    text += printing::atomText(definition.signature(), term, PrintStyle::Tree)
                .value_or(definition.signature()[term.symbol()].name);
    const std::vector<Term> branches = branchesOf(definition, term);
    std::for_each(branches.rbegin(), branches.rend(),
                  [&, below = depth + 1](Term branch) { stack.emplace_back(branch, below); });
  }
  return text;
}

}  // namespace

std::string printing::printPretty(const Definition& definition, Term term, SortId sort) {
  const Owned shown = builtins::renameShadowingBinders(definition.signature(), term);
  return Writer(definition, PrintStyle::Pretty).print(definition.foldAliases(shown), sort);
}

std::string printTerm(const Definition& definition, Term term, PrintStyle style) {
  checkPrintable(term);
  if (style == PrintStyle::Tree) return printTree(definition, term);
  if (style == PrintStyle::Pretty) return printing::printPretty(definition, term, sorts::kKItem);
  return printing::Writer(definition, style).print(term, sorts::kKItem);
}

std::string printBrief(const Definition& definition, Term term, std::size_t limit) {
  // A collection is put in order only once it is all written, so write somewhat more than is kept.
  constexpr std::size_t kSlack = 1 << 14;
  const std::size_t most = std::max(limit, limit + kSlack);
  std::string text =
      printing::Writer(definition, PrintStyle::Line).print(term, sorts::kKItem, most);
  if (text.size() <= limit) return text;
  const auto continuesCharacter = [](char byte) { return (byte & 0xC0) == 0x80; };
  while (limit > 0 && continuesCharacter(text[limit])) --limit;
  text.resize(limit);
  return text + "...";
}

}  // namespace kiln
