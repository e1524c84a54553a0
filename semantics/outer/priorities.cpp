#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "semantics/grammar/grammar.hpp"
#include "semantics/outer/declare.hpp"
#include "semantics/sorts/order.hpp"
#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

using TagIndex = std::unordered_map<std::string, std::vector<ProductionId>>;

/// A priority sentence names a production by a group, by its label, or by a bare attribute.
TagIndex indexTags(const Syntax& syntax) {
  TagIndex index;
  for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
    const kiln::Production& production = syntax.productions[id];
    index[production.label].push_back(id);
    index[syntax.shortLabel(production)].push_back(id);
    for (const Attribute& attribute : production.attributes.entries) {
      if (attribute.value.empty()) index[attribute.key].push_back(id);
      if (attribute.key == "klabel" || attribute.key == "overload") {
        index[attribute.value].push_back(id);
      }
      if (attribute.key != "group") continue;
      for (std::string& group : splitAtCommas(attribute.value))
        index[std::move(group)].push_back(id);
    }
  }
  return index;
}

/// The group of the brackets that rules have for every sort.
constexpr std::string_view kBracketsTag = "defaultBracket";

/// The groups of the built-in notation, which has its own fixed priorities.
bool isBuiltInTag(std::string_view tag) {
  return tag.starts_with("#K") || tag == "mlOp" || tag == kBracketsTag;
}

PriorityChain resolveTags(const PrioritySentence& sentence, const TagIndex& index,
                          Diagnostics& diagnostics) {
  PriorityChain chain;
  for (const std::vector<Name>& tags : sentence.levels) {
    PriorityLevel& level = chain.emplace_back(PriorityLevel{sentence.associativity});
    for (const Name& tag : tags) {
      if (const auto found = index.find(tag.text); found != index.end()) {
        std::ranges::copy(found->second, std::back_inserter(level.productions));
      } else if (!isBuiltInTag(tag.text)) {
        std::vector<std::string_view> known;
        for (const auto& entry : index) known.push_back(entry.first);
        std::ranges::sort(known);
        diagnostics.error(tag.span,
                          fmt::format("no production has the group or symbol {}", quote(tag.text)),
                          suggest(tag.text, known));
      }
    }
  }
  return chain;
}

void markLooserThanBrackets(const PrioritySentence& sentence, const PriorityChain& chain,
                            Syntax& syntax) {
  bool looser = false;
  for (std::size_t level = 0; level < chain.size(); ++level) {
    for (const ProductionId id : chain[level].productions) {
      if (looser) syntax.productions[id].attributes.entries.push_back({kNotInBrackets});
    }
    looser |= std::ranges::count(sentence.levels[level], kBracketsTag, &Name::text) > 0;
  }
}

/// For each production, those that bind less tightly, directly or not.
std::vector<Bits> looserProductions(const std::vector<PriorityChain>& chains, std::size_t count) {
  std::vector<Bits> looser(count, Bits(count));
  for (bool changed = true; changed;) {
    changed = false;
    for (const PriorityChain& chain : chains) {
      if (chain.size() < 2) continue;
      Bits below(count);
      for (auto level = chain.rbegin(); level != chain.rend(); ++level) {
        for (const ProductionId id : level->productions) {
          changed |= !below.is_subset_of(looser[id]);
          looser[id] |= below;
        }
        for (const ProductionId id : level->productions) (below |= looser[id]).set(id);
      }
    }
  }
  return looser;
}

void associate(const PriorityLevel& level, Syntax& syntax) {
  if (level.associativity == Associativity::None) return;
  for (const ProductionId id : level.productions) {
    kiln::Production& production = syntax.productions[id];
    if (level.associativity != Associativity::Left) {
      std::ranges::copy(level.productions, std::back_inserter(production.notOnLeft));
    }
    if (level.associativity != Associativity::Right) {
      std::ranges::copy(level.productions, std::back_inserter(production.notOnRight));
    }
  }
}

Associativity ownAssociativity(const Attributes& attributes) {
  if (attributes.has("non-assoc")) return Associativity::NonAssociative;
  if (attributes.has("left")) return Associativity::Left;
  return attributes.has("right") ? Associativity::Right : Associativity::None;
}

void sortUnique(std::vector<ProductionId>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

void applyPriorities(std::vector<PriorityChain> chains, const std::vector<Module>& modules,
                     Syntax& syntax, Diagnostics& diagnostics) {
  const TagIndex index = indexTags(syntax);
  for (const Module& module : modules) {
    for (const PrioritySentence& sentence : module.priorities) {
      chains.push_back(resolveTags(sentence, index, diagnostics));
      markLooserThanBrackets(sentence, chains.back(), syntax);
    }
  }
  for (const PriorityChain& chain : chains) {
    for (const PriorityLevel& level : chain) associate(level, syntax);
  }
  const std::vector<Bits> looser = looserProductions(chains, syntax.productions.size());
  for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
    kiln::Production& production = syntax.productions[id];
    associate({ownAssociativity(production.attributes), {id}}, syntax);
    // Every nesting of an `assoc` operator means the same, so any one of them will do.
    if (production.attributes.has("assoc") && std::ranges::count(production.notOnLeft, id) == 0) {
      production.notOnRight.push_back(id);
    }
    if (looser[id][id]) {
      return diagnostics.error(
          production.span,
          "the priorities form a cycle: this production binds tighter than itself");
    }
    forEachBit(looser[id], [&](std::size_t other) {
      production.notOnLeft.push_back(other);
      production.notOnRight.push_back(other);
    });
    sortUnique(production.notOnLeft);
    sortUnique(production.notOnRight);
  }
}

}  // namespace kiln::outer
