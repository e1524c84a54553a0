// Takes terms apart and builds them by their signature, whatever their representation.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "rewriter/system/signature.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

/// A constructor over its arguments, in canonical form: flattened and ordered by its theory (an A
/// or AC symbol takes any number), under its most specific overload. No rule is applied.
Owned construct(const Signature& signature, SymbolId symbol, std::span<const Term> arguments,
                std::uint32_t origin = 0);

/// The term of a `Pattern::Kind::Literal`.
Owned makeLiteral(SymbolId symbol, std::string_view text);

/// The direct subterms, borrowed: a constructor's arguments; the items of a sequence; the elements
/// of a List, a Set or an A or AC term (each as often as it occurs); a Map's keys and values in
/// turn.
std::vector<Term> partsOf(const Signature& signature, Term term);

/// `term` with other parts, as `partsOf` lists them, in canonical form.
Owned withParts(const Signature& signature, Term term, std::span<const Term> parts);

}  // namespace kiln
