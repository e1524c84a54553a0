// The tools that watch rules fire run a copy of the system with calls of a hook put into it. The
// engine itself has no instrumentation, so a plain run pays nothing for them.
#pragma once

#include <functional>
#include <span>

#include "rewriter/builtins/host.hpp"
#include "rewriter/system/system.hpp"

namespace kiln::explorer {

/// A call that shows the listener a number and some values, and gives the last of them all.
Pattern probeCall(Signature& signature, std::int64_t number, std::vector<Pattern> values = {});

/// Makes the rule evaluate a probe when it has been chosen, before its right side.
void addProbe(Rule& rule, Pattern probe);

/// Hears the probes of the machines on a host, for as long as it lives.
class ProbeListener {
 public:
  using Handler = std::function<void(std::int64_t number, std::span<const Term> values)>;

  ProbeListener(Host& host, Handler handler);
  ProbeListener(const ProbeListener&) = delete;
  ProbeListener& operator=(const ProbeListener&) = delete;
  ~ProbeListener();

 private:
  Host& host_;
};

}  // namespace kiln::explorer
