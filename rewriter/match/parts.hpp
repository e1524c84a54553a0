// Reads a pattern of nested concatenations as a flat list.
#pragma once

#include <optional>
#include <vector>

#include "rewriter/system/pattern.hpp"

namespace kiln {

/// What the pattern concatenates: `symbols::kMap`, `kSet`, `kList` or `kSequence`, or an A or AC
/// operator. Nothing for any other pattern.
std::optional<SymbolId> collectionOf(const Signature& signature, const Pattern& pattern);

/// The operands of the concatenations, in order and without the units.
std::vector<const Pattern*> flatten(const Signature& signature, SymbolId collection,
                                    const Pattern& pattern);

/// Whether the part is one element of a Map, a Set or a List, such as `K |-> V`.
bool isElementOf(const Signature& signature, SymbolId collection, const Pattern& part);

/// Whether both stand for the same term, whatever sorts they give their variables.
bool isSameTerm(const Pattern& left, const Pattern& right);

}  // namespace kiln
