// Why a text has no reading with consistent sorts: the fault of the reading that has the fewest.
#include <fmt/core.h>

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/sorts/inference.hpp"

namespace kiln {
namespace {

/// `Foo(X)` with no such production is a variable beside a bracket, if terms can be side by side.
std::string undeclaredCall(const Reading& whole, const Readings& readings, const Sources& sources) {
  for (const Reading& reading : readings.nodes) {
    const Span span = reading.span;
    if (reading.form != Form::Variable || span.begin != whole.span.begin) continue;
    if (!sources.code({span.file, span.end, whole.span.end}).starts_with('(')) continue;
    return fmt::format("no production is called {}, so it is read as a variable",
                       quote(sources.text(span)));
  }
  return {};
}

/// `f(X)` where a number or the like is wanted was probably meant to be computed.
std::string constructorHelp(const Reading& reading, SortId expected, const Syntax& syntax) {
  if (reading.form != Form::Production || expected < sorts::kInt || expected > sorts::kBool)
    return {};
  const Production& production = syntax.productions[reading.production];
  if (production.attributes.has("function") || production.items.size() < 3 ||
      production.items[1].text != "(")
    return {};
  return fmt::format(
      "`{}` only builds a term; to compute with it, declare it in sort {} with `[function]`",
      production.items[0].text, syntax.sorts[expected].name);
}

/// How to make a term of the expected sort from one that is not.
std::string conversion(std::string_view term, SortId sort, SortId expected, const Syntax& syntax) {
  if (sort == sorts::kBag) {
    return "a function reads cells by a rule of the form `[[ f(X) => Y ]] <cell> ... </cell>`";
  }
  const bool isCollection = sort >= sorts::kMap && sort <= sorts::kList;
  if ((expected == sorts::kList || expected == sorts::kSet) && !isCollection) {
    const std::string& name = syntax.sorts[expected].name;
    return fmt::format("an element of a {} is written {}", name,
                       quote(fmt::format("{}Item({})", name, term)));
  }
  if (expected == sorts::kMap && !isCollection)
    return "an entry of a Map is written `Key |-> Value`";
  if (expected == sorts::kString && sort == sorts::kInt)
    return fmt::format("write {}", quote(fmt::format("Int2String({})", term)));
  return {};
}

Diagnostic wrongSort(const Reading& reading, SortId expected, const Readings& readings,
                     const Dialect& dialect, const Sources& sources) {
  const std::vector<SortDeclaration>& names = dialect.syntax().sorts;
  const std::string& wanted = names[expected].name;
  if (reading.form == Form::Dot)
    return {reading.span, fmt::format("the sort {} has no empty collection", wanted)};
  const std::string message =
      fmt::format("expected a term of sort {}, but {} is of sort {}", wanted,
                  quote(sources.code(reading.span)), names[reading.sort].name);
  if (dialect.grammar().forPrograms) return {reading.span, "syntax error: " + message};
  std::string help = undeclaredCall(reading, readings, sources);
  if (help.empty()) help = constructorHelp(reading, expected, dialect.syntax());
  if (help.empty() && dialect.declaredOrder().below(expected, reading.sort)) {
    help = fmt::format("if its value is sure to be of sort {0}, write `{{...}}:>{0}` around it",
                       wanted);
  }
  if (help.empty())
    help = conversion(sources.code(reading.span), reading.sort, expected, dialect.syntax());
  if (help.empty() && reading.form == Form::Cast &&
      std::min(reading.sort, expected) > sorts::kKResult) {
    help = fmt::format("to let it stand here, declare `syntax {} ::= {}`", wanted,
                       names[reading.sort].name);
  }
  return {reading.span, message, help};
}

}  // namespace

std::size_t Inference::faultCount(ReadingId id, SortId expected) {
  checkStack();
  const Reading& reading = readings_[id];
  if (reading.form == Form::Variable) return order_.meet(bounds_[reading.detail], expected).empty();
  if (const auto known = faultCounts_.find({id, expected}); known != faultCounts_.end())
    return known->second;
  std::size_t count = !fits(reading, expected);
  for (const Argument& argument : readings_.arguments(reading)) {
    std::size_t fewest = kNone;
    for (const ReadingId choice : readings_.choices(argument)) {
      fewest = std::min(fewest, faultCount(choice, expectedSort(argument, expected)));
    }
    count += fewest;
  }
  return faultCounts_[{id, expected}] = count;
}

void Inference::checkOccurrence(const Reading& variable, SortId expected,
                                std::vector<Occurrence>& earlier) const {
  const std::vector<SortDeclaration>& names = dialect_.syntax().sorts;
  for (const Occurrence& other : earlier) {
    if (!order_.meet(other.sort, expected).empty()) continue;
    const std::string help =
        conversion(sources_.text(variable.span), other.sort, expected, dialect_.syntax());
    throw SourceError(
        sources_,
        {{variable.span,
          fmt::format("the variable {} must be of sort {} here, but of sort {} elsewhere",
                      sources_.text(variable.span), names[expected].name, names[other.sort].name),
          help.empty() ? "no term has both sorts: change one of the uses, or rename it" : help,
          {{fmt::format("here it must be of sort {}", names[other.sort].name), other.span}}}});
  }
  earlier.push_back({expected, variable.span});
}

void Inference::findConflict(const Argument& argument, SortId expected,
                             std::vector<std::vector<Occurrence>>& seen) {
  checkStack();
  const Reading& reading = readings_[std::ranges::min(
      readings_.choices(argument), {}, [&](ReadingId id) { return faultCount(id, expected); })];
  if (reading.form == Form::Variable) checkOccurrence(reading, expected, seen[reading.detail]);
  if (!fits(reading, expected))
    throw SourceError(sources_, {wrongSort(reading, expected, readings_, dialect_, sources_)});
  for (const Argument& inner : readings_.arguments(reading))
    findConflict(inner, expectedSort(inner, expected), seen);
}

void Inference::explainFailure(const Argument& argument, SortId expected) {
  std::vector<std::vector<Occurrence>> seen(readings_.variableCount);
  findConflict(argument, expected, seen);
  fail(sources_, readings_[readings_.choices(argument)[0]].span,
       "the variables here have no sorts that suit all their uses",
       "write their sorts, as in `X:Int`, to find the use at fault");
}

}  // namespace kiln
