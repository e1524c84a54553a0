// The debugger's verbs that move through the run.
#include <fmt/core.h>

#include <algorithm>

#include "cli/debug/debugger.hpp"
#include "cli/explore/replay.hpp"
#include "cli/report/console.hpp"
#include "cli/report/endings.hpp"
#include "explorer/inspect/changes.hpp"

namespace kiln::cli {

/// Where it cannot, it says why.
bool Debugger::forward() {
  if (!chosen_) {
    if (timeline_.forward()) return true;
    showEnd();
    return false;
  }
  for (explorer::Timeline::Moment& choice : timeline_.choices()) {
    if (choice.step.thread != chosen_) continue;
    timeline_.take(std::move(choice));
    return true;
  }
  printResult(fmt::format(
      "thread {} cannot step; `why` says more, and `thread any` lets the others\n", *chosen_));
  return false;
}

bool Debugger::backward() {
  if (timeline_.back()) return true;
  printResult(timeline_.now() == 0 ? "this is the start\n" : "earlier states are no longer kept\n");
  return false;
}

bool Debugger::stopsHere() {
  const std::optional<std::uint64_t> number = breakpoints_.met();
  if (!number) return false;
  printResult(fmt::format("breakpoint {}\n", *number));
  showStep();
  return true;
}

void Debugger::showStep() {
  const explorer::Timeline::Moment* before = timeline_.previous();
  if (before == nullptr) return;
  const explorer::Timeline::Moment& present = timeline_.present();
  printResult(explorer::describeStep(definition_, fmt::format("step {}", timeline_.now()),
                                     present.step, before->state, present.state));
}

void Debugger::showEnd() {
  Machine& machine = timeline_.view();
  const Outcome outcome = OutcomeJudge(layout_, definition_.engine()).judge(machine);
  printResult(fmt::format("{} after {} steps\n", outcomeName(outcome.kind), timeline_.now()));
  printResult(explainOutcome(definition_, outcome, machine.slots(), host_.input()));
}

void Debugger::step(std::string_view count) {
  for (std::uint64_t left = count.empty() ? 1 : numberIn(count); left > 0 && forward(); --left)
    showStep();
}

void Debugger::back(std::string_view count) {
  std::uint64_t left = count.empty() ? 1 : numberIn(count);
  while (left > 0 && backward()) --left;
  showPresent();
}

void Debugger::showPresent() {
  printResult(fmt::format("after {} steps\n", timeline_.now()));
  where();
}

void Debugger::proceed(std::string_view) {
  for (std::uint64_t taken = 0; taken < longestRun_; ++taken) {
    if (!forward()) return;
    if (stopsHere()) return where();
  }
  showPresent();
}

void Debugger::rewind(std::string_view) {
  while (backward()) {
    if (stopsHere()) break;
  }
  where();
}

void Debugger::jump(std::string_view number) {
  const std::uint64_t target = numberIn(number);
  while (timeline_.now() != target) {
    if (!(timeline_.now() < target ? forward() : backward())) return;
  }
  showPresent();
}

void Debugger::chooseThread(std::string_view number) {
  if (number == "any") return chosen_.reset();
  const auto thread = static_cast<ThreadId>(numberIn(number));
  if (std::ranges::count(threadIds(layout_, timeline_.present().state.terms()), thread) == 0) {
    throw UsageError(fmt::format("there is no thread {}; `where` lists them", number));
  }
  chosen_ = thread;
  where();
}

void Debugger::listChoices(std::string_view) {
  const Choices choices = timeline_.choices();
  if (choices.empty()) printResult("no step is possible\n");
  for (std::size_t index = 0; index < choices.size(); ++index) {
    printResult(explorer::describeStep(definition_, fmt::format("choice {}", index + 1),
                                       choices[index].step, timeline_.present().state,
                                       choices[index].state));
  }
}

void Debugger::take(std::string_view number) {
  const std::uint64_t chosen = numberIn(number);
  Choices choices = timeline_.choices();
  if (chosen == 0 || chosen > choices.size()) {
    throw UsageError(fmt::format("there is no choice {}; `choices` lists them", chosen));
  }
  timeline_.take(std::move(choices[chosen - 1]));
  showStep();
}

void Debugger::load(std::string_view path) {
  const explorer::Schedule schedule = readSchedule(std::string(path), fingerprint_);
  chosen_.reset();
  try {
    const std::uint64_t steps = timeline_.load(schedule);
    printResult(fmt::format("loaded {} steps; `step`, `continue` and `goto` follow them\n", steps));
  } catch (const explorer::ReplayError& error) {
    throw UsageError(fmt::format("{} does not fit: {}", path, error.what()));
  }
}

}  // namespace kiln::cli
