#include <fmt/core.h>
#include <unistd.h>

#include <set>

#include "api/boundary.hpp"
#include "api/language.hpp"
#include "api/results.hpp"
#include "configurations/cell_terms.hpp"
#include "configurations/scheduler.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln {

class Execution::State {
 public:
  State(std::shared_ptr<Program::State> program, Setup setup)
      : program_(std::move(program)),
        definition_(program_->definition()),
        setup_(std::move(setup)),
        host_(program_->makeHost(hostOptions())),
        machine_(definition_.engine(), *host_) {}

  Result run(const Limits& limits) {
    advance(limits, [&] {
      if (scheduler_->run(limits.depth.value_or(Scheduler::kNoLimit))) return judge();
      result_.explanation = fmt::format("reached the depth limit of {}", *limits.depth);
    });
    result_.steps = scheduler_ ? scheduler_->steps() : 0;
    return result_;
  }

  std::optional<Step> step(const Limits& limits) {
    std::optional<Step> step;
    advance(limits, [&] {
      const std::optional<ScheduledStep> taken = scheduler_->step();
      if (!taken) return judge();
      step = api::describeStep(definition_, taken->rule, taken->thread,
                               definition_.originSpan(machine_.origin()));
    });
    return step;
  }

  std::string configuration() {
    std::string text;
    inspect([&] {
      text = printTerm(definition_, configurationTerm(definition_.layout(), machine_.slots(),
                                                      {.input = host_->input()}));
    });
    return text;
  }

  std::vector<Bindings> match(std::string_view text) {
    std::set<Bindings> matches;
    inspect([&] {
      auto known = patterns_.find(text);
      if (known == patterns_.end()) {
        const Span span = program_->addText("<pattern>", text);
        known = patterns_.emplace(text, definition_.compilePattern(span)).first;
      }
      // A copy, so that looking leaves the schedule and the steps' origins as they are.
      Machine onlooker(definition_.engine(), *host_);
      for (SlotId slot = 0; slot < machine_.slots().size(); ++slot) {
        onlooker.setSlot(slot, Owned(machine_.slot(slot)));
      }
      unfocus(definition_.layout(), onlooker);
      onlooker.forEachMatch(known->second.query, [&](const Match& found) {
        matches.insert(api::describeBindings(definition_, known->second, found.values));
        return true;
      });
    });
    return {matches.begin(), matches.end()};
  }

 private:
  enum class Phase : std::uint8_t { BetweenSteps, Over, Broken };

  HostOptions hostOptions() {
    HostOptions options = program_->hostOptions(setup_);
    options.live = true;
    options.sink = [this](int descriptor, std::string_view text) {
      (descriptor == STDOUT_FILENO ? result_.output : result_.errors) += text;
    };
    return options;
  }

  /// The initial configuration may call functions, so it too is built within the limits.
  void advance(const Limits& limits, const std::function<void()>& work) {
    if (phase_ != Phase::BetweenSteps) return;
    api::acrossBoundary(Error::Kind::Usage, &definition_, [&] {
      const api::Alarm alarm(limits, program_->interrupt());
      phase_ = Phase::Broken;
      result_.explanation = "an exception has ended the execution";
      const std::optional<std::string> limit = alarm.limitOf([&] {
        try {
          if (!scheduler_) begin();
          work();
          phase_ = result_.status == Status::Incomplete ? Phase::BetweenSteps : Phase::Over;
        } catch (const EvaluationError& error) {
          api::noteFailedCall(definition_, *host_, error, result_);
        }
      });
      if (limit) result_.explanation = *limit;
    });
  }

  void begin() {
    program_->start(machine_, setup_);
    scheduler_.emplace(definition_.layout(), machine_, ScheduleOptions{.seed = setup_.seed});
  }

  void judge() {
    const Outcome outcome = OutcomeJudge(definition_.layout(), machine_.engine()).judge(machine_);
    api::noteOutcome(definition_, *host_, outcome, machine_.slots(), result_);
  }

  void inspect(const std::function<void()>& work) {
    if (!scheduler_) advance({}, [] {});
    if (phase_ == Phase::Broken) {
      throw Error(Error::Kind::Usage,
                  "there is no configuration, since the execution ended within a step: " +
                      result_.explanation);
    }
    api::acrossBoundary(Error::Kind::Usage, &definition_, work);
  }

  std::shared_ptr<Program::State> program_;
  Definition& definition_;
  Setup setup_;
  Result result_;
  std::unique_ptr<Host> host_;
  Machine machine_;
  std::optional<Scheduler> scheduler_;
  std::map<std::string, PatternQuery, std::less<>> patterns_;
  Phase phase_ = Phase::BetweenSteps;
};

Execution Program::start(const Setup& setup) const {
  std::unique_ptr<Execution::State> state;
  api::acrossBoundary(Error::Kind::Usage, nullptr,
                      [&] { state = std::make_unique<Execution::State>(state_, setup); });
  return Execution(std::move(state));
}

Execution::Execution(std::unique_ptr<State> state) : state_(std::move(state)) {}
Execution::Execution(Execution&& other) noexcept = default;
Execution& Execution::operator=(Execution&& other) noexcept = default;
Execution::~Execution() = default;

Result Execution::run(const Limits& limits) { return state_->run(limits); }

std::optional<Step> Execution::step(const Limits& limits) { return state_->step(limits); }

std::string Execution::configuration() { return state_->configuration(); }

std::vector<Bindings> Execution::match(std::string_view pattern) { return state_->match(pattern); }

}  // namespace kiln
