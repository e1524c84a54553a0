#include "cli/explore/checkpoints.hpp"

#include <fmt/core.h>

#include "cli/report/console.hpp"
#include "cli/status.hpp"
#include "explorer/checkpoint/block_file.hpp"
#include "explorer/search/exploration.hpp"

namespace kiln::cli {
namespace {

using explorer::CheckpointError;

constexpr double kSecondsBetweenSaves = 600;

std::string cannotWrite(const std::string& path, std::string_view reason) {
  return fmt::format("cannot write the checkpoint {}: {}", path, reason);
}

}  // namespace

void CheckpointFlags::declare(Flags& flags) {
  flags.group("Checkpoints");
  flags.text("--checkpoint", "FILE", path, "Save the work here now and then, and if it ends early");
  flags.seconds("--checkpoint-every", seconds, "How long to work between saves (default: 600)");
  flags.text("--resume", "FILE", resumePath, "Go on from a checkpoint");
}

Checkpoints::Checkpoints(const CheckpointFlags& flags, explorer::Exploration& exploration,
                         explorer::Facts facts)
    : flags_(flags), exploration_(exploration), facts_(std::move(facts)) {
  try {
    if (!flags.path.empty()) const explorer::BlockWriter trial(flags.path);
  } catch (const CheckpointError& error) {
    throw UsageError(cannotWrite(flags.path, error.what()));
  }
  try {
    if (!flags.resumePath.empty()) exploration.restore(flags.resumePath, facts_);
  } catch (const CheckpointError& error) {
    throw UsageError(fmt::format("cannot resume from {}: {}", flags.resumePath, error.what()));
  }
  lastTime_ = std::chrono::steady_clock::now();
}

void Checkpoints::saveIfDue() {
  const std::chrono::duration<double> worked = std::chrono::steady_clock::now() - lastTime_;
  if (flags_.path.empty() || worked.count() < flags_.seconds.value_or(kSecondsBetweenSaves)) return;
  if (const auto failure = save()) printDiagnostic(fmt::format("kiln: warning: {}\n", *failure));
  lastTime_ = std::chrono::steady_clock::now();
}

std::optional<std::string> Checkpoints::saveAtEnd() {
  if (flags_.path.empty()) return std::nullopt;
  std::optional<std::string> failure = save();
  if (!failure)
    printDiagnostic(fmt::format("kiln: note: saved; go on with --resume {}\n", flags_.path));
  return failure;
}

std::optional<std::string> Checkpoints::save() {
  try {
    exploration_.save(flags_.path, facts_);
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    return cannotWrite(flags_.path, "out of memory");
  } catch (const std::runtime_error& error) {
    return cannotWrite(flags_.path, error.what());
  }
}

}  // namespace kiln::cli
