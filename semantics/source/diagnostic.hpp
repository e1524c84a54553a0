// Messages in the manner of Rust's compiler: the place, the marked source line, the likely repair.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "semantics/source/sources.hpp"

namespace kiln {

enum class Severity : std::uint8_t { Error, Warning };

/// A further line of explanation, with its own source line if it has a span.
struct Note {
  std::string message;
  Span span;
};

struct Diagnostic {
  Span span;
  std::string message;
  std::string help;  ///< The likely repair.
  std::vector<Note> notes;
  Severity severity = Severity::Error;
};

/// Several lines, the first `path:line:column: error: message`, the last ended by a newline.
std::string render(const Sources& sources, const Diagnostic& diagnostic);

/// A fault in a definition or a program. `what()` is all its diagnostics, rendered.
class SourceError : public std::runtime_error {
 public:
  SourceError(const Sources& sources, std::vector<Diagnostic> diagnostics);

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

[[noreturn]] void fail(const Sources& sources, Span span, std::string message,
                       std::string help = {});

/// "did you mean `x`?" for the candidate that `word` most likely misspells, or nothing.
std::string suggest(std::string_view word, const std::vector<std::string_view>& candidates);

}  // namespace kiln
