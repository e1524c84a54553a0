#pragma once

#include <gmp.h>

#include <functional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "rewriter/term/term.hpp"

namespace kiln {

/// What a program acquires as it runs, given back when its host ends.
struct HostResources {
  HostResources();
  HostResources(const HostResources&) = delete;
  HostResources& operator=(const HostResources&) = delete;
  ~HostResources();

  /// The descriptors that the program opened. It may use no other but 0, 1 and 2.
  std::set<int> descriptors;
  std::vector<std::string> temporaryFiles;
  /// How far `#read` and `#getc` have come in the host's input.
  std::size_t inputPosition = 0;
  /// The counter of fresh values, while functions draw from it within a step.
  std::int64_t counter = 0;
  /// Hears the `PROBE.` hooks, which only an instrumented system calls.
  std::function<void(std::span<const Term>)> probe;
  /// Seeded alike in every run, until `srandInt`.
  __gmp_randstate_struct random{};
};

}  // namespace kiln
