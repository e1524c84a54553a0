// A schedule that has been replayed on the unreduced machine, told in the program's terms.
#pragma once

#include <string>

#include "configurations/outcome.hpp"
#include "explorer/search/model.hpp"
#include "explorer/trace/schedule.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::explorer {

/// A step that matters to the reader: it concerns another thread, makes a choice, prints, or
/// changes the truth of an atom.
struct Event {
  ThreadId thread = kNoThread;
  std::uint64_t step = 0;  ///< How many came before it.
  RuleId rule = 0;
  /// Where in the program its thread was; in no file if that is not known.
  Span place;
  std::vector<std::string> effects;
};

struct Witness {
  Schedule schedule;
  std::vector<Event> prefix;
  std::vector<Event> cycle;
  std::uint64_t steps = 0;

  /// The truth of the atoms at each step, and where in that the run loops. If there is no cycle,
  /// the last state repeats. Unless steps count, repetitions are left out.
  std::vector<Valuation> valuations;
  std::size_t loop = 0;

  /// The end of the run, with no focus.
  Row slots;
  /// At most one of these is set: no step is left, or the next has no value.
  std::optional<Outcome> outcome;
  std::optional<EvaluationError> error;
  /// If the model observes races and there is one at the end: the two steps that are about to be.
  std::vector<Event> race;
};

/// `atomNames` are for events that change the truth of an atom. Throws `ReplayError`.
Witness replay(const Model& model, const OutcomeJudge& judge, Schedule schedule,
               std::span<const std::string> atomNames = {});

}  // namespace kiln::explorer
