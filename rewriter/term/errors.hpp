#pragma once

#include <stdexcept>
#include <string>

#include "rewriter/term/owned.hpp"

namespace kiln {

/// The work outgrew a stated limit, or was interrupted.
class LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A function has no value for its arguments: no rule matches, or a built-in is undefined there.
class EvaluationError : public std::runtime_error {
 public:
  explicit EvaluationError(const std::string& reason, Owned failedCall = {})
      : std::runtime_error(reason), call(std::move(failedCall)) {}

  /// The function's symbol over its arguments, to print; `kAbsent` where that is not known.
  Owned call;
};

}  // namespace kiln
