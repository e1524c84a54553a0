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
std::string dotString(std::string_view text) {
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

std::string drawNode(std::size_t state, const GraphNode& node) {
  std::string label = std::to_string(state);
  if (!node.output.empty()) label += "\n" + node.output;
  std::string style = node.expanded ? "" : ", style=dashed";
  if (node.outcome) {
    label += fmt::format("\n{}", outcomeName(*node.outcome));
    style =
        node.outcome == OutcomeKind::Finished ? ", peripheries=2" : ", peripheries=2, color=red";
  }
  return fmt::format("  {} [label={}, tooltip={}{}];\n", state, dotString(label),
                     dotString(node.configuration), style);
}

}  // namespace

std::vector<GraphNode> describeGraph(Exploration& exploration) {
  const Model& model = exploration.model();
  const CellLayout& layout = model.layout();
  const StateGraph& graph = exploration.graph();
  const OutcomeJudge judge(layout, model.definition().engine());
  HostedMachine hosted(model);
  std::vector<GraphNode> nodes(exploration.store().size());
  for (StateId state = 0; state < nodes.size(); ++state) {
    GraphNode& node = nodes[state];
    const Row row = exploration.load({state});
    loadRow(hosted.machine, row);
    const Owned term = configurationTerm(layout, hosted.machine.slots(),
                                         {.live = false, .input = hosted.host->input()});
    node.configuration = printBrief(model.definition(), term, kLongestTooltip);
    if (!capturedText(layout, row, Stream::Output).empty()) {
      node.output =
          printBrief(model.definition(), row[*layout.streamSlot(Stream::Output)], kLongestLabel);
    }
    node.expanded = graph.knows(state);
    if (!node.expanded) continue;
    std::set<StateId> targets;
    for (const Transition& transition : graph.transitions(state)) targets.insert(transition.target);
    node.successors.assign(targets.begin(), targets.end());
    if (targets.empty()) node.outcome = judge.judge(hosted.machine).kind;
  }
  return nodes;
}

std::string drawGraph(Exploration& exploration) {
  const std::vector<GraphNode> nodes = describeGraph(exploration);
  std::string text = "digraph states {\n  node [shape=box, style=rounded];\n";
  for (std::size_t state = 0; state < nodes.size(); ++state) {
    text += drawNode(state, nodes[state]);
    for (const auto target : nodes[state].successors)
      text += fmt::format("  {} -> {};\n", state, target);
  }
  return text + "}\n";
}

}  // namespace kiln::explorer
