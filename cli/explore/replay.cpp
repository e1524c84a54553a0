#include "cli/explore/replay.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "cli/explore/documents.hpp"
#include "cli/explore/outside.hpp"
#include "cli/page/recorder.hpp"
#include "cli/process/files.hpp"
#include "explorer/trace/player.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln::cli {
namespace {

void writeCaptured(const CellLayout& layout, const Machine& machine, Host& host) {
  for (const Stream stream : {Stream::Output, Stream::Error}) {
    const std::optional<SlotId> slot = layout.streamSlot(stream);
    if (!slot || !isBlob(machine.slot(*slot))) continue;
    host.write(stream == Stream::Output ? STDOUT_FILENO : STDERR_FILENO,
               blobBytes(machine.slot(*slot)));
  }
  host.flush();
}

bool hasFailed(const CellLayout& layout, const Machine& machine) {
  return layout.exitSlot() && !machine.slot(*layout.exitSlot()).is(Term::small(0));
}

}  // namespace

HostOptions capturingHost(const Definition& definition, const ProgramFlags& program) {
  const bool reads = program.path != "-" && mayReadInput(definition);
  return {.live = false, .input = reads ? readStandardInput() : ""};
}

std::string fingerprint(const Machine& start, const Host& host) {
  const std::string input = host.options().input.value_or("");
  std::uint64_t hash = hashBytes(input.data(), input.size());
  hash = mixBits(hash + start.engine().system().steps.size());
  hash = mixBits(hash + start.engine().system().equations.size());
  for (const Term value : start.slots()) hash = mixBits(hash + hashOf(value));
  return fmt::format("{:016x}", hash);
}

void playSchedule(const explorer::Schedule& schedule, const CellLayout& layout, Machine& machine,
                  std::uint64_t stepLimit, std::uint64_t& steps, Recorder* recorder) {
  explorer::Player player(layout, machine);
  for (const auto* moves : {&schedule.prefix, &schedule.cycle}) {
    for (const explorer::Move& move : *moves) {
      for (std::uint64_t taken = 0; taken < move.steps && steps < stepLimit; ++taken, ++steps) {
        RuleId rule = 0;
        player.step(move, [&](RuleId next) { rule = next; });
        if (recorder != nullptr) recorder->noteStep(machine, move.thread, rule);
      }
    }
  }
}

explorer::Schedule readSchedule(const std::string& path, const std::string& expected) {
  const std::optional<std::string> text = readFile(path);
  if (!text) throw UsageError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  const SavedSchedule saved = readScheduleDocument(path, *text);
  if (saved.fingerprint != expected) {
    throw UsageError(path + " was saved for another definition, program or input");
  }
  return saved.schedule;
}

bool replayFile(const std::string& path, const CellLayout& layout, Machine& machine, Host& host,
                std::uint64_t stepLimit, std::uint64_t& steps, Recorder* recorder) {
  const explorer::Schedule schedule = readSchedule(path, fingerprint(machine, host));
  const bool startsFailed = hasFailed(layout, machine);
  try {
    playSchedule(schedule, layout, machine, stepLimit, steps, recorder);
  } catch (const explorer::ReplayError& error) {
    throw UsageError(fmt::format("{} does not fit: after {} steps, {}", path, steps, error.what()));
  }
  writeCaptured(layout, machine, host);
  return explorer::Player(layout, machine).isOver() ||
         (hasFailed(layout, machine) && !startsFailed);
}

}  // namespace kiln::cli
