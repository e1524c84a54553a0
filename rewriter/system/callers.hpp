#pragma once

#include <functional>
#include <vector>

#include "rewriter/system/system.hpp"

namespace kiln {

/// Which functions, values and rules may come to call some chosen functions, however indirectly.
class Callers {
 public:
  Callers(const System& system, const std::function<bool(const Symbol&)>& isChosen);

  bool include(const Pattern& value) const;
  bool include(const Rule& rule) const;

 private:
  std::vector<bool> bySymbol_;
};

}  // namespace kiln
