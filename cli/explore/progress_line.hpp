#pragma once

#include <chrono>

#include "explorer/search/options.hpp"

namespace kiln::cli {

/// A line on standard error that is written over as a search goes on, if that is a terminal.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// Cheap enough to call for every state.
  void update(explorer::Progress progress);
  void clear();

 private:
  bool onTerminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point lastTime_;
  std::uint64_t lastStates_ = 0;
};

}  // namespace kiln::cli
