#include "cli/page/exploration_page.hpp"

#include <fmt/core.h>

#include "cli/explore/replay.hpp"
#include "cli/explore/story.hpp"
#include "cli/page/page.hpp"
#include "explorer/search/exploration.hpp"

namespace kiln::cli {
namespace {

std::string titleOf(const Definition& definition, const Exhibit& exhibit, std::size_t number) {
  constexpr std::size_t kShownBytes = 60;
  std::string detail =
      exhibit.output.empty() ? "" : ", with output " + showText(definition, exhibit.output);
  for (const auto& [name, value] : exhibit.bindings)
    detail += fmt::format(", {} = {}", name, value);
  return fmt::format("{}: {}{}", number, exhibit.kind, detail.substr(0, kShownBytes));
}

std::vector<PageEvent> eventsOf(const explorer::Witness& witness) {
  std::vector<PageEvent> events;
  for (const auto* part : {&witness.prefix, &witness.cycle, &witness.race}) {
    for (const explorer::Event& event : *part) {
      for (const std::string& effect : event.effects) {
        events.push_back({std::min(event.step + 1, witness.steps), event.thread, effect});
      }
    }
  }
  return events;
}

PageRun record(Recorder& recorder, const explorer::Model& model, const explorer::Witness& witness) {
  PageRun run{.ending = explainEnd(model.definition(), witness), .events = eventsOf(witness)};
  explorer::HostedMachine hosted(model);
  model.start(hosted.machine);
  recorder.noteStart(hosted.machine);
  playSchedule(witness.schedule, model.layout(), hosted.machine, witness.steps, run.steps,
               &recorder);
  recorder.noteEnd(hosted.machine, run.steps);
  for (const explorer::Move& move : witness.schedule.cycle) {
    run.loop = run.loop.value_or(run.steps) - move.steps;
  }
  return run;
}

}  // namespace

void writeExplorationPage(const ExploreFlags& flags, std::string_view command,
                          const std::string& summary, std::span<const Exhibit> exhibits,
                          explorer::Exploration& exploration) {
  if (flags.htmlPath.empty()) return;
  const explorer::Model& model = exploration.model();
  Page page(model.definition());
  const bool showsGraph =
      exploration.options().keepsGraph && exploration.store().size() <= Page::kMostStates;
  if (showsGraph) page.setGraph(explorer::describeGraph(exploration));
  const std::size_t shown = std::min(exhibits.size(), Page::kMostRuns);
  for (std::size_t index = 0; index < shown; ++index) {
    const Exhibit& exhibit = exhibits[index];
    PageRun run = record(page.recorder(), model, exhibit.witness);
    run.title = titleOf(model.definition(), exhibit, index + 1);
    if (showsGraph && exhibit.state) {
      for (const auto state : exploration.pathTo(*exhibit.state)) run.states.push_back(state.id);
    }
    page.addRun(run);
  }
  page.write(flags.htmlPath, fmt::format("kiln {} {}", command, flags.program.path),
             shown == exhibits.size() ? summary : fmt::format("{}; {} are shown", summary, shown));
}

}  // namespace kiln::cli
