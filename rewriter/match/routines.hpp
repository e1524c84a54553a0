// The operations on terms that compiled rules call. Both back ends inline them from
// machine/runtime.hpp, under the names listed here.
#pragma once

#include <cstdint>
#include <string_view>

// X(name, operands). An operand is `c` if it is consumed and `b` if it is borrowed; a leading `@`
// passes the machine's context.

/// These give a term. Views, which come first, give a borrowed one; the rest, an owned one.
#define KILN_VALUE_ROUTINES(X) \
  X(head, "b")                 \
  X(tail, "b")                 \
  X(find, "bb")                \
  X(fingerprint, "b")          \
  X(childAt, "bb")             \
  X(wordAt, "bbb")             \
  X(wordSize, "bb")            \
  X(bagCount, "bbb")           \
  X(bagParts, "bb")            \
  X(tableSize, "b")            \
  X(listSize, "b")             \
  X(add, "cc")                 \
  X(subtract, "cc")            \
  X(multiply, "cc")            \
  X(divide, "cc")              \
  X(remainder, "cc")           \
  X(appendText, "cb")          \
  X(push, "cc")                \
  X(pushLocated, "@cc")        \
  X(append, "cc")              \
  X(sequenceToList, "b")       \
  X(listToSequence, "b")       \
  X(orderedPair, "bcc")        \
  X(mapLookup, "bb")           \
  X(mapLookupOr, "bbb")        \
  X(mapUpdate, "ccc")          \
  X(mapAdd, "ccc")             \
  X(mapJoin, "cc")             \
  X(tableErase, "cb")          \
  X(setInsert, "cc")           \
  X(setJoin, "cc")             \
  X(setDifference, "cb")       \
  X(listGet, "bb")             \
  X(listUpdate, "cbc")         \
  X(listPushFront, "cc")       \
  X(listPushBack, "cc")        \
  X(wordJoin, "bcc")           \
  X(wordTrim, "bcbb")          \
  X(bagJoin, "bcc")            \
  X(bagRemove, "bcbb")         \
  X(bagSubtract, "bbb")        \
  X(bagPart, "bbb")            \
  X(descend, "@")              \
  X(rejoin, "@ccc")            \
  X(freshName, "@b")

/// These give true or false.
#define KILN_TEST_ROUTINES(X) \
  X(same, "bb")               \
  X(less, "bb")               \
  X(lessOrEqual, "bb")        \
  X(hasKey, "bb")             \
  X(bagExceeds, "bbb")        \
  X(seesAll, "@")             \
  X(seesItems, "@bb")         \
  X(admits, "@b")

/// These give nothing.
#define KILN_ACTION_ROUTINES(X) \
  X(retainTerm, "b")            \
  X(releaseTerm, "c")           \
  X(split, "c")                 \
  X(ascend, "@b")               \
  X(locate, "@b")

#define KILN_ROUTINES(X) KILN_VALUE_ROUTINES(X) KILN_TEST_ROUTINES(X) KILN_ACTION_ROUTINES(X)

namespace kiln {

enum class Routine : std::uint8_t {
#define KILN_ENUMERATOR(name, operands) name,
  KILN_ROUTINES(KILN_ENUMERATOR)
#undef KILN_ENUMERATOR
};

struct RoutineInfo {
  std::string_view name;
  std::string_view signature;

  constexpr bool takesContext() const { return signature.starts_with('@'); }
  constexpr std::string_view operands() const { return signature.substr(takesContext() ? 1 : 0); }
};

constexpr RoutineInfo kRoutines[] = {
#define KILN_INFO(name, operands) {#name, operands},
    KILN_ROUTINES(KILN_INFO)
#undef KILN_INFO
};

constexpr const RoutineInfo& infoOf(Routine routine) {
  return kRoutines[static_cast<std::size_t>(routine)];
}
constexpr bool isAction(Routine routine) { return routine >= Routine::retainTerm; }
constexpr bool isTest(Routine routine) { return routine >= Routine::same && !isAction(routine); }

}  // namespace kiln
