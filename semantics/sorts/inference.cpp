#include "semantics/sorts/inference.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMaxPartialAssignments = 512;
constexpr std::size_t kMaxAssignments = 64;

}  // namespace

ProductionId emptyCollection(const Syntax& syntax, SortId sort) {
  const auto found = std::ranges::find_if(syntax.productions, [&](const Production& production) {
    return production.sort == sort && production.items.size() == 1 &&
           production.items[0].text == "." + syntax.sorts[sort].name;
  });
  return found == syntax.productions.end() ? kNoProduction : found - syntax.productions.begin();
}

Inference::Inference(const Readings& readings, const Dialect& dialect, const Sources& sources)
    : readings_(readings),
      dialect_(dialect),
      order_(dialect.order()),
      sources_(sources),
      bounds_(readings.variableCount, sorts::kK),
      declared_(readings.variableCount, kNoSort) {
  if (readings.variableCount == 0) {
    assignments_.emplace_back();
    return;
  }
  for (const Reading& reading : readings.nodes) {
    if (reading.form != Form::Cast && reading.form != Form::StrictCast) continue;
    const Reading& operand = readings[readings.choices(readings.arguments(reading)[0])[0]];
    if (operand.form == Form::Variable) declared_[operand.detail] = reading.sort;
  }
  std::vector<Argument> uncertain;
  walkCertain(readings.root, readings.root.sort, uncertain);
  assignments_ = {bounds_};
  for (const Argument& argument : uncertain)
    assignments_ = meet(assignments_, solve(argument, argument.sort));
  if (assignments_.empty()) explainFailure(readings.root, readings.root.sort);
  keepThoseAsDeclared();
  if (assignments_.size() > kMaxAssignments) failTooAmbiguous();
}

bool Inference::fits(const Reading& reading, SortId expected) const {
  if (reading.form == Form::Dot) {
    return expected == sorts::kK || expected == sorts::kBag ||
           emptyCollection(dialect_.syntax(), expected) != kNoProduction;
  }
  return reading.sort == sorts::kOpen || order_.below(reading.sort, expected);
}

bool Inference::plausible(ReadingId id, SortId expected) {
  checkStack();
  const Reading& reading = readings_[id];
  if (!fits(reading, expected)) return false;
  if (reading.argumentCount == 0) return true;
  if (reading.sort != sorts::kOpen) expected = reading.sort;
  if (const auto known = plausible_.find({id, expected}); known != plausible_.end())
    return known->second;
  const bool result =
      std::ranges::all_of(readings_.arguments(reading), [&](const Argument& argument) {
        return std::ranges::any_of(readings_.choices(argument), [&](ReadingId choice) {
          return plausible(choice, expectedSort(argument, expected));
        });
      });
  return plausible_[{id, expected}] = result;
}

Options Inference::options(const Argument& argument, SortId expected) {
  const std::span<const ReadingId> choices = readings_.choices(argument);
  Options result(choices.begin(), choices.end());
  const auto keep = [&](auto wanted) {
    result.erase(std::ranges::remove_if(result, std::not_fn(wanted)).begin(), result.end());
  };
  if (result.size() == 1) {
    keep([&](ReadingId id) { return fits(readings_[id], expected); });
    return result;
  }
  keep([&](ReadingId id) { return plausible(id, expected); });
  const auto prefer = [&](auto wanted) {
    if (std::ranges::any_of(result, wanted)) keep(wanted);
  };
  for (const Form loose : {Form::Rewrite, Form::Let, Form::Sequence}) {
    prefer([&](ReadingId id) { return readings_[id].form == loose; });
  }
  if (argument.exact) prefer([&](ReadingId id) { return readings_[id].sort == expected; });
  return result;
}

void Inference::walkCertain(const Argument& argument, SortId expected,
                            std::vector<Argument>& uncertain) {
  checkStack();
  const auto postpone = [&] { uncertain.emplace_back(argument).sort = expected; };
  const Options candidates = options(argument, expected);
  if (candidates.size() != 1) return postpone();
  const Reading& reading = readings_[candidates[0]];
  if (reading.form == Form::Variable) {
    const std::vector<SortId> greatest = order_.meet(bounds_[reading.detail], expected);
    if (greatest.size() != 1) return postpone();
    bounds_[reading.detail] = greatest[0];
  }
  for (const Argument& inner : readings_.arguments(reading)) {
    walkCertain(inner, expectedSort(inner, expected), uncertain);
  }
}

Inference::Assignments Inference::solve(const Argument& argument, SortId expected) {
  Assignments greatest;
  for (const ReadingId id : options(argument, expected)) {
    for (const Assignment& assignment : solve(id, expected)) addIfGreatest(assignment, greatest);
  }
  return greatest;
}

const Inference::Assignments& Inference::solve(ReadingId id, SortId expected) {
  checkStack();
  const Reading& reading = readings_[id];
  if (reading.sort != sorts::kOpen) expected = reading.sort;
  const auto [entry, isNew] = solved_.try_emplace({id, expected});
  Assignments& result = entry->second;
  if (!isNew) return result;
  if (reading.form == Form::Variable) {
    for (const SortId sort : order_.meet(bounds_[reading.detail], expected)) {
      result.emplace_back(bounds_)[reading.detail] = sort;
    }
    return result;
  }
  result = {bounds_};
  for (const Argument& argument : readings_.arguments(reading)) {
    if (!result.empty()) result = meet(result, solve(argument, expectedSort(argument, expected)));
  }
  return result;
}

Inference::Assignments Inference::meet(const Assignments& left, const Assignments& right) const {
  Assignments result;
  for (const Assignment& a : left) {
    for (const Assignment& b : right) addMeets(a, b, 0, result);
  }
  return result;
}

void Inference::addMeets(Assignment partial, const Assignment& other, std::size_t from,
                         Assignments& result) const {
  for (std::size_t variable = from; variable < partial.size(); ++variable) {
    if (order_.below(partial[variable], other[variable])) continue;
    const std::vector<SortId> greatest = order_.meet(partial[variable], other[variable]);
    if (greatest.empty()) return;
    for (const SortId sort : std::span(greatest).subspan(1)) {
      partial[variable] = sort;
      addMeets(partial, other, variable + 1, result);
    }
    partial[variable] = greatest[0];
  }
  addIfGreatest(std::move(partial), result);
}

void Inference::addIfGreatest(Assignment candidate, Assignments& greatest) const {
  const auto below = [&](const Assignment& a, const Assignment& b) {
    return std::ranges::equal(
        a, b, [&](SortId x, SortId y) { return dialect_.generality().below(x, y); });
  };
  if (std::ranges::any_of(greatest,
                          [&](const Assignment& other) { return below(candidate, other); }))
    return;
  std::erase_if(greatest, [&](const Assignment& other) { return below(other, candidate); });
  greatest.push_back(std::move(candidate));
  if (greatest.size() > kMaxPartialAssignments) failTooAmbiguous();
}

/// A cast only bounds its variable, but no reading should narrow it where another need not.
void Inference::keepThoseAsDeclared() {
  const auto narrows = [&](const Assignment& assignment) {
    return !std::ranges::equal(assignment, declared_, [](SortId sort, SortId declared) {
      return declared == kNoSort || sort == declared;
    });
  };
  if (!std::ranges::all_of(assignments_, narrows)) std::erase_if(assignments_, narrows);
}

void Inference::failTooAmbiguous() const {
  fail(sources_, readings_[readings_.choices(readings_.root)[0]].span,
       "the variables here can be given sorts in too many ways",
       "write their sorts, as in `X:Int`");
}

AssignmentSet Inference::satisfying(ReadingId id, SortId expected) {
  checkStack();
  const Reading& reading = readings_[id];
  if (readings_.variableCount == 0) return plausible(id, expected);
  if (!fits(reading, expected)) return 0;
  AssignmentSet result = all();
  if (reading.form == Form::Variable) {
    for (std::size_t i = 0; i < assignments_.size(); ++i) {
      if (!order_.below(assignments_[i][reading.detail], expected))
        result &= ~(AssignmentSet{1} << i);
    }
    return result;
  }
  if (const auto known = satisfying_.find({id, expected}); known != satisfying_.end())
    return known->second;
  for (const Argument& argument : readings_.arguments(reading)) {
    const SortId sort = expectedSort(argument, expected);
    AssignmentSet some = 0;
    for (const ReadingId choice : options(argument, sort)) some |= satisfying(choice, sort);
    result &= some;
    if (result == 0) break;
  }
  return satisfying_[{id, expected}] = result;
}

}  // namespace kiln
