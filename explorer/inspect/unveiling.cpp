#include "explorer/inspect/unveiling.hpp"

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::explorer {
namespace {

bool isSequence(const Pattern& pattern) {
  return pattern.kind == Pattern::Kind::Apply && pattern.symbol == symbols::kSequence;
}

/// Makes each sequence a chain of `item ~> rest`, so that its items can be unveiled one by one.
void chainSequences(const Signature& signature, Pattern& pattern) {
  checkStack();
  for (Pattern& child : pattern.children) chainSequences(signature, child);
  if (!isSequence(pattern)) return;
  std::vector<const Pattern*> items = sequenceParts(pattern);
  Pattern chain = Pattern::apply(symbols::kEmptyK);
  if (!items.empty() && isStretch(signature, *items.back())) {
    chain = *items.back();
    items.pop_back();
  }
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    chain = Pattern::apply(symbols::kSequence, {**item, chain});
  }
  pattern = std::move(chain);
}

}  // namespace

Unveiling::Unveiling(const Signature& signature, const Rule& rule, std::optional<SlotId> first)
    : signature_(signature),
      reads_(rule.reads),
      conditions_(conjunctsOf(signature, rule)),
      firstWildcard_(firstUnusedVariable(rule)) {
  std::vector<const SlotPattern*> pending;
  for (SlotPattern& read : reads_) {
    chainSequences(signature, read.pattern);
    pending.insert(read.slot == first ? pending.begin() : pending.end(), &read);
  }
  while (!pending.empty()) {
    auto next = std::ranges::find_if(pending, [&](const SlotPattern* read) {
      return read->slot == first || knowsKeys(read->pattern);
    });
    if (next == pending.end()) next = pending.begin();
    addParts((*next)->pattern, (*next)->slot, sorts::kK);
    pending.erase(next);
  }
  for (const Condition& condition : conditions_) parts_.push_back({.condition = &condition});
}

bool Unveiling::knowsKeys(const Pattern& pattern) const {
  if (!isCollection(signature_, pattern) || signature_[pattern.symbol].sort == sorts::kList)
    return true;
  return std::ranges::all_of(
      collectionParts(signature_, pattern).elements,
      [this](const Pattern* element) { return usesOnly(element->children[0], bound_); });
}

void Unveiling::addParts(const Pattern& pattern, SlotId slot, SortId sort) {
  checkStack();
  hideable_[&pattern] = {parts_.size(), sort};
  parts_.push_back({&pattern, slot});
  if (isSequence(pattern)) {
    if (!isStretch(signature_, pattern.children[0])) {
      addParts(pattern.children[0], slot, sorts::kKItem);
      addParts(pattern.children[1], slot, sorts::kK);
    }
  } else if (isCollection(signature_, pattern)) {
    const CollectionParts collection = collectionParts(signature_, pattern);
    if (signature_[pattern.symbol].sort != sorts::kSet && knowsKeys(pattern) &&
        collection.rest.size() <= 1) {
      for (const Pattern* element : collection.elements)
        addParts(element->children.back(), slot, sorts::kKItem);
    }
  } else if (pattern.kind == Pattern::Kind::Both) {
    for (const Pattern& child : pattern.children) addParts(child, slot, sort);
  } else if (!isCall(signature_, pattern) && signature_[pattern.symbol].theory == Theory::Free) {
    for (const Pattern& child : pattern.children) addParts(child, slot, sorts::kK);
  }
  addMatchedVariables(signature_, pattern, bound_);
}

Pattern Unveiling::unveil(const Pattern& pattern, std::size_t count) const {
  checkStack();
  if (const auto found = hideable_.find(&pattern);
      found != hideable_.end() && found->second.first >= count) {
    return Pattern::var(wildcardOf(found->second.first), found->second.second);
  }
  Pattern shown{pattern.kind, pattern.symbol, pattern.sort, pattern.variable, pattern.text};
  for (const Pattern& child : pattern.children) shown.children.push_back(unveil(child, count));
  return shown;
}

Rule Unveiling::query(std::size_t count) const {
  Rule query;
  VariableSet bound;
  for (const SlotPattern& read : reads_) {
    // No variable matches the missing focus that such a read asks for.
    if (read.pattern == Pattern::apply(symbols::kAbsent) &&
        hideable_.at(&read.pattern).first >= count)
      continue;
    query.reads.push_back({read.slot, unveil(read.pattern, count)});
    addMatchedVariables(signature_, query.reads.back().pattern, bound);
  }
  VariableId spare = wildcardOf(parts_.size());
  for (SlotPattern& read : query.reads) blankUnboundCalls(signature_, read.pattern, bound, spare);
  for (std::size_t part = parts_.size() - conditions_.size(); part < count; ++part) {
    const Condition& condition = query.conditions.emplace_back(*parts_[part].condition);
    if (condition.pattern) addMatchedVariables(signature_, *condition.pattern, bound);
  }
  const auto report = [&](const Pattern& node) {
    if (node.kind == Pattern::Kind::Variable && bound.erase(node.variable) != 0)
      query.results.push_back(node);
  };
  for (const SlotPattern& read : query.reads) forEachSubpattern(read.pattern, report);
  for (const Condition& condition : query.conditions) {
    if (condition.pattern) forEachSubpattern(*condition.pattern, report);
  }
  return query;
}

}  // namespace kiln::explorer
