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
  if (help.empty() && dialect.declaredOrder().below(expected, reading.sort)) {
    help = fmt::format("if its value is sure to be of sort {0}, write `{{...}}:>{0}` around it",
                       wanted);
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
    throw SourceError(
        sources_,
        {{variable.span,
          fmt::format("the variable {} must be of sort {} here, but of sort {} elsewhere",
                      sources_.text(variable.span), names[expected].name, names[other.sort].name),
          "no sort is below both",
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
