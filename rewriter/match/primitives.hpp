// The hooks that become instructions instead of calls.
#pragma once

#include <optional>

#include "rewriter/match/clause.hpp"

namespace kiln {

struct Unit;

bool isPrimitive(const Symbol& symbol);

/// The call of a primitive that is not one of a collection's three constructors.
Expression primitiveCall(Unit& unit, const Symbol& symbol, std::vector<Expression> operands);

/// The function's part in making a Map, a Set or a List, if it has one.
struct CollectionRole {
  enum class Part : std::uint8_t { Unit, Element, Concat };

  SymbolId collection;
  Part part;
};
std::optional<CollectionRole> collectionRole(const Symbol& symbol);

}  // namespace kiln
