#include "semantics/sorts/preference.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiln {
namespace {

constexpr std::size_t kMostShown = 4;

class Judge {
 public:
  Judge(const Readings& readings, const Dialect& dialect)
      : readings_(readings), dialect_(dialect), syntax_(dialect.syntax()) {}

  /// Rewrites that differ only in how their left side is read are judged by that side.
  const Reading& subject(ReadingId id) const {
    const Reading& reading = readings_[id];
    return reading.form == Form::Rewrite && reading.detail != kNone ? readings_[reading.detail]
                                                                    : reading;
  }

  /// Of constructors the most general is kept, as a term takes the most specific when it is built.
  bool overloads(const Reading& winner, const Reading& loser) const {
    if (winner.production == kNoProduction || loser.production == kNoProduction) return false;
    const Production& a = syntax_.productions[winner.production];
    const Production& b = syntax_.productions[loser.production];
    if (a.overloadKey == 0 || a.overloadKey != b.overloadKey || &a == &b) return false;
    return a.attributes.has("function") ? specializes(a, b) : specializes(b, a);
  }

  bool repeats(const Reading& a, const Reading& b) const {
    if (a.form != b.form ||
        !std::ranges::equal(readings_.arguments(a), readings_.arguments(b), {}, spanOf(), spanOf()))
      return false;
    if (a.form == Form::Token) return a.sort == b.sort;
    if (a.form == Form::Bracket) return dialect_.order().below(b.sort, a.sort);
    return a.form == Form::Production &&
           syntax_.productions[a.production].label == syntax_.productions[b.production].label;
  }

  /// Where any term will do, a program's `1` is a number and not a list of one number.
  bool isSoleElementOf(const Reading& element, const Reading& list) const {
    return list.form == Form::LastElement &&
           std::ranges::any_of(readings_.choices(readings_.arguments(list)[0]),
                               [&](ReadingId id) { return &readings_[id] == &element; });
  }

  /// In a rule, `f(X)` is the production that has those parentheses, sooner than `f` before `(X)`.
  bool ownsParenthesesOf(const Reading& owner, const Reading& other) const {
    if (owner.form != Form::Production) return false;
    const auto isOwned = [&](const Reading& part) {
      return part.form == Form::Bracket && part.production == kNoProduction &&
             std::ranges::none_of(readings_.arguments(owner), [&](const Argument& argument) {
               const Span span = spanOf()(argument);
               return span.begin <= part.span.begin && part.span.begin < span.end;
             });
    };
    return isOwned(other) ||
           std::ranges::any_of(readings_.arguments(other), [&](const Argument& argument) {
             return std::ranges::all_of(readings_.choices(argument),
                                        [&](ReadingId id) { return isOwned(readings_[id]); });
           });
  }

  /// `K |-> V Rest` is an entry beside a map, sooner than an entry whose value is a List or a Set.
  bool joinsEntryOf(const Reading& joined, const Reading& entry) const {
    const auto hookOf = [&](const Reading& reading) {
      return reading.form == Form::Production
                 ? syntax_.productions[reading.production].attributes.value("hook")
                 : std::string_view();
    };
    return hookOf(joined) == "MAP.concat" && hookOf(entry) == "MAP.element";
  }

  int preference(const Reading& reading) const {
    const int declared = dialect_.grammar().rules[reading.rule].preference;
    // Where nothing else decides, `#as` and `#Or` take as much text as they can.
    return reading.form == Form::As || reading.form == Form::Or ? 2 : declared;
  }

 private:
  struct SpanOfArgument {
    const Readings& readings;
    Span operator()(const Argument& argument) const {
      return readings[readings.choices(argument)[0]].span;
    }
  };
  SpanOfArgument spanOf() const { return {readings_}; }

  bool specializes(const Production& a, const Production& b) const {
    const auto below = [&](SortId x, SortId y) { return dialect_.declaredOrder().below(x, y); };
    return below(a.sort, b.sort) && std::ranges::equal(a.argumentSorts(), b.argumentSorts(), below);
  }

  const Readings& readings_;
  const Dialect& dialect_;
  const Syntax& syntax_;
};

/// Drops each option that one of those still there beats.
template <typename Beats>
void dropBeaten(Options& options, const Judge& judge, Beats beats) {
  for (std::size_t i = options.size(); i-- > 0;) {
    const bool beaten = std::ranges::any_of(options, [&](ReadingId other) {
      return other != options[i] && beats(judge.subject(other), judge.subject(options[i]));
    });
    if (beaten) options.erase(options.begin() + i);
  }
}

/// The reading's text with brackets around each argument that has arguments of its own.
std::string bracketed(const Reading& reading, const Readings& readings, const Sources& sources) {
  std::string text;
  std::uint32_t at = reading.span.begin;
  for (const Argument& argument : readings.arguments(reading)) {
    const Reading& inner = readings[readings.choices(argument)[0]];
    const bool plain =
        inner.argumentCount == 0 || inner.form == Form::Bracket || inner.form == Form::Cast;
    if (plain || inner.span == reading.span || inner.span.begin < at ||
        inner.span.end > reading.span.end)
      continue;
    text += fmt::format("{}({})", sources.code({inner.span.file, at, inner.span.begin}),
                        sources.code(inner.span));
    at = inner.span.end;
  }
  return text + std::string(sources.code({reading.span.file, at, reading.span.end}));
}

/// For two readings that differ in their brackets.
std::string groupingHelp(const Reading& first, const Reading& second, const Syntax& syntax) {
  const auto isOperator = [&](const Reading& reading) {
    if (reading.form != Form::Production) return false;
    const std::vector<ProductionItem>& items = syntax.productions[reading.production].items;
    return items.front().kind == ItemKind::NonTerminal ||
           items.back().kind == ItemKind::NonTerminal;
  };
  if (!isOperator(first) || !isOperator(second))
    return "add brackets, or give the productions priorities and associativity";
  if (first.production == second.production)
    return "add brackets, or mark the production `left`, `right` or `non-assoc`";
  const auto& a = syntax.productions[first.production].items;
  const auto& b = syntax.productions[second.production].items;
  const auto extends = [](const auto& longer, const auto& shorter) {
    return longer.size() > shorter.size() &&
           std::ranges::equal(shorter, std::span(longer).first(shorter.size()), {},
                              &ProductionItem::text, &ProductionItem::text);
  };
  if (extends(a, b) || extends(b, a))
    return "to join the optional part to the nearest construct, mark the longer production `avoid`";
  return "add brackets; or put `>` between the productions, the tighter first; or put both after "
         "one `left:`";
}

}  // namespace

void dropUnpreferred(Options& options, const Readings& readings, const Dialect& dialect) {
  const Judge judge(readings, dialect);
  dropBeaten(options, judge,
             [&](const Reading& a, const Reading& b) { return judge.overloads(a, b); });
  dropBeaten(options, judge, [&](const Reading& a, const Reading& b) {
    return judge.preference(a) > judge.preference(b);
  });
  dropBeaten(options, judge, [&](const Reading& a, const Reading& b) {
    return judge.repeats(a, b) || judge.isSoleElementOf(a, b) || judge.ownsParenthesesOf(a, b) ||
           judge.joinsEntryOf(a, b);
  });
}

Diagnostic explainAmbiguity(const Options& options, const Readings& readings,
                            const Dialect& dialect, const Sources& sources) {
  const Judge judge(readings, dialect);
  const Span span = judge.subject(options[0]).span;
  Diagnostic result{span, fmt::format("{}{} is ambiguous: it can be read in {} ways",
                                      dialect.grammar().forPrograms ? "syntax error: " : "",
                                      quote(sources.code(span)), options.size())};
  const std::string first = bracketed(judge.subject(options[0]), readings, sources);
  bool bracketsHelp = false;
  for (const ReadingId id : std::span(options.data(), std::min(options.size(), kMostShown))) {
    const Reading& reading = judge.subject(id);
    const std::string text = bracketed(reading, readings, sources);
    bracketsHelp |= text != first;
    if (reading.production == kNoProduction) {
      result.notes.push_back({fmt::format("as {}, by the notation of {}", quote(text),
                                          reading.form == Form::Cells ? "cells" : "rules")});
      continue;
    }
    const Production& production = dialect.syntax().productions[reading.production];
    const bool shown = !result.notes.empty() && result.notes.front().span == production.span;
    result.notes.push_back(
        {fmt::format("as {}, by {}", quote(text), dialect.syntax().showProduction(production)),
         shown ? Span() : production.span});
  }
  result.help = bracketsHelp ? groupingHelp(judge.subject(options[0]), judge.subject(options[1]),
                                            dialect.syntax())
                : readings.variableCount > 0
                    ? "write the sorts of the variables, as in `X:Int`, or mark a production "
                      "`prefer` or `avoid`"
                    : "mark a production `prefer` or `avoid`, or give both one `overload(...)`";
  return result;
}

}  // namespace kiln
