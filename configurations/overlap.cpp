#include "configurations/overlap.hpp"

#include <algorithm>
#include <optional>

#include "configurations/rule_parts.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

using Heads = boost::dynamic_bitset<>;
using Kind = Pattern::Kind;

template <typename Value, typename Clash>
bool anyClash(const std::map<std::uint32_t, Value>& left,
              const std::map<std::uint32_t, Value>& right, const Clash& clash) {
  return std::ranges::any_of(left, [&](const auto& entry) {
    const auto other = right.find(entry.first);
    return other != right.end() && clash(entry.second, other->second);
  });
}

/// The hook that says the opposite, for one of each such pair.
std::string_view oppositeOf(std::string_view hook) {
  if (hook == "INT.ne") return "INT.eq";
  if (hook == "INT.ge") return "INT.lt";
  if (hook == "INT.le") return "INT.gt";
  if (hook == "KEQUAL.ne") return "KEQUAL.eq";
  if (hook == "STRING.ne") return "STRING.eq";
  return {};
}

/// Follows a left side from what is known to what that decides.
class OneWayCheck {
 public:
  explicit OneWayCheck(const Signature& signature) : signature_(signature) {}

  bool add(const Pattern& pattern) {
    checkStack();
    if (pattern.kind == Kind::Variable) known_.insert(pattern.variable);
    if (pattern.kind != Kind::Apply) return addAll(pattern.children);
    if (isCollection(signature_, pattern)) return addCollection(pattern);
    const Symbol& symbol = signature_[pattern.symbol];
    if (symbol.kind == SymbolKind::Function) return true;
    if (symbol.theory != Theory::Free) return usesOnly(pattern, known_);
    const auto stretches = [&](const Pattern* part) { return isStretch(signature_, *part); };
    if (pattern.symbol == symbols::kSequence &&
        std::ranges::count_if(sequenceParts(pattern), stretches) > 1) {
      return false;
    }
    return addAll(pattern.children);
  }

  /// Whether every entry of a Map or Set is found by its key.
  bool lookUpEntries() {
    while (!entries_.empty()) {
      const auto ready = std::ranges::find_if(
          entries_, [&](const Pattern* entry) { return usesOnly(entry->children[0], known_); });
      if (ready == entries_.end()) return false;
      const Pattern* entry = *ready;
      entries_.erase(ready);
      if (!addAll(entry->children)) return false;
    }
    return true;
  }

 private:
  bool addAll(const std::vector<Pattern>& patterns) {
    return std::ranges::all_of(patterns, [&](const Pattern& pattern) { return add(pattern); });
  }

  bool addCollection(const Pattern& pattern) {
    const CollectionParts parts = collectionParts(signature_, pattern);
    if (parts.rest.size() > 1) return false;
    const bool byPosition = hookOf(signature_, pattern).starts_with("LIST.") ||
                            (parts.rest.empty() && parts.elements.size() == 1);
    for (const Pattern* element : parts.elements) {
      if (!byPosition) {
        entries_.push_back(element);
      } else if (!addAll(element->children)) {
        return false;
      }
    }
    return parts.rest.empty() || parts.rest[0]->kind == Kind::Variable;
  }

  const Signature& signature_;
  VariableSet known_;
  std::vector<const Pattern*> entries_;
};

}  // namespace

/// Describes a place by the path to it, and a test by its text with places for variables.
class OverlapAnalysis::Collector {
 public:
  explicit Collector(OverlapAnalysis& analysis)
      : analysis_(analysis), signature_(analysis.system_.signature) {}

  Requirements collect(const Rule& rule) {
    for (const auto& [slot, pattern] : rule.reads) {
      match(pattern, analysis_.numberOf("slot " + std::to_string(slot)),
            analysis_.system_.slots[slot]);
    }
    // An entry's key may come from the value of an earlier one, which adds to the list.
    for (std::size_t index = 0; index < entries_.size(); ++index) matchEntry(entries_[index]);
    for (const Condition& condition : conjunctsOf(signature_, rule)) {
      if (!condition.pattern) {
        require(condition.value, true);
      } else if (const Place place = placeOf(condition.value)) {
        match(*condition.pattern, *place, sorts::kK);
      }
    }
    return std::move(result_);
  }

 private:
  using Place = std::optional<std::uint32_t>;
  struct TableEntry {
    std::uint32_t table;
    const Pattern* element;
  };

  std::uint32_t below(std::uint32_t place, const std::string& step) {
    return analysis_.numberOf(std::to_string(place) + " " + step);
  }

  void restrict(std::uint32_t place, const Heads& heads) {
    const auto [entry, isNew] = result_.heads.emplace(place, heads);
    if (!isNew) entry->second &= heads;
  }

  void restrictTo(std::uint32_t place, const std::vector<SymbolId>& heads) {
    Heads set(signature_.symbols().size());
    for (const SymbolId head : heads) set.set(head);
    restrict(place, set);
  }

  void match(const Pattern& pattern, std::uint32_t place, SortId sort) {
    checkStack();
    if (pattern.kind == Kind::Both) {
      for (const Pattern& side : pattern.children) match(side, place, sort);
    } else if (sort == sorts::kK) {
      matchSequence(pattern, place);
    } else if (pattern.kind == Kind::Variable) {
      places_.emplace(pattern.variable, place);
      restrict(place, analysis_.headsOfSort_[pattern.sort]);
    } else if (pattern.kind == Kind::Literal) {
      restrictTo(place, {pattern.symbol});
      if (isPlainLiteral(pattern)) result_.literals[place] = pattern.text;
    } else if (pattern.kind == Kind::Apply) {
      matchApplication(pattern, place);
    }
  }

  /// Whether no other text stands for the same value.
  static bool isPlainLiteral(const Pattern& literal) {
    if (literal.symbol != symbols::kInt) return true;
    return literal.text == "0" || (literal.text[0] >= '1' && literal.text[0] <= '9');
  }

  void matchSequence(const Pattern& pattern, std::uint32_t place) {
    std::size_t index = 0;
    const auto item = [&] { return below(place, "item " + std::to_string(index++)); };
    for (const Pattern* part : sequenceParts(pattern)) {
      if (isStretch(signature_, *part)) return;
      match(*part, item(), sorts::kKItem);
    }
    restrictTo(item(), {symbols::kEmptyK});
  }

  void matchApplication(const Pattern& pattern, std::uint32_t place) {
    if (isCollection(signature_, pattern)) return matchCollection(pattern, place);
    const Symbol& symbol = signature_[pattern.symbol];
    if (pattern.symbol == symbols::kAbsent) return restrictTo(place, {symbols::kAbsent});
    if (symbol.kind != SymbolKind::Constructor || symbol.unit != symbols::kAbsent) return;
    std::vector<SymbolId> heads = signature_.narrowings(pattern.symbol);
    heads.push_back(pattern.symbol);
    restrictTo(place, heads);
    if (symbol.theory != Theory::Free) return;
    for (std::size_t index = 0; index < pattern.children.size(); ++index) {
      match(pattern.children[index], below(place, std::to_string(index)), symbol.arguments[index]);
    }
  }

  void matchCollection(const Pattern& pattern, std::uint32_t place) {
    const CollectionParts parts = collectionParts(signature_, pattern);
    if (!parts.elements.empty() || parts.rest.empty()) {
      result_.tests[below(place, "is empty")] = parts.elements.empty();
    }
    if (hookOf(signature_, pattern).starts_with("LIST.")) return;
    for (const Pattern* element : parts.elements) entries_.push_back({place, element});
  }

  void matchEntry(TableEntry entry) {
    const std::vector<Pattern>& parts = entry.element->children;
    const Place key = placeOf(parts[0]);
    if (!key) return;
    const std::string operands = " " + std::to_string(*key) + " " + std::to_string(entry.table);
    const bool isMap = parts.size() == 2;
    result_.tests[analysis_.numberOf((isMap ? "MAP.in_keys" : "SET.in") + operands)] = true;
    if (isMap) match(parts[1], analysis_.numberOf("value" + operands), sorts::kKItem);
  }

  /// The value of an expression is a place too, if its variables have places.
  Place placeOf(const Pattern& value, std::string_view operation = {}) {
    checkStack();
    if (value.kind == Kind::Variable) {
      const auto found = places_.find(value.variable);
      return found == places_.end() ? Place() : found->second;
    }
    if (value.kind == Kind::FreshName) return std::nullopt;
    std::string text(operation.empty() ? hookOf(signature_, value) : operation);
    if (text.empty()) {
      text = "term " + std::to_string(value.symbol) + " " + std::to_string(value.sort) + " " +
             std::to_string(value.text.size()) + ":" + value.text;
    }
    for (const Pattern& child : value.children) {
      const Place place = placeOf(child);
      if (!place) return std::nullopt;
      text += " " + std::to_string(*place);
    }
    return analysis_.numberOf(text);
  }

  void require(const Pattern& test, bool truth) {
    checkStack();
    const std::string_view hook = hookOf(signature_, test);
    if (hook == "BOOL.not") return require(test.children[0], !truth);
    if (test.kind == Kind::HasSort && test.sort != sorts::kK) {
      const Heads& heads = analysis_.headsOfSort_[test.sort];
      if (const Place place = placeOf(test.children[0])) restrict(*place, truth ? heads : ~heads);
      return;
    }
    const std::string_view opposite = oppositeOf(hook);
    if (const Place place = placeOf(test, opposite)) {
      result_.tests[*place] = truth == opposite.empty();
    }
  }

  OverlapAnalysis& analysis_;
  const Signature& signature_;
  Requirements result_;
  std::map<VariableId, std::uint32_t> places_;
  std::vector<TableEntry> entries_;
};

bool Requirements::contradicts(const Requirements& other) const {
  const auto disjoint = [](const Heads& left, const Heads& right) {
    return !left.intersects(right);
  };
  return anyClash(heads, other.heads, disjoint) ||
         anyClash(literals, other.literals, std::not_equal_to()) ||
         anyClash(tests, other.tests, std::not_equal_to());
}

OverlapAnalysis::OverlapAnalysis(const System& system) : system_(system) {
  const Signature& signature = system.signature;
  for (SortId sort = 0; sort < signature.sorts().size(); ++sort) {
    Heads& heads = headsOfSort_.emplace_back(signature.symbols().size());
    for (std::size_t symbol = symbols::kAbsent + 1; symbol < heads.size(); ++symbol) {
      heads[symbol] = signature.isSubsort(signature[symbol].sort, sort);
    }
  }
}

Requirements OverlapAnalysis::requirementsOf(const Rule& rule) {
  return Collector(*this).collect(rule);
}

std::uint32_t OverlapAnalysis::numberOf(const std::string& description) {
  return numbers_.emplace(description, numbers_.size()).first->second;
}

bool matchesOneWay(const Signature& signature, const Rule& rule) {
  OneWayCheck check(signature);
  const auto readsOneWay = [&](const SlotPattern& read) { return check.add(read.pattern); };
  const auto bindsOneWay = [&](const Condition& condition) {
    return !condition.pattern || (check.add(*condition.pattern) && check.lookUpEntries());
  };
  return std::ranges::all_of(rule.reads, readsOneWay) && check.lookUpEntries() &&
         std::ranges::all_of(rule.conditions, bindsOneWay);
}

}  // namespace kiln
