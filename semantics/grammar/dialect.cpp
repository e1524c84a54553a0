#include "semantics/grammar/dialect.hpp"

#include <algorithm>

namespace kiln {
namespace {

/// Adds the `M-PROGRAM-PARSING` of each module `M` of the set, with all that it imports.
void addProgramParsingModules(const Syntax& syntax, Bits& modules) {
  forEachBit(Bits(modules), [&](ModuleId module) {
    const auto twin =
        syntax.findModule(syntax.modules[module].name + std::string(kProgramParsingSuffix));
    if (twin) modules |= importedModules(syntax, *twin);
  });
}

/// The module, those that it imports, and what they pass on by public imports.
Bits exportingModules(const Syntax& syntax, ModuleId viewer) {
  Bits modules(syntax.modules.size());
  modules.set(viewer);
  for (ModuleId importer = viewer + 1; importer-- > 0;) {
    if (!modules[importer]) continue;
    for (const Import& import : syntax.modules[importer].imports) {
      if (import.isPublic || importer == viewer) modules.set(import.module);
    }
  }
  return modules;
}

Bits withTwins(Bits modules, const Syntax& syntax, const Grammar& grammar) {
  if (grammar.forPrograms) addProgramParsingModules(syntax, modules);
  return modules;
}

}  // namespace

Dialect::Dialect(const Syntax& syntax, Grammar& grammar, DialectOptions options)
    : syntax_(syntax),
      grammar_(grammar),
      options_(options),
      imported_(withTwins(importedModules(syntax, options.module), syntax, grammar)),
      exporting_(withTwins(exportingModules(syntax, options.module), syntax, grammar)),
      declaredOrder_(syntax, imported_),
      order_(syntax, imported_,
             grammar.forPrograms ? SortOrder::Kind::Declared : SortOrder::Kind::WithLists),
      generality_(syntax, imported_, SortOrder::Kind::WithWrappers),
      tokens_(grammar.tokens.size()),
      emptyRules_(grammar.places.size(), kNone),
      admitted_(grammar.places.size()),
      leftCorners_(grammar.places.size(), kNone) {
  for (GrammarRuleId id = 0; id < grammar.rules.size(); ++id) {
    if (!has(grammar.rules[id])) continue;
    rules_.push_back(id);
    if (grammar.rules[id].first == grammar.rules[id].end) rulesWithNoSlots_.push_back(id);
  }
  findEmptyRules();
  indexRules();
  chooseLayout();
  predictions_.intern(Bits(grammar.rules.size()));
}

bool Dialect::hasProduction(ProductionId id) const {
  const Production& production = syntax_.productions[id];
  if (production.module == options_.module) return true;
  if (!exporting_[production.module] || production.attributes.has("private")) return false;
  return production.attributes.has("public") ||
         !syntax_.modules[production.module].attributes.has("private");
}

bool Dialect::has(const GrammarRule& rule) const {
  switch (rule.usage) {
    case Usage::Always:
      return rule.production == kNoProduction || hasProduction(rule.production);
    case Usage::Rules:
      return !options_.configuration;
    case Usage::Configurations:
      return options_.configuration;
    case Usage::OldSpelling:
      return options_.oldSpellings;
  }
  return false;
}

bool Dialect::admits(const Place& place, const GrammarRule& rule) const {
  const auto isTerm = [](SortId sort) { return sort < sorts::kFields || sort == sorts::kOpen; };
  const bool unsorted = rule.sort == sorts::kOpen || options_.ignoreSorts;
  if (!order_.below(rule.sort, place.sort) &&
      !(unsorted && isTerm(place.sort) && isTerm(rule.sort)))
    return false;
  if ((place.excludedForms & formSet(rule.form)) != 0) return false;
  if (place.only != kNoProduction) return rule.production == place.only;
  return rule.form == Form::Field || !std::ranges::binary_search(place.excluded, rule.production);
}

/// In rounds, so that no place is empty by way of itself. The greatest sort wins within a round.
void Dialect::findEmptyRules() {
  const auto isEmpty = [&](const Slot& slot) {
    return slot.place != kNone && emptyRules_[slot.place] != kNone;
  };
  const auto slots = grammar_.slots.begin();
  std::vector<GrammarRuleId> found;
  for (std::size_t before = kNone; before != found.size();) {
    before = found.size();
    found.clear();
    for (const GrammarRuleId id : rules_) {
      const GrammarRule& rule = grammar_.rules[id];
      if (rule.skipped == 0 && std::all_of(slots + rule.first, slots + rule.end, isEmpty))
        found.push_back(id);
    }
    for (PlaceId place = 0; place < emptyRules_.size(); ++place) {
      GrammarRuleId& best = emptyRules_[place];
      if (best != kNone || !grammar_.places[place].mayBeEmpty) continue;
      for (const GrammarRuleId id : found) {
        const GrammarRule& rule = grammar_.rules[id];
        if (!admits(grammar_.places[place], rule)) continue;
        if (best == kNone || order_.strictlyBelow(grammar_.rules[best].sort, rule.sort)) best = id;
      }
    }
  }
  std::erase_if(rules_, [&](GrammarRuleId id) {
    const GrammarRule& rule = grammar_.rules[id];
    return rule.first == rule.end ||
           !std::all_of(slots + rule.first - rule.skipped, slots + rule.first, isEmpty);
  });
}

void Dialect::indexRules() {
  for (const GrammarRuleId id : rules_) {
    const GrammarRule& rule = grammar_.rules[id];
    for (SlotId slot = rule.first; slot < rule.end; ++slot) {
      if (grammar_.slots[slot].token != kNone) tokens_.set(grammar_.slots[slot].token);
    }
    if (const PlaceId first = grammar_.slots[rule.first].place; first != kNone) {
      rulesAfterPlaces_.push_back(id);
      rulesByFirstPlace_.try_emplace(first, grammar_.rules.size()).first->second.set(id);
    }
  }
}

void Dialect::chooseLayout() {
  bool declared = false;
  for (const auto& [token, production] : grammar_.layout) {
    if (production == kNoProduction || !hasProduction(production)) continue;
    tokens_.set(token);
    declared = true;
  }
  tokens_[grammar_.layout.front().token] = !declared;
}

const Bits& Dialect::computeAdmitted(PlaceId place) {
  Bits& admitted = admitted_[place];
  admitted.resize(grammar_.rules.size());
  for (const GrammarRuleId id : rules_) {
    if (admits(grammar_.places[place], grammar_.rules[id])) admitted.set(id);
  }
  return admitted;
}

PredictionId Dialect::leftCorners(PlaceId place) {
  if (leftCorners_[place] != kNone) return leftCorners_[place];
  Bits corners = admitted(place);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [first, rules] : rulesByFirstPlace_) {
      if (!corners.intersects(rules) || admitted(first).is_subset_of(corners)) continue;
      corners |= admitted(first);
      changed = true;
    }
  }
  return leftCorners_[place] = predictions_.intern(corners);
}

PredictionId Dialect::predict(PredictionId others, PlaceId place) {
  const PredictionId own = leftCorners(place);
  if (others == 0 || others == own) return own;
  const auto [entry, isNew] = unions_.try_emplace({others, own});
  if (isNew) entry->second = predictions_.intern(predictions_[others] | predictions_[own]);
  return entry->second;
}

const Lookahead& Dialect::lookahead(const std::vector<TokenId>& tokens) {
  const auto [entry, isNew] = lookaheads_.try_emplace(tokens);
  Lookahead& next = entry->second;
  if (!isNew) return next;
  next.id = lookaheads_.size();
  next.tokens = tokens;
  for (const GrammarRuleId id : rules_) {
    if (next.has(grammar_.slots[grammar_.rules[id].first].token)) next.starts.push_back(id);
  }
  for (const GrammarRuleId id : rulesAfterPlaces_) {
    if (outlook(grammar_.rules[id].first + 1, next) != Outlook::Fails) next.continues.push_back(id);
  }
  return next;
}

bool Dialect::canStart(PlaceId place, const Lookahead& next) {
  if (next.starts.empty()) return false;
  const Bits& corners = predictions_[leftCorners(place)];
  return std::ranges::any_of(next.starts, [&](GrammarRuleId id) { return corners[id]; });
}

Dialect::Outlook Dialect::outlook(SlotId slot, const Lookahead& next) {
  for (;; ++slot) {
    const Slot& at = grammar_.slots[slot];
    if (at.token != kNone) return next.has(at.token) ? Outlook::Reads : Outlook::Fails;
    if (at.place == kNone) return Outlook::Ends;
    if (canStart(at.place, next)) return Outlook::Reads;
    if (emptyRules_[at.place] == kNone) return Outlook::Fails;
  }
}

}  // namespace kiln
