// How a command ends.
#pragma once

#include <stdexcept>
#include <string>

namespace kiln::cli {

/// Plain numbers, since the value of an `exit` cell is a status too.
namespace status {
constexpr int kSuccess = 0;
constexpr int kFailure = 1;     ///< The program is at fault, or the property is refuted.
constexpr int kMisuse = 2;      ///< Wrong usage, an unreadable file, an error in the definition.
constexpr int kIncomplete = 3;  ///< A limit or an interrupt ended the work.
}  // namespace status

/// Ends the command with `kiln: error: <what>` and `status::kMisuse`.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Ends the command with `what()`, a rendered diagnostic, and `status::kFailure`.
class ProgramError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace kiln::cli
