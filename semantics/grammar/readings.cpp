#include "semantics/grammar/readings.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "rewriter/term/stack.hpp"
#include "semantics/grammar/named_forms.hpp"

namespace kiln {
namespace {

constexpr std::size_t kReadingsAllowed = 4'000'000;
constexpr std::size_t kReadingsAllowedPerToken = 20;
/// Later passes look at every choice of every argument, and those can far outnumber the readings.
constexpr std::size_t kChoicesAllowed = 16'000'000;
constexpr std::size_t kChoicesAllowedPerToken = 200;

struct TooManyReadings : std::exception {};

template <typename T>
using Few = boost::container::small_vector<T, 6>;

class ForestReader {
 public:
  ForestReader(const Forest& forest, const Dialect& dialect, const Sources& sources)
      : forest_(forest),
        dialect_(dialect),
        grammar_(dialect.grammar()),
        sources_(sources),
        named_(result_, forest, dialect, sources),
        known_(forest.items.size(), {kNone}) {}

  Readings read(ItemId top) {
    const Forest::Item& item = forest_.items[top];
    if (top == forest_.root) {
      const Few<Forest::Link> links = linksOf(top);
      result_.root = choiceOf({links.data(), links.size()}, grammar_.slots[item.slot - 1], 0);
    } else {
      result_.root = readingsOf(top);
    }
    if (result_.root.choiceCount == 0) throw SourceError(sources_, {named_.fault().value()});
    return std::move(result_);
  }

 private:
  /// One way to split an item's text among its slots, gathered from the last slot to the first.
  struct Split {
    Few<Argument> arguments;
    Few<std::uint32_t> tokens;
  };

  Span spanOf(std::uint32_t origin, std::uint32_t end) const {
    const Span first = forest_.tokens[origin];
    return {first.file, first.begin, origin == end ? first.begin : forest_.tokens[end - 1].end};
  }

  Reading readingOf(GrammarRuleId id, Span span) const {
    const std::size_t tokens = forest_.tokens.size();
    if (result_.nodes.size() > kReadingsAllowed + kReadingsAllowedPerToken * tokens ||
        choices_ > kChoicesAllowed + kChoicesAllowedPerToken * tokens) {
      throw TooManyReadings();
    }
    const GrammarRule& rule = grammar_.rules[id];
    return {rule.form, rule.sort, id, rule.production, kNone, span};
  }

  Few<Forest::Link> linksOf(ItemId item) const {
    Few<Forest::Link> links;
    for (std::uint32_t link = forest_.items[item].firstLink; link != kNone;
         link = links.back().next) {
      links.push_back(forest_.links[link]);
    }
    std::ranges::sort(
        links, {}, [](const Forest::Link& link) { return std::pair(link.previous, link.child); });
    return links;
  }

  ReadingId emptyReading(GrammarRuleId id, std::uint32_t position) {
    checkStack();
    std::vector<Argument> arguments;
    for (SlotId inner = grammar_.rules[id].first; inner < grammar_.rules[id].end; ++inner) {
      arguments.push_back(emptyPlace(grammar_.slots[inner], position));
    }
    return result_.add(readingOf(id, spanOf(position, position)), arguments);
  }

  Argument emptyPlace(const Slot& slot, std::uint32_t position) {
    std::vector<ReadingId> readings;
    // A record's field is parsed as any term, and only inference knows which sort it wants.
    if (slot.sort == sorts::kK) {
      for (const GrammarRuleId id : dialect_.rulesWithNoSlots())
        readings.push_back(emptyReading(id, position));
    } else {
      readings.push_back(emptyReading(dialect_.emptyRule(slot.place), position));
    }
    return result_.addChoice(readings, slot.sort);
  }

  /// The links all give the slot the same text, which starts at `position` if it is empty.
  Argument choiceOf(std::span<const Forest::Link> links, const Slot& slot, std::uint32_t position) {
    if (links[0].child == kNone) return emptyPlace(slot, position);
    if (links.size() == 1) {
      const Argument only = readingsOf(links[0].child);
      return {only.firstChoice, only.choiceCount, slot.sort};
    }
    std::vector<ReadingId> all;
    for (const Forest::Link& link : links) {
      const Argument some = readingsOf(link.child);
      std::ranges::copy(result_.choices(some), std::back_inserter(all));
    }
    return result_.addChoice(all, slot.sort);
  }

  /// An item that is part of itself, by a cycle of rules, has no reading there.
  Argument readingsOf(ItemId item) {
    checkStack();
    if (known_[item].firstChoice != kNone) return known_[item];
    known_[item] = {};
    const std::size_t mark = found_.size();
    Split split;
    splitFrom(item, item, split);
    known_[item] = result_.addChoice(std::span(found_).subspan(mark), sorts::kK);
    found_.resize(mark);
    return known_[item];
  }

  void splitFrom(ItemId part, ItemId whole, Split& split) {
    if (part == kNone) return finish(forest_.items[whole], split);
    const Forest::Item& item = forest_.items[part];
    const Slot& slot = grammar_.slots[item.slot - 1];
    if (slot.token != kNone) {
      split.tokens.push_back(item.end - 1);
      splitFrom(forest_.links[item.firstLink].previous, whole, split);
      return split.tokens.pop_back();
    }
    const Few<Forest::Link> links = linksOf(part);
    for (std::size_t first = 0, last = 0; first < links.size(); first = last) {
      while (last < links.size() && links[last].previous == links[first].previous) ++last;
      split.arguments.push_back(choiceOf({&links[first], last - first}, slot, item.end));
      if (split.arguments.back().choiceCount > 0) splitFrom(links[first].previous, whole, split);
      split.arguments.pop_back();
    }
  }

  void finish(const Forest::Item& item, const Split& split) {
    const GrammarRuleId id = grammar_.slots[item.slot].rule;
    const GrammarRule& rule = grammar_.rules[id];
    const Reading reading = readingOf(id, spanOf(item.origin, item.end));
    Few<Argument> arguments;
    if (rule.form != Form::Token) {
      for (SlotId slot = rule.first - rule.skipped; slot < rule.first; ++slot) {
        arguments.push_back(emptyPlace(grammar_.slots[slot], item.origin));
      }
      arguments.insert(arguments.end(), split.arguments.rbegin(), split.arguments.rend());
    }
    for (const Argument& argument : arguments) choices_ += argument.choiceCount;
    const Few<std::uint32_t> tokens(split.tokens.rbegin(), split.tokens.rend());
    named_.resolve(reading, {arguments.data(), arguments.size()}, {tokens.data(), tokens.size()},
                   found_);
  }

  const Forest& forest_;
  const Dialect& dialect_;
  const Grammar& grammar_;
  const Sources& sources_;
  Readings result_;
  NamedForms named_;
  std::vector<Argument> known_;
  std::vector<ReadingId> found_;  ///< A stack: the readings of the items now being read.
  std::size_t choices_ = 0;
};

}  // namespace

std::optional<Readings> readForest(const Forest& forest, ItemId top, const Dialect& dialect,
                                   const Sources& sources) {
  try {
    return ForestReader(forest, dialect, sources).read(top);
  } catch (const TooManyReadings&) {
    return std::nullopt;
  }
}

}  // namespace kiln
