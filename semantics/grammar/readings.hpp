// The parse forest as a graph of terms, in which each argument is a choice among readings.
#pragma once

#include <optional>
#include <span>

#include "semantics/grammar/chart.hpp"

namespace kiln {

using ReadingId = std::uint32_t;

struct Argument {
  std::uint32_t firstChoice = 0;
  std::uint32_t choiceCount = 0;
  SortId sort = sorts::kK;  ///< The sort expected of it, or `kOpen` for its parent's.
  bool exact = false;       ///< Under `::Sort`, which picks the readings of just that sort.
};

/// Records and calls by label have become plain productions, and casts know their sorts.
struct Reading {
  Form form = Form::Production;
  SortId sort = sorts::kOpen;
  GrammarRuleId rule = kNone;
  ProductionId production = kNoProduction;
  /// A `Variable`'s number, a `SortTest`'s sort, a `Fields`' name token, or for a `Rewrite` the
  /// one reading of its left side where that bounds the right.
  std::uint32_t detail = kNone;
  Span span;
  std::uint32_t firstArgument = 0;
  std::uint32_t argumentCount = 0;
};

struct Readings {
  std::vector<Reading> nodes;
  std::vector<Argument> allArguments;
  std::vector<ReadingId> allChoices;
  std::uint32_t variableCount = 0;
  Argument root;

  const Reading& operator[](ReadingId id) const { return nodes[id]; }
  std::span<const Argument> arguments(const Reading& reading) const {
    return {allArguments.data() + reading.firstArgument, reading.argumentCount};
  }
  std::span<const ReadingId> choices(const Argument& argument) const {
    return {allChoices.data() + argument.firstChoice, argument.choiceCount};
  }

  ReadingId add(Reading reading, std::span<const Argument> arguments) {
    reading.firstArgument = allArguments.size();
    reading.argumentCount = arguments.size();
    allArguments.insert(allArguments.end(), arguments.begin(), arguments.end());
    nodes.push_back(reading);
    return nodes.size() - 1;
  }
  Argument addChoice(std::span<const ReadingId> readings, SortId sort) {
    const auto first = static_cast<std::uint32_t>(allChoices.size());
    allChoices.insert(allChoices.end(), readings.begin(), readings.end());
    return {first, static_cast<std::uint32_t>(readings.size()), sort};
  }
};

/// The readings of the forest's root, or of a finished item; nothing if they are too many to
/// weigh. Throws `SourceError`.
std::optional<Readings> readForest(const Forest& forest, ItemId top, const Dialect& dialect,
                                   const Sources& sources);

}  // namespace kiln
