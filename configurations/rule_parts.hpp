// Questions about the patterns of a rule, for the analyses of footprints and overlaps.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "configurations/variables.hpp"
#include "rewriter/system/system.hpp"

namespace kiln {

/// Visits the top of each pattern of the rule, on either side.
void forEachPattern(const Rule& rule, const std::function<void(const Pattern&)>& visit);

std::size_t countUses(const Rule& rule, VariableId variable);
VariableId firstUnusedVariable(const Rule& rule);

/// Whether a left side evaluates this and compares, and so binds nothing within it.
bool isCall(const Signature& signature, const Pattern& pattern);
void addMatchedVariables(const Signature& signature, const Pattern& pattern, VariableSet& bound);
/// Puts a wildcard, numbered from `wildcard` up, for each call that needs an unbound variable.
void blankUnboundCalls(const Signature& signature, Pattern& pattern, const VariableSet& bound,
                       VariableId& wildcard);

/// The hook of an application, or an empty string.
std::string_view hookOf(const Signature& signature, const Pattern& pattern);
const Pattern* patternAt(const std::vector<SlotPattern>& patterns, SlotId slot);

/// The conditions, with each conjunction split in two.
std::vector<Condition> conjunctsOf(const Signature& signature, const Rule& rule);

/// A Map, Set or List pattern with its concatenations flattened.
struct CollectionParts {
  std::vector<const Pattern*> elements;  ///< Each has the key for its first child.
  std::vector<const Pattern*> rest;      ///< Variables and calls.
};
bool isCollection(const Signature& signature, const Pattern& pattern);
CollectionParts collectionParts(const Signature& signature, const Pattern& pattern);

/// The items and stretches of a K sequence.
std::vector<const Pattern*> sequenceParts(const Pattern& pattern);
/// Whether a part of a sequence may stand for any number of items.
bool isStretch(const Signature& signature, const Pattern& pattern);

}  // namespace kiln
