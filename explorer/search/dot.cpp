#include <fmt/core.h>

#include <set>

#include "configurations/cell_terms.hpp"
#include "configurations/outcome.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/reports.hpp"
#include "explorer/search/search.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kLongestLabel = 40;
constexpr std::size_t kLongestTooltip = 1000;

/// Graphviz gives a meaning to backslashes and to HTML's entities. Other bytes go as Latin-1 would
/// only if the text is not UTF-8, which it warns of and survives.
std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char character : text) {
    if (character == '\n') {
      result += "\\n";
    } else if (character == '&') {
      result += "&amp;";
    } else {
      if (character == '"' || character == '\\') result += '\\';
      result += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
    }
  }
  return result + '"';
}

class Painter {
 public:
  explicit Painter(Exploration& exploration)
      : exploration_(exploration),
        model_(exploration.model()),
        hosted_(model_),
        judge_(model_.layout(), model_.definition().engine()) {}

  std::string node(StateId state) {
    const Row row = exploration_.load(state);
    loadRow(hosted_.machine, row);
    const Owned term = configurationTerm(model_.layout(), hosted_.machine.slots(),
                                         {.live = false, .input = hosted_.host->input()});
    const std::string tooltip = printBrief(model_.definition(), term, kLongestTooltip);
    std::string label = std::to_string(state);
    const std::optional<SlotId> output = model_.layout().streamSlot(Stream::Output);
    if (!capturedText(model_.layout(), row, Stream::Output).empty()) {
      label += "\n" + printBrief(model_.definition(), row[*output], kLongestLabel);
    }
    const StateGraph& graph = exploration_.graph();
    std::string style = graph.knows(state) ? "" : ", style=dashed";
    if (graph.knows(state) && graph.transitions(state).empty()) {
      const OutcomeKind kind = judge_.judge(hosted_.machine).kind;
      label += fmt::format("\n{}", outcomeName(kind));
      style = kind == OutcomeKind::Finished ? ", peripheries=2" : ", peripheries=2, color=red";
    }
    return fmt::format("  {} [label={}, tooltip={}{}];\n", state, quoted(label), quoted(tooltip),
                       style);
  }

 private:
  Exploration& exploration_;
  const Model& model_;
  HostedMachine hosted_;
  OutcomeJudge judge_;
};

}  // namespace

std::string drawGraph(Exploration& exploration) {
  Painter painter(exploration);
  const StateGraph& graph = exploration.graph();
  std::string text = "digraph states {\n  node [shape=box, style=rounded];\n";
  for (StateId state = 0; state < exploration.store().size(); ++state) {
    text += painter.node(state);
    if (!graph.knows(state)) continue;
    std::set<StateId> targets;
    for (const Transition& transition : graph.transitions(state)) targets.insert(transition.target);
    for (const StateId target : targets) text += fmt::format("  {} -> {};\n", state, target);
  }
  return text + "}\n";
}

}  // namespace kiln::explorer
