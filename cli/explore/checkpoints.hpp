#pragma once

#include <chrono>
#include <optional>

#include "cli/options/flags.hpp"
#include "explorer/checkpoint/facts.hpp"

namespace kiln::explorer {
class Exploration;
}  // namespace kiln::explorer

namespace kiln::cli {

struct CheckpointFlags {
  std::string path;
  std::string resumePath;
  std::optional<double> seconds;

  void declare(Flags& flags);
};

/// Does for one exploration what the flags ask.
class Checkpoints {
 public:
  /// Resumes. Throws `UsageError` if it cannot, or if it sees that it could not save.
  Checkpoints(const CheckpointFlags& flags, explorer::Exploration& exploration,
              explorer::Facts facts);

  /// A failure is only a warning: the states are still in memory, and the next try may succeed.
  void saveIfDue();
  /// Says that it has saved, or returns why it could not.
  std::optional<std::string> saveAtEnd();

 private:
  std::optional<std::string> save();

  const CheckpointFlags& flags_;
  explorer::Exploration& exploration_;
  explorer::Facts facts_;
  std::chrono::steady_clock::time_point lastTime_;
};

}  // namespace kiln::cli
