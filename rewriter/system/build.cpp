#include "rewriter/system/build.hpp"

#include <algorithm>

#include "rewriter/collections/axioms.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/integer.hpp"
#include "rewriter/term/token.hpp"

namespace kiln {
namespace {

SymbolId mostSpecific(const Signature& signature, SymbolId symbol,
                      std::span<const Term> arguments) {
  const auto fits = [&](SymbolId id) {
    return std::ranges::equal(arguments, signature[id].arguments, [&](Term term, SortId sort) {
      return signature.hasSort(term, sort);
    });
  };
  if (signature.overloads(symbol).size() == 1) return symbol;
  // The symbol's own narrowings go first: `.Ids` is not to become an unrelated `.Vals`.
  for (const auto* candidates : {&signature.narrowings(symbol), &signature.overloads(symbol)}) {
    const auto found = std::ranges::find_if(*candidates, fits);
    if (found != candidates->end()) return *found;
  }
  return symbol;
}

}  // namespace

Owned construct(const Signature& signature, SymbolId symbol, std::span<const Term> arguments,
                std::uint32_t origin) {
  if (symbol == symbols::kSequence) return sequences::of(arguments);
  const Theory theory = signature[symbol].theory;
  if (theory == Theory::Free) {
    return makeNode(mostSpecific(signature, symbol, arguments), arguments, origin);
  }
  if (theory == Theory::C) {
    const auto [first, second] = std::minmax(arguments[0], arguments[1], TermLess());
    const Term ordered[] = {first, second};
    return makeNode(symbol, ordered, origin);
  }
  const Shape shape = Shape::of(symbol, signature[symbol].unit);
  Term joined = shape.unit();
  for (const Term argument : arguments) {
    joined = (theory == Theory::A ? word::join : bag::join)(shape, joined, retain(argument));
  }
  return Owned::adopt(joined);
}

Owned makeLiteral(SymbolId symbol, std::string_view text) {
  if (symbol == symbols::kBool) return Owned(Term::boolean(text == "true"));
  if (symbol >= symbols::kFirstFree) return Owned(makeToken(symbol, text));
  if (symbol != symbols::kInt) return makeBlob(symbol, text);
  if (auto integer = parseInteger(text)) return *std::move(integer);
  throw EvaluationError("`" + std::string(text) + "` is not an integer");
}

std::vector<Term> partsOf(const Signature& signature, Term term) {
  if (term.arity() == 0) return {};
  const SymbolId symbol = term.symbol();
  const Theory theory = signature[symbol].theory;
  if (symbol == symbols::kSequence) return sequences::items(term);
  if (symbol == symbols::kList || theory == Theory::A) return lists::elements(term);
  if (symbol == symbols::kSet) return sets::elements(term);
  std::vector<Term> parts;
  if (symbol == symbols::kMap) {
    trie::forEach(term, [&](Term key, Term value) { parts.insert(parts.end(), {key, value}); });
  } else if (theory == Theory::AC) {
    trie::forEach(term, [&](Term element, Term copies) {
      parts.insert(parts.end(), copies.smallValue(), element);
    });
  } else {
    parts.assign(term.node()->children(), term.node()->children() + term.arity());
  }
  return parts;
}

Owned withParts(const Signature& signature, Term term, std::span<const Term> parts) {
  const SymbolId symbol = term.symbol();
  if (symbol == symbols::kList) return lists::of(parts);
  if (symbol == symbols::kSet) {
    Owned set(kEmptySet);
    for (const Term element : parts) set = sets::insert(std::move(set), element);
    return set;
  }
  if (symbol == symbols::kMap) {
    Owned map(kEmptyMap);
    for (std::size_t index = 0; index + 1 < parts.size(); index += 2) {
      map = maps::insert(std::move(map), parts[index], parts[index + 1]);
    }
    return map;
  }
  if (term.arity() == 0) return Owned(term);
  return construct(signature, symbol, parts, term.node()->origin);
}

}  // namespace kiln
