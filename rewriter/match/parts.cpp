#include "rewriter/match/parts.hpp"

#include <algorithm>

#include "rewriter/match/primitives.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

bool isUnitOf(const Signature& signature, SymbolId collection, const Pattern& pattern) {
  if (pattern.kind != Pattern::Kind::Apply) return false;
  const SymbolId unit =
      collection == symbols::kSequence ? symbols::kEmptyK : signature[collection].unit;
  return unit != symbols::kAbsent && pattern.symbol == unit;
}

}  // namespace

std::optional<SymbolId> collectionOf(const Signature& signature, const Pattern& pattern) {
  if (pattern.kind != Pattern::Kind::Apply) return std::nullopt;
  const Symbol& symbol = signature[pattern.symbol];
  if (const auto role = collectionRole(symbol)) return role->collection;
  const bool associates = symbol.kind == SymbolKind::Constructor &&
                          (symbol.theory == Theory::A || symbol.theory == Theory::AC);
  const bool builtIn = pattern.symbol >= symbols::kSequence && pattern.symbol <= symbols::kList;
  return associates || builtIn ? std::optional(pattern.symbol) : std::nullopt;
}

bool isElementOf(const Signature& signature, SymbolId collection, const Pattern& part) {
  if (part.kind != Pattern::Kind::Apply) return false;
  const auto role = collectionRole(signature[part.symbol]);
  return role && role->collection == collection && role->part == CollectionRole::Part::Element;
}

std::vector<const Pattern*> flatten(const Signature& signature, SymbolId collection,
                                    const Pattern& pattern) {
  std::vector<const Pattern*> parts;
  std::vector<const Pattern*> pending = {&pattern};
  while (!pending.empty()) {
    const Pattern& next = *pending.back();
    pending.pop_back();
    if (collectionOf(signature, next) == collection && !isElementOf(signature, collection, next)) {
      for (auto child = next.children.rbegin(); child != next.children.rend(); ++child) {
        pending.push_back(&*child);
      }
    } else if (!isUnitOf(signature, collection, next)) {
      parts.push_back(&next);
    }
  }
  return parts;
}

bool isSameTerm(const Pattern& left, const Pattern& right) {
  checkStack();
  if (left.kind != right.kind || left.symbol != right.symbol) return false;
  switch (left.kind) {
    case Pattern::Kind::Variable:
      return left.variable == right.variable;
    case Pattern::Kind::Literal:
      return left.text == right.text;
    case Pattern::Kind::Apply:
      return std::ranges::equal(left.children, right.children, isSameTerm);
    default:
      return false;
  }
}

}  // namespace kiln
