#include "rewriter/system/signature.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "rewriter/term/errors.hpp"

namespace kiln {
namespace {

template <typename Id, typename Item>
std::optional<Id> findNamed(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  if (found == items.end()) return std::nullopt;
  return static_cast<Id>(found - items.begin());
}

}  // namespace

Signature::Signature() {
  for (const char* name : {"K", "KItem", "Int", "Float", "String", "Bytes", "StringBuffer", "Bool",
                           "Map", "Set", "List"}) {
    addSort(name);
  }
  const std::pair<const char*, SortId> builtins[] = {
      {"#absent", sorts::kK},    {"#Int", sorts::kInt},
      {"#Float", sorts::kFloat}, {"#String", sorts::kString},
      {"#Bytes", sorts::kBytes}, {"#StringBuffer", sorts::kStringBuffer},
      {"#Bool", sorts::kBool},   {"#EmptyK", sorts::kK},
      {"#KSequence", sorts::kK}, {"#Map", sorts::kMap},
      {"#Set", sorts::kSet},     {"#List", sorts::kList}};
  for (const auto& [name, sort] : builtins) {
    addSymbol({.name = name, .kind = SymbolKind::Builtin, .sort = sort});
  }
  close();
}

Signature::Signature(std::vector<Sort> allSorts, std::vector<Symbol> allSymbols)
    : sorts_(std::move(allSorts)), symbols_(std::move(allSymbols)) {
  close();
}

SortId Signature::addSort(const std::string& name) {
  if (const auto known = findSort(name)) return *known;
  if (sorts_.size() == std::numeric_limits<SortId>::max()) {
    throw LimitError("a definition may have at most 65,535 sorts");
  }
  sorts_.push_back({name, {}});
  return static_cast<SortId>(sorts_.size() - 1);
}

void Signature::addSubsort(SortId subsort, SortId supersort) {
  sorts_[subsort].supersorts.push_back(supersort);
}

SymbolId Signature::addSymbol(Symbol symbol) {
  if (symbols_.size() == std::numeric_limits<SymbolId>::max()) {
    throw LimitError("a definition may have at most 65,535 symbols");
  }
  symbols_.push_back(std::move(symbol));
  return static_cast<SymbolId>(symbols_.size() - 1);
}

std::optional<SortId> Signature::findSort(std::string_view name) const {
  return findNamed<SortId>(sorts_, name);
}

std::optional<SymbolId> Signature::findSymbol(std::string_view name) const {
  return findNamed<SymbolId>(symbols_, name);
}

std::optional<SymbolId> Signature::atomSymbol(SortId sort) const {
  const auto found = std::ranges::find_if(symbols_, [sort](const Symbol& symbol) {
    return symbol.sort == sort &&
           (symbol.kind == SymbolKind::Token || symbol.kind == SymbolKind::Name);
  });
  if (found == symbols_.end()) return std::nullopt;
  return static_cast<SymbolId>(found - symbols_.begin());
}

void Signature::close() {
  closeSubsorts();
  closeOverloads();
}

void Signature::closeSubsorts() {
  const std::size_t count = sorts_.size();
  order_.assign(count * count, 0);
  for (std::size_t sort = 0; sort < count; ++sort) {
    std::vector<SortId> pending{static_cast<SortId>(sort), sorts::kK};
    if (sort != sorts::kK) pending.push_back(sorts::kKItem);
    while (!pending.empty()) {
      const SortId above = pending.back();
      pending.pop_back();
      if (std::exchange(order_[sort * count + above], 1) != 0) continue;
      const auto& next = sorts_[above].supersorts;
      pending.insert(pending.end(), next.begin(), next.end());
    }
  }
}

void Signature::closeOverloads() {
  const auto isNarrower = [this](SymbolId narrow, SymbolId wide) {
    return isSubsort(symbols_[narrow].sort, symbols_[wide].sort) &&
           std::ranges::equal(symbols_[narrow].arguments, symbols_[wide].arguments,
                              [this](SortId a, SortId b) { return isSubsort(a, b); });
  };
  std::map<std::pair<std::uint32_t, std::size_t>, std::vector<SymbolId>> families;
  narrowings_.assign(symbols_.size(), {});
  overloads_.assign(symbols_.size(), {});
  for (SymbolId id = 0; id < symbols_.size(); ++id) {
    const Symbol& symbol = symbols_[id];
    narrowings_[id] = overloads_[id] = {id};
    if (symbol.overloadKey != 0 && symbol.kind == SymbolKind::Constructor &&
        symbol.theory == Theory::Free) {
      families[{symbol.overloadKey, symbol.arguments.size()}].push_back(id);
    }
  }
  for (auto& [key, family] : families) {
    const std::vector<SymbolId> members = family;
    std::ranges::stable_sort(family, {}, [&](SymbolId wide) {
      return std::ranges::count_if(members, [&](SymbolId id) { return isNarrower(id, wide); });
    });
    for (const SymbolId wide : family) {
      overloads_[wide] = narrowings_[wide] = family;
      std::erase_if(narrowings_[wide], [&](SymbolId id) { return !isNarrower(id, wide); });
    }
  }
}

}  // namespace kiln
