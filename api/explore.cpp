// `Program::search` and `Program::check`.
#include <fmt/core.h>

#include "api/boundary.hpp"
#include "api/language.hpp"
#include "api/results.hpp"
#include "cli/explore/story.hpp"
#include "explorer/search/check.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/search.hpp"

namespace kiln {
namespace {

/// What a search and a check do alike.
class Survey {
 public:
  Survey(Program::State& program, const Setup& setup, const Limits& limits)
      : definition_(program.definition()),
        limits_(limits),
        host_(program.makeHost(program.hostOptions(setup))),
        machine_(definition_.engine(), *host_),
        alarm_(std::in_place, limits, program.interrupt()) {
    using explorer::kMostWorkers;
    if (limits.workers == 0 || limits.workers > kMostWorkers || limits.states == 0U) {
      throw Error(Error::Kind::Usage,
                  fmt::format("there must be 1 to {} workers, and room for a state", kMostWorkers));
    }
    const std::optional<std::string> limit = alarm_->limitOf([&] {
      try {
        program.start(machine_, setup);
      } catch (const EvaluationError&) {
        api::rethrowAsError(Error::Kind::Program, &definition_);
      }
    });
    if (limit) throw Error(Error::Kind::Limit, *limit);
  }

  explorer::Subject subject() const { return {definition_, machine_, *host_}; }

  explorer::ExploreOptions options() const {
    return {.workers = limits_.workers,
            .depth = limits_.depth,
            .maxStates = limits_.states,
            .onProgress = [this](explorer::Progress) {
              if (alarm_) alarm_->check();
            }};
  }

  /// Then lifts the limits, so that what was found can be replayed.
  std::optional<std::string> limitOf(const std::function<void()>& explore) {
    std::optional<std::string> limit = alarm_->limitOf(explore);
    alarm_.reset();
    return limit;
  }

  std::string depthReason() const {
    return fmt::format("reached the depth limit of {}", limits_.depth.value_or(0));
  }

  Trace trace(const explorer::Witness& witness) const {
    const CellLayout& layout = definition_.layout();
    Trace trace{.result = {.steps = witness.steps,
                           .output = explorer::capturedText(layout, witness.slots, Stream::Output),
                           .errors = explorer::capturedText(layout, witness.slots, Stream::Error)},
                .configuration = cli::showConfiguration(definition_, *host_, witness.slots)};
    addSteps(witness.prefix, trace.schedule);
    addSteps(witness.race, trace.schedule);
    addSteps(witness.cycle, trace.cycle);
    if (witness.error) {
      api::noteFailedCall(definition_, *host_, *witness.error, trace.result);
    } else if (witness.outcome) {
      const std::vector<Term> slots(witness.slots.begin(), witness.slots.end());
      api::noteOutcome(definition_, *host_, *witness.outcome, slots, trace.result);
    }
    return trace;
  }

 private:
  void addSteps(const std::vector<explorer::Event>& events, std::vector<Step>& steps) const {
    for (const explorer::Event& event : events) {
      const auto thread =
          event.thread == explorer::kNoThread ? std::nullopt : std::optional(event.thread);
      steps.push_back(api::describeStep(definition_, event.rule, thread, event.place));
      steps.back().effects = event.effects;
    }
  }

  const Definition& definition_;
  const Limits& limits_;
  std::unique_ptr<Host> host_;
  Machine machine_;
  std::optional<api::Alarm> alarm_;
};

SearchResult runSearch(Program::State& program, const SearchQuery& query, Survey& survey) {
  if (query.bound == 0U) throw Error(Error::Kind::Usage, "a bound is at least 1");
  explorer::SearchOptions options{
      .explore = survey.options(), .anyState = query.anyState, .bound = query.bound};
  if (!query.pattern.empty()) {
    options.pattern =
        program.definition().compilePattern(program.addText("<pattern>", query.pattern));
  }
  explorer::Search search(survey.subject(), options);
  const std::optional<std::string> limit = survey.limitOf([&] { search.run(); });

  SearchResult result{.states = search.exploration().progress().states};
  for (const explorer::Finding& finding : search.findings()) {
    result.found.push_back(survey.trace(search.witness(finding.state)));
    if (!options.pattern) continue;
    const std::vector<Term> values(finding.bindings.begin(), finding.bindings.end());
    result.found.back().bindings =
        api::describeBindings(program.definition(), *options.pattern, values);
  }
  if (search.fault()) {
    result.found.push_back(survey.trace(search.witness(*search.fault())));
    result.reason = "a step has no value";
  } else if (search.reachedBound()) {
    result.reason = fmt::format("reached the bound of {}", *query.bound);
  } else if (limit || !search.isComplete()) {
    result.reason = limit.value_or(survey.depthReason());
  }
  result.complete = result.reason.empty();
  return result;
}

CheckResult runCheck(Program::State& program, const CheckQuery& query, Survey& survey) {
  Definition& definition = program.definition();
  if (!query.invariant.empty() && !query.ltl.empty()) {
    throw Error(Error::Kind::Usage, "give an invariant or a formula, not both");
  }
  if (query.races && definition.layout().heapSlots().empty()) {
    throw Error(Error::Kind::Usage, "a check for races needs a definition with a `heap` cell");
  }
  explorer::CheckOptions options{.explore = survey.options(),
                                 .isInvariant = !query.invariant.empty(),
                                 .fair = query.fair,
                                 .races = query.races};
  if (options.isInvariant) {
    options.property =
        explorer::compileInvariant(definition, program.addText("<invariant>", query.invariant));
  } else if (!query.ltl.empty()) {
    options.property = explorer::compileFormula(definition, program.addText("<ltl>", query.ltl));
  }
  explorer::Check check(survey.subject(), std::move(options));
  const std::optional<std::string> limit = survey.limitOf([&] { check.run(); });
  check.lookAtSightings();

  CheckResult result{.states = check.exploration().progress().states};
  if (check.isRefuted()) {
    result.verdict = Verdict::Refuted;
    result.counterexample = survey.trace(check.counterexample().witness);
  } else if (check.holds()) {
    result.verdict = Verdict::Holds;
  } else {
    result.reason = limit.value_or(survey.depthReason());
  }
  return result;
}

}  // namespace

SearchResult Program::search(const SearchQuery& query, const Setup& setup,
                             const Limits& limits) const {
  SearchResult result;
  api::acrossBoundary(Error::Kind::Usage, &state_->definition(), [&] {
    Survey survey(*state_, setup, limits);
    result = runSearch(*state_, query, survey);
  });
  return result;
}

CheckResult Program::check(const CheckQuery& query, const Setup& setup,
                           const Limits& limits) const {
  CheckResult result;
  api::acrossBoundary(Error::Kind::Usage, &state_->definition(), [&] {
    Survey survey(*state_, setup, limits);
    result = runCheck(*state_, query, survey);
  });
  return result;
}

}  // namespace kiln
