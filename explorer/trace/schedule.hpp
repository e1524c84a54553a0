// A run of the unreduced machine, in few words.
#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "configurations/threads.hpp"

namespace kiln::explorer {

/// Steps in a row by one thread, under the number that the machine gives it; -1 for no thread.
struct Move {
  ThreadId thread = -1;
  std::uint64_t steps = 1;
  /// For a single step: which of the thread's matches it is. Otherwise each step is the only one.
  std::optional<std::uint32_t> choice;
};

struct Schedule {
  std::vector<Move> prefix;
  /// It leads back to the configuration after the prefix, but for names and thread numbers.
  std::vector<Move> cycle;
};

/// The schedule asks for a step that the configuration does not allow.
class ReplayError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace kiln::explorer
