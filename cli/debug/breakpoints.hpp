#pragma once

#include <map>
#include <string>

#include "explorer/inspect/timeline.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

/// The steps of the rule with this label, or at `FILE:LINE` or `LINE`. Throws `UsageError`.
std::vector<RuleId> findSteps(const Definition& definition, std::string_view name);
/// Throws `UsageError` unless the text is a whole number.
std::uint64_t numberIn(std::string_view text);

class Breakpoints {
 public:
  Breakpoints(Definition& definition, explorer::Timeline& timeline)
      : definition_(definition), timeline_(timeline) {}

  /// `kind` is `rule`, `line` or `pattern`. Returns the new breakpoint's number.
  std::uint64_t add(std::string_view kind, std::string_view argument,
                    const std::string& programPath);
  void remove(std::uint64_t number);
  void clear() { all_.clear(); }
  std::string list() const;

  /// The first that the step to the present meets: it applied the rule, brought its thread to the
  /// line, or made the pattern match.
  std::optional<std::uint64_t> met();

 private:
  struct Breakpoint {
    std::string text;
    std::function<bool(const explorer::Timeline::Moment& before)> isMet;
  };

  bool isAtLine(const explorer::Snapshot& state, std::string_view file, std::uint64_t line) const;
  bool matches(const explorer::Snapshot& state, const Query& query);

  Definition& definition_;
  explorer::Timeline& timeline_;
  std::map<std::uint64_t, Breakpoint> all_;
  std::uint64_t lastNumber_ = 0;
};

}  // namespace kiln::cli
