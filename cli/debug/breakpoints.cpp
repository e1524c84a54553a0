#include "cli/debug/breakpoints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "cli/report/endings.hpp"
#include "cli/status.hpp"

namespace kiln::cli {
namespace {

using Moment = explorer::Timeline::Moment;

struct Place {
  std::string file;  ///< The end of a path; empty for any.
  std::uint64_t line = 0;
};

bool isPlace(std::string_view text) {
  const std::string_view line = text.substr(text.rfind(':') + 1);
  return !line.empty() && line.find_first_not_of("0123456789") == line.npos;
}

Place placeIn(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  return {std::string(colon == text.npos ? "" : text.substr(0, colon)),
          numberIn(text.substr(colon + 1))};
}

bool isInFile(const Sources& sources, Span span, std::string_view file) {
  if (span.file == kNoFile) return false;
  const std::string& path = sources.files[span.file].path;
  return file.empty() || path == file || path.ends_with("/" + std::string(file));
}

}  // namespace

std::uint64_t numberIn(std::string_view text) {
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end)
    throw UsageError(fmt::format("expected a number, not `{}`", text));
  return number;
}

std::vector<RuleId> findSteps(const Definition& definition, std::string_view name) {
  const Sources& sources = definition.sources();
  const std::optional<Place> place = isPlace(name) ? std::optional(placeIn(name)) : std::nullopt;
  std::vector<RuleId> steps;
  std::vector<std::string_view> labels;
  for (RuleId step = 0; step < definition.engine().system().steps.size(); ++step) {
    const RuleInfo& rule = definition.stepInfo(step);
    if (!rule.label.empty()) labels.push_back(rule.label);
    const bool found =
        place ? isInFile(sources, rule.span, place->file) &&
                    sources.position(rule.span.file, rule.span.begin).line <= place->line &&
                    place->line <= sources.position(rule.span.file, rule.span.end).line
              : !name.empty() && rule.label == name;
    if (found) steps.push_back(step);
  }
  if (!steps.empty()) return steps;
  if (place) throw UsageError(fmt::format("no rule that makes a step is at `{}`", name));
  const std::string hint = suggest(name, labels);
  throw UsageError(fmt::format("no rule that makes a step has the label `{}`; {}", name,
                               hint.empty() ? "give a label or FILE:LINE" : hint));
}

std::uint64_t Breakpoints::add(std::string_view kind, std::string_view argument,
                               const std::string& programPath) {
  Breakpoint breakpoint{fmt::format("{} {}", kind, argument)};
  if (kind == "rule") {
    breakpoint.isMet = [this, steps = findSteps(definition_, argument)](const Moment&) {
      return std::ranges::count(steps, timeline_.present().step.rule) != 0;
    };
  } else if (kind == "line") {
    Place place = placeIn(argument);
    if (place.file.empty()) place.file = programPath;
    breakpoint.isMet = [this, place](const Moment& before) {
      return isAtLine(timeline_.present().state, place.file, place.line) &&
             !isAtLine(before.state, place.file, place.line);
    };
  } else if (kind == "pattern") {
    Sources& sources = definition_.sources();
    const Span text = sources.whole(sources.add("pattern", std::string(argument)));
    breakpoint.isMet = [this,
                        query = definition_.compilePattern(text).query](const Moment& before) {
      return matches(timeline_.present().state, query) && !matches(before.state, query);
    };
  } else {
    throw UsageError("expected `break rule RULE`, `break line N` or `break pattern PATTERN`");
  }
  all_.emplace(++lastNumber_, std::move(breakpoint));
  return lastNumber_;
}

void Breakpoints::remove(std::uint64_t number) {
  if (all_.erase(number) == 0) throw UsageError(fmt::format("there is no breakpoint {}", number));
}

std::string Breakpoints::list() const {
  std::string text;
  for (const auto& [number, breakpoint] : all_)
    text += fmt::format("breakpoint {}: {}\n", number, breakpoint.text);
  return text.empty() ? "no breakpoints\n" : text;
}

std::optional<std::uint64_t> Breakpoints::met() {
  const Moment* before = timeline_.previous();
  for (const auto& [number, breakpoint] : all_) {
    if (before != nullptr && breakpoint.isMet(*before)) return number;
  }
  return std::nullopt;
}

/// Whether the thread of the present step is at the line in this state.
bool Breakpoints::isAtLine(const explorer::Snapshot& state, std::string_view file,
                           std::uint64_t line) const {
  const Span span = placeOf(
      definition_, state.computation(definition_.layout(), timeline_.present().step.thread));
  const Sources& sources = definition_.sources();
  return isInFile(sources, span, file) && sources.position(span.file, span.begin).line == line;
}

bool Breakpoints::matches(const explorer::Snapshot& state, const Query& query) {
  Machine& machine = timeline_.view();
  state.restore(machine);
  unfocus(definition_.layout(), machine);
  bool found = false;
  machine.forEachMatch(query, [&](const Match&) {
    found = true;
    return false;
  });
  return found;
}

}  // namespace kiln::cli
