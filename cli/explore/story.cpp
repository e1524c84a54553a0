#include "cli/explore/story.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/report/endings.hpp"
#include "configurations/cell_terms.hpp"
#include "rewriter/term/blob.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

constexpr std::size_t kLongestSource = 44;

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }

std::string_view lineAround(std::string_view text, std::size_t offset) {
  const std::size_t lineBegin = offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
  const std::size_t end = std::min(text.find_first_of("\r\n", offset), text.size());
  const std::size_t begin = std::min(text.find_first_not_of(" \t", lineBegin), offset);
  // On a long line, the place itself might not be shown.
  const std::size_t from =
      end - begin > kLongestSource && offset - begin > kLongestSource / 2 ? offset : begin;
  return text.substr(from, end - from);
}

std::string shortened(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' '; }, ' ');
  if (text.size() <= kLongestSource) return text;
  std::size_t size = kLongestSource - 3;
  while (size > 0 && continuesCharacter(text[size])) --size;
  return text.substr(0, size) + "...";
}

Scene sceneOf(const Definition& definition, const explorer::Event& event) {
  const Sources& sources = definition.sources();
  const RuleInfo& rule = definition.stepInfo(event.rule);
  Scene scene{.thread = event.thread,
              .step = event.step,
              .rule = rule.label.empty() ? sources.describe(rule.span) : rule.label,
              .effects = event.effects};
  const Span place = event.place.file != kNoFile ? event.place : rule.span;
  if (place.file == kNoFile) return scene;
  scene.file = sources.files[place.file].path;
  scene.position = sources.position(place.file, place.begin);
  scene.source = lineAround(sources.files[place.file].text, place.begin);
  return scene;
}

using Line = std::array<std::string, 4>;

Line lineOf(const Scene& scene) {
  std::string effects;
  for (const std::string& effect : scene.effects) effects += (effects.empty() ? "" : "; ") + effect;
  const std::string file = scene.file.substr(scene.file.rfind('/') + 1);
  return {scene.thread == explorer::kNoThread ? "" : fmt::format("thread {}", scene.thread),
          file.empty() ? "" : fmt::format("{}:{}", file, scene.position.line),
          shortened(scene.source), effects};
}

}  // namespace

std::vector<Scene> scenesOf(const Definition& definition, std::span<const explorer::Event> events) {
  std::vector<Scene> scenes;
  for (const explorer::Event& event : events) scenes.push_back(sceneOf(definition, event));
  return scenes;
}

std::string tell(const Definition& definition, const explorer::Witness& witness,
                 std::string_view indent) {
  std::vector<Line> lines;
  for (const auto* events : {&witness.prefix, &witness.cycle, &witness.race}) {
    for (const Scene& scene : scenesOf(definition, *events)) lines.push_back(lineOf(scene));
  }
  std::array<std::size_t, 3> widths{};
  for (const Line& line : lines) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      widths[column] = std::max(widths[column], line[column].size());
    }
  }
  std::string text;
  auto next = lines.begin();
  const auto addLines = [&](std::size_t count) {
    for (; count != 0; --count, ++next) {
      text += indent;
      for (std::size_t column = 0; column < widths.size(); ++column) {
        if (widths[column] != 0) text += fmt::format("{:{}}  ", (*next)[column], widths[column]);
      }
      text += next->back() + "\n";
    }
  };
  addLines(witness.prefix.size());
  if (!witness.schedule.cycle.empty()) text += fmt::format("{}then, for ever:\n", indent);
  addLines(witness.cycle.size());
  addLines(witness.race.size());
  return text;
}

std::string explainEnd(const Definition& definition, const explorer::Witness& witness) {
  if (witness.error) return explainFailedCall(&definition, *witness.error);
  if (!witness.outcome) return "";
  const std::vector<Term> slots(witness.slots.begin(), witness.slots.end());
  return explainOutcome(definition, *witness.outcome, slots);
}

std::string showConfiguration(const Definition& definition, const Host& host, const Row& slots) {
  const std::vector<Term> terms(slots.begin(), slots.end());
  const StreamView streams{.live = false, .input = host.input()};
  return printTerm(definition, configurationTerm(definition.layout(), terms, streams));
}

std::string showText(const Definition& definition, std::string_view text) {
  return printTerm(definition, makeString(text), PrintStyle::Line);
}

std::string indented(std::string_view text, std::string_view indent) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    result += fmt::format("{}{}\n", end == 0 ? "" : indent, text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return result;
}

}  // namespace kiln::cli
