#include "configurations/table_use.hpp"

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

using Extent = Access::Extent;

/// Whether the right side builds just what the left side matched.
bool rebuilds(const Pattern& left, const Pattern& right) {
  const auto rebuilt = [&](const Pattern& side) { return rebuilds(side, right); };
  if (left.kind == Pattern::Kind::Both) return std::ranges::any_of(left.children, rebuilt);
  if (left.kind != right.kind) return false;
  if (left.kind == Pattern::Kind::Variable) return left.variable == right.variable;
  checkStack();
  return left.symbol == right.symbol && left.text == right.text &&
         std::ranges::equal(left.children, right.children, rebuilds);
}

class UseFinder {
 public:
  UseFinder(const Signature& signature, const Rule& rule, SlotId slot)
      : signature_(signature), rule_(rule), slot_(slot) {}

  std::optional<TableUse> find() {
    const Pattern* left = patternAt(rule_.reads, slot_);
    const Pattern* right = patternAt(rule_.writes, slot_);
    if (left == nullptr) return std::nullopt;
    const CollectionParts parts = collectionParts(signature_, *left);
    if (parts.rest.size() != 1 || parts.rest[0]->kind != Pattern::Kind::Variable ||
        (parts.rest[0]->sort != sorts::kMap && parts.rest[0]->sort != sorts::kSet)) {
      return std::nullopt;
    }
    use_.join = left;
    use_.remainder = parts.rest[0];
    for (const Pattern* entry : parts.elements) {
      use_.matched.emplace_back(entry, access(right != nullptr, Extent::Key, entry->children[0]));
    }
    if (right != nullptr && !addUpdate(*right, true)) return std::nullopt;
    forEachPattern(rule_, [&](const Pattern& pattern) { addLookups(pattern); });
    if (understoodUses_ != countUses(rule_, use_.remainder->variable)) return std::nullopt;
    return std::move(use_);
  }

 private:
  Access access(bool writes, Extent extent, const Pattern& key) const {
    return {slot_, writes, extent, key};
  }

  bool isRemainder(const Pattern& pattern) const {
    return pattern.kind == Pattern::Kind::Variable && pattern.variable == use_.remainder->variable;
  }

  bool holdsRemainder(const Pattern& pattern) const {
    VariableSet variables;
    addVariables(pattern, variables);
    return variables.contains(use_.remainder->variable);
  }

  /// Peels changes off a right side, down to the remainder.
  bool addUpdate(const Pattern& value, bool outermost) {
    checkStack();
    if (isRemainder(value)) {
      ++understoodUses_;
      return true;
    }
    if (isCollection(signature_, value)) return addJoin(value, outermost);
    const std::string_view hook = hookOf(signature_, value);
    const bool one = hook == "MAP.update" || hook == "MAP.remove";
    const bool many = hook == "MAP.updateAll" || hook == "MAP.removeAll" ||
                      hook == "SET.difference" || hook == "SET.union";
    if (!one && !many) return false;
    use_.others.push_back(access(true, one ? Extent::Key : Extent::Keys, value.children[1]));
    return addUpdate(value.children[0], false);
  }

  bool addJoin(const Pattern& join, bool outermost) {
    const CollectionParts parts = collectionParts(signature_, join);
    for (const Pattern* entry : parts.elements) {
      const auto kept = std::ranges::find_if(
          use_.matched, [&](const auto& matched) { return rebuilds(*matched.first, *entry); });
      if (outermost && kept != use_.matched.end()) {
        kept->second.writes = false;
      } else {
        use_.others.push_back(access(true, Extent::Key, entry->children[0]));
      }
    }
    std::size_t bases = 0;
    for (const Pattern* part : parts.rest) {
      if (!holdsRemainder(*part)) {
        use_.others.push_back(access(true, Extent::Keys, *part));
      } else if (++bases > 1 || !addUpdate(*part, false)) {
        return false;
      }
    }
    return bases == 1;
  }

  void addLookups(const Pattern& pattern) {
    forEachSubpattern(pattern, [&](const Pattern& part) {
      const std::string_view hook = hookOf(signature_, part);
      const bool tests = hook == "MAP.in_keys" || hook == "SET.in";
      if (!tests && hook != "MAP.lookup" && hook != "MAP.lookupOrDefault") return;
      if (!isRemainder(part.children[tests ? 1 : 0])) return;
      ++understoodUses_;
      use_.others.push_back(access(false, Extent::Key, part.children[tests ? 0 : 1]));
    });
  }

  const Signature& signature_;
  const Rule& rule_;
  SlotId slot_;
  TableUse use_;
  std::size_t understoodUses_ = 1;  ///< Of the remainder, starting with the one that binds it.
};

}  // namespace

std::optional<TableUse> tableUse(const Signature& signature, const Rule& rule, SlotId slot) {
  return UseFinder(signature, rule, slot).find();
}

}  // namespace kiln
