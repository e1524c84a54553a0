#include "explorer/search/check.hpp"

#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "cli/explore/documents.hpp"
#include "cli/explore/story.hpp"
#include "cli/page/exploration_page.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

using explorer::Violation;

struct Wording {
  std::string_view kind;
  std::string_view sentence;
};

Wording wordingOf(const explorer::Counterexample& counterexample) {
  switch (counterexample.violation) {
    case Violation::Invariant:
      return {"invariant", "the invariant is false after this schedule"};
    case Violation::Formula:
      return {"formula", "the formula is false of this run"};
    case Violation::Race:
      return {"race", "this schedule leads to a data race"};
    case Violation::Fault:
      return {"stuck", "this schedule leads to a step that has no value"};
    case Violation::Outcome:
      if (counterexample.witness.outcome->kind == OutcomeKind::Deadlock) {
        return {"deadlock", "this schedule ends in a deadlock"};
      }
      if (counterexample.witness.outcome->kind == OutcomeKind::Stuck) {
        return {"stuck", "this schedule gets stuck"};
      }
      break;
    case Violation::Failure:
      break;
  }
  return {"failed", "this schedule fails"};
}

class CheckCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"check",
            "Prove or refute a property of all schedules; by default, that none goes wrong",
            {"kiln check philosophers.kool", "kiln check --races race.kool",
             "kiln check peterson.kool --invariant 'exclusive(\"cs\")'",
             "kiln check peterson.kool --fair --ltl '[] (at(\"try\") -> <> at(\"cs\"))'"}};
  }

  void declare(Flags& flags) override {
    declareProperty(flags, "--invariant", "ATOM", "A Bool term or {pattern}, true in every state");
    declareProperty(flags, "--ltl", "FORMULA", "A formula in Spin's notation, true of every run");
    flags.toggle("--fair", fair_, "Ignore runs that starve a thread which can always move");
    flags.toggle("--races", races_, "Look for two threads about to touch one heap entry");
    flags_.declare(flags);
  }

  int run(Workspace& workspace) override {
    if (property_ && !isInvariant_ && workspace.job() != nullptr) {
      throw UsageError("--ltl looks for cycles in one process, and cannot run on several ranks");
    }
    ExploreSession session(workspace, flags_, question());
    const Definition& definition = session.definition();
    explorer::Check check(session.subject(), optionsFor(session));
    if (session.assists()) return session.assist(check.exploration());
    CheckReport report{session.run(check.exploration(), [&] {
      check.run();
      return check.holds() || check.isRefuted();
    })};
    check.lookAtSightings();

    std::string text;
    if (check.isRefuted()) {
      report.verdict = "refuted";
      report.extent.cutShort.reset();
      text = describe(session, check.counterexample(), report);
      session.save(report.counterexample->witness.schedule);
    } else if (check.holds()) {
      report.verdict = "holds";
      text = fmt::format("holds: {}", claim());
    } else {
      report.verdict = "unknown";
      if (!report.extent.cutShort) report.extent.cutShort = session.depthReason();
      text = "unknown: no counterexample so far";
    }
    if (flags_.output == "json") {
      printResult(checkDocument(definition, report));
    } else if (flags_.output != "none") {
      printResult(
          fmt::format("{}{}({})\n", text, check.isRefuted() ? "" : " ", report.extent.inWords()));
    }
    writeExplorationPage(
        flags_, "check",
        fmt::format("{} ({})", text.substr(0, text.find('\n')), report.extent.inWords()),
        {report.counterexample ? &*report.counterexample : nullptr,
         report.counterexample ? 1U : 0U},
        check.exploration());
    session.finish(check.exploration());
    if (!report.extent.cutShort) return check.holds() ? status::kSuccess : status::kFailure;
    printIncomplete(*report.extent.cutShort);
    return status::kIncomplete;
  }

 private:
  std::string question() const {
    std::string words = "check";
    if (property_)
      words += fmt::format(" {} '{}'", isInvariant_ ? "--invariant" : "--ltl", *property_);
    return words + (fair_ ? " --fair" : "") + (races_ ? " --races" : "");
  }

  void declareProperty(Flags& flags, const std::string& name, std::string value, std::string help) {
    const auto accept = [this, name](const std::string& text) {
      if (property_) throw UsageError("give one --invariant or one --ltl; && joins formulas");
      property_ = text;
      isInvariant_ = name == "--invariant";
    };
    flags.add({name, std::move(value), std::move(help), Flag::Kind::RepeatedValue, accept});
  }

  explorer::CheckOptions optionsFor(ExploreSession& session) const {
    Definition& definition = session.definition();
    if (races_ && definition.layout().heapSlots().empty()) {
      throw UsageError("--races needs a definition with a `heap` cell");
    }
    explorer::CheckOptions options{session.options(), {}, isInvariant_, fair_, races_};
    if (!property_) return options;
    options.property =
        isInvariant_
            ? explorer::compileInvariant(definition, session.addText("--invariant", *property_))
            : explorer::compileFormula(definition, session.addText("--ltl", *property_));
    return options;
  }

  std::string claim() const {
    if (!property_) return races_ ? "no data race" : "no deadlock, failure or stuck state";
    const std::string_view where = isInvariant_ ? "in every state"
                                   : fair_      ? "on every fair run"
                                                : "on every run";
    return fmt::format("{} {}{}", *property_, where, races_ ? ", and no data race" : "");
  }

  std::string describe(ExploreSession& session, explorer::Counterexample counterexample,
                       CheckReport& report) const {
    const Definition& definition = session.definition();
    const auto [kind, sentence] = wordingOf(counterexample);
    const bool isLasso = counterexample.violation == Violation::Formula;
    Exhibit& exhibit = report.counterexample.emplace(
        exhibitOf(definition, std::string(kind), std::move(counterexample.witness)));
    const explorer::Witness& witness = exhibit.witness;
    if (flags_.output == "json" || flags_.output == "pretty") {
      exhibit.configuration = showConfiguration(definition, session.host(), witness.slots);
    }
    std::string text = fmt::format("refuted: {}\n{}", sentence, tell(definition, witness, "  "));
    if (isLasso && witness.schedule.cycle.empty()) {
      text += witness.outcome ? "  then the run is over\n" : "  then, whatever follows\n";
    }
    return text + exhibit.errors + explainEnd(definition, witness) +
           indented(exhibit.configuration, "");
  }

  ExploreFlags flags_;
  std::optional<std::string> property_;
  bool isInvariant_ = false;
  bool fair_ = false;
  bool races_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCheckCommand() { return std::make_unique<CheckCommand>(); }

}  // namespace kiln::cli
