#include "api/results.hpp"

#include "api/boundary.hpp"
#include "cli/report/endings.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::api {
namespace {

Status statusOf(OutcomeKind kind) {
  switch (kind) {
    case OutcomeKind::Finished:
      return Status::Finished;
    case OutcomeKind::Failed:
      return Status::Failed;
    case OutcomeKind::Deadlock:
      return Status::Deadlock;
    case OutcomeKind::Stuck:
      break;
  }
  return Status::Stuck;
}

/// An explanation tries rules again, and what they print then is not the program's.
HostOptions quietly(const Host& host) {
  HostOptions options = host.options();
  options.live = false;
  options.sink = [](int, std::string_view) {};
  return options;
}

}  // namespace

void noteOutcome(const Definition& definition, const Host& host, const Outcome& outcome,
                 std::span<const Term> slots, Result& result) {
  result.status = statusOf(outcome.kind);
  result.exitCode = outcome.exitCode;
  result.explanation = cli::explainOutcome(definition, outcome, slots, host.input(), quietly(host));
}

void noteFailedCall(const Definition& definition, const Host& host, const EvaluationError& error,
                    Result& result) {
  Host quiet(quietly(host));
  result.status = Status::Stuck;
  result.explanation = cli::explainFailedCall(&definition, error, &quiet);
}

Step describeStep(const Definition& definition, RuleId rule, std::optional<ThreadId> thread,
                  Span place) {
  const RuleInfo& info = definition.stepInfo(rule);
  return {thread, info.label.empty() ? definition.sources().describe(info.span) : info.label,
          placeAt(definition.sources(), place.file != kNoFile ? place : info.span)};
}

Bindings describeBindings(const Definition& definition, const PatternQuery& pattern,
                          std::span<const Term> values) {
  Bindings bindings;
  for (std::size_t index = 0; index < pattern.variables.size(); ++index) {
    bindings[pattern.variables[index].name] =
        printTerm(definition, values[index], PrintStyle::Line);
  }
  return bindings;
}

}  // namespace kiln::api
