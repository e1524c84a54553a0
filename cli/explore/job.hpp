#pragma once

#include <string>

#include "explorer/ranks/network.hpp"

namespace kiln::cli {

/// Several processes that were started with the same words. Rank 0 runs the command alone until it
/// has a search to share, so a mistake is reported once, and a definition is compiled once.
class Job {
 public:
  struct Summons {
    /// Tells apart ranks that have loaded different things.
    std::string identity;
    /// Standard input, which only rank 0 has.
    std::string input;
  };

  Job(explorer::Network& network, unsigned ranksOnMachine)
      : network_(network), ranksOnMachine_(ranksOnMachine) {}

  explorer::Network& network() const { return network_; }
  unsigned ranksOnMachine() const { return ranksOnMachine_; }
  bool leads() const { return network_.rank() == 0; }

  void summon(const Summons& summons) const;
  /// For the other ranks. False if they are dismissed instead.
  bool awaitSummons();
  const Summons& summons() const { return summons_; }

 private:
  explorer::Network& network_;
  unsigned ranksOnMachine_;
  Summons summons_;
};

}  // namespace kiln::cli
