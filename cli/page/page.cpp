#include "cli/page/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/report/console.hpp"
#include "cli/report/json.hpp"

namespace kiln {
std::span<const EmbeddedFile> pageAssets();
}  // namespace kiln

namespace kiln::cli {
namespace {

std::string_view asset(std::string_view name) {
  return std::ranges::find(pageAssets(), name, &EmbeddedFile::path)->text;
}

template <typename Number>
std::string numbers(const std::vector<Number>& values) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const Number value : values) items.push_back(std::to_string(value));
  return jsonArray(items);
}

/// In JSON a `<` can only be within a string. With none, no text can close its script element.
std::string withoutMarkup(std::string_view json) {
  std::string safe;
  for (const char letter : json) {
    if (letter == '<') {
      safe += "\\u003c";
    } else {
      safe += letter;
    }
  }
  return safe;
}

}  // namespace

void Page::addRun(const PageRun& run) {
  std::vector<std::string> events;
  for (const PageEvent& event : run.events) {
    events.push_back(fmt::format("[{},{},{}]", event.step, event.thread, jsonString(event.text)));
  }
  runs_.push_back(fmt::format(
      R"({{"title":{},"ending":{},"steps":{},"loop":{},"events":{},"states":{},"frames":{}}})",
      jsonString(run.title), jsonString(run.ending), run.steps,
      run.loop ? std::to_string(*run.loop) : "null", jsonArray(events), numbers(run.states),
      recorder_.takeFrames()));
}

void Page::setGraph(const std::vector<explorer::GraphNode>& nodes) {
  for (const explorer::GraphNode& node : nodes) {
    nodes_.push_back(fmt::format(
        R"({{"kind":{},"output":{},"text":{},"next":{}}})",
        jsonString(std::string(node.outcome ? outcomeName(*node.outcome) : "")),
        jsonString(node.output), jsonString(node.configuration), numbers(node.successors)));
  }
}

void Page::write(const std::string& path, const std::string& title,
                 const std::string& summary) const {
  const std::string data = fmt::format(
      R"({{"version":1,"title":{},"summary":{},{},"runs":{},"graph":{}}})", jsonString(title),
      jsonString(summary), recorder_.tables(), jsonArray(runs_), jsonArray(nodes_));
  writeFile(path, fmt::format("{}<style>\n{}</style>\n"
                              "<script id=\"data\" type=\"application/json\">{}</script>\n"
                              "<script>\n{}{}{}</script>\n",
                              asset("page.html"), asset("page.css"), withoutMarkup(data),
                              asset("run.js"), asset("views.js"), asset("page.js")));
}

}  // namespace kiln::cli
