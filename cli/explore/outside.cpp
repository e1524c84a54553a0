#include "cli/explore/outside.hpp"

#include <algorithm>
#include <array>

#include "configurations/rule_parts.hpp"

namespace kiln::cli {
namespace {

/// Where the user's own files first call one of these hooks.
std::optional<Span> findCall(const Definition& definition,
                             std::span<const std::string_view> hooks) {
  const System& system = definition.engine().system();
  for (const auto* rules : {&system.steps, &system.equations}) {
    for (const Rule& rule : *rules) {
      const Span span = definition.tables().rules[rule.source].span;
      if (span.file == kNoFile || definition.sources().files[span.file].embedded) continue;
      bool calls = false;
      const auto look = [&](const Pattern& part) {
        calls = calls || std::ranges::count(hooks, hookOf(system.signature, part)) != 0;
      };
      forEachPattern(rule, [&](const Pattern& pattern) { forEachSubpattern(pattern, look); });
      if (calls) return span;
    }
  }
  return std::nullopt;
}

}  // namespace

bool mayReadInput(const Definition& definition) {
  constexpr std::array<std::string_view, 2> kReaders = {"IO.getc", "IO.read"};
  return definition.layout().streamSlot(Stream::Input) || findCall(definition, kReaders);
}

std::string warnOfOutsideEffects(const Definition& definition, std::string_view consequence) {
  constexpr std::array<std::string_view, 10> kEffects = {
      "IO.getc",    "IO.read",   "IO.putc",   "IO.write", "IO.open",
      "IO.mkstemp", "IO.remove", "IO.system", "IO.time",  "INT.rand"};
  const std::optional<Span> call = findCall(definition, kEffects);
  if (!call) return {};
  return render(
      definition.sources(),
      {.span = *call,
       .message = "this rule depends on or changes the world outside the configuration, so " +
                  std::string(consequence),
       .help = "cells with a `stream` attribute are part of each state",
       .severity = Severity::Warning});
}

}  // namespace kiln::cli
