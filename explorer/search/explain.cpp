#include <fmt/core.h>

#include <set>

#include "explorer/inspect/wording.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/reports.hpp"

namespace kiln::explorer {
namespace {

std::string nameOf(const Model& model, RuleId step) {
  return ruleName(model.definition(), model.definition().stepInfo(step));
}

std::string describe(const Model& model, const Access& access) {
  const std::optional<CellId> cell = model.layout().slots[access.slot].cell;
  const std::string name = cell ? "<" + model.layout()[*cell].name + ">" : "the fresh counter";
  const bool byKey =
      access.extent != Access::Extent::Whole && model.plan().footprints().isKeyed(access.slot);
  return fmt::format("{} {}{}", access.writes ? "writes" : "reads", byKey ? "an entry of " : "",
                     name);
}

std::set<std::string> reasonsToCompete(const Model& model, RuleId step) {
  const StepPlan& plan = model.plan()[step];
  std::set<std::string> reasons;
  for (const Probe& probe : model.plan().footprints()[step].probes) {
    for (const Access& access : probe.accesses) reasons.insert(describe(model, access));
  }
  if (plan.hindrance == Hindrance::Visible) reasons.insert("is visible");
  if (plan.hindrance == Hindrance::Priority) reasons.insert("yields to a better priority");
  if (plan.hindrance == Hindrance::Partner) reasons.insert("may meet another thread's rule");
  if (plan.hindrance == Hindrance::Global) reasons.insert("belongs to no thread");
  if (!plan.oneWay) reasons.insert("may match in several ways");
  if (plan.rival) reasons.insert("may overlap " + nameOf(model, *plan.rival));
  return reasons;
}

std::string listCompetitors(const Model& model) {
  const std::size_t steps = model.definition().engine().system().steps.size();
  std::string lines;
  std::size_t count = 0;
  for (RuleId step = 0; step < steps; ++step) {
    std::string line;
    for (const std::string& reason : reasonsToCompete(model, step)) {
      line += (line.empty() ? "" : "; ") + reason;
    }
    if (line.empty()) continue;
    ++count;
    lines += fmt::format("  {}: {}\n", nameOf(model, step), line);
  }
  return fmt::format("rules that may compete or branch: {} of {}\n{}", count, steps, lines);
}

}  // namespace

std::string explainReductions(const Exploration& exploration) {
  const Model& model = exploration.model();
  const Reductions& on = model.reductions();
  const Effort effort = exploration.effort();
  std::string text;
  if (on.localSteps) {
    text += fmt::format(
        "local steps: {} steps made {} transitions; {} were on private entries; "
        "{} long runs were cut\n",
        effort.steps, effort.transitions, effort.privateSteps, effort.loopsCut);
  }
  if (on.names) text += "names: numbered canonically\n";
  if (on.garbage) text += fmt::format("garbage: {} entries dropped\n", effort.entriesDropped);
  if (on.symmetry) text += fmt::format("symmetry: {} successors reordered\n", effort.reorderings);
  if (on.partialOrder) {
    text += fmt::format("partial order: {} moves postponed; {} shared steps passed with no state\n",
                        effort.threadsPostponed, effort.stepsPassed);
  }
  for (const std::string& caveat : model.caveats()) text += caveat + "\n";
  return on.localSteps ? text + listCompetitors(model) : text;
}

}  // namespace kiln::explorer
