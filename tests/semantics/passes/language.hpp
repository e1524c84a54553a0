// Compiles a small definition and runs programs on it.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace kiln::testing {

/// What a run left, with every term on one line and without blanks.
struct Final {
  std::map<std::string, std::string>
      cells;  ///< Leaves; those of one name sorted and joined by `|`.
  std::string output;
  std::string errors;
  std::vector<std::string> solutions;  ///< Of the pattern: its variables' values, sorted.

  std::string operator[](const std::string& cell) const {
    return cells.contains(cell) ? cells.at(cell) : "absent";
  }
};

struct Trial {
  std::string program;
  std::string input;
  std::string pattern;
  std::map<std::string, std::string> variables;
};

/// `module` is the inside of a module that imports DOMAINS; or, if it ends with `endmodule`, a
/// whole file whose main module is TEST.
Final run(std::string_view module, const Trial& trial);
inline Final run(std::string_view module, std::string program) {
  return run(module, Trial{std::move(program)});
}

/// The final <k>.
inline std::string result(std::string_view module, std::string program) {
  return run(module, std::move(program))["k"];
}

/// Whether compiling fails with this message, at a place where the text starts with `at`.
::testing::AssertionResult rejects(std::string_view module, std::string_view message,
                                   std::string_view at);

}  // namespace kiln::testing
