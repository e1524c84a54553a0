#pragma once

#include <string_view>
#include <vector>

#include "rewriter/term/errors.hpp"

namespace kiln {

/// A routine has no value for its operands. It knows its hook but not the symbol that was called,
/// which the machine supplies as it turns this into an `EvaluationError`.
class UndefinedRoutine : public EvaluationError {
 public:
  UndefinedRoutine(const std::string& reason, std::string_view hookName,
                   std::initializer_list<Term> operands)
      : EvaluationError(reason), hook(hookName), arguments(operands.begin(), operands.end()) {}

  std::string_view hook;
  std::vector<Owned> arguments;
};

}  // namespace kiln
