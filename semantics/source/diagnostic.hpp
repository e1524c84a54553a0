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

/// A text has several readings, and nothing picks one.
class AmbiguityError : public SourceError {
 public:
  using SourceError::SourceError;
};

[[noreturn]] void fail(const Sources& sources, Span span, std::string message,
                       std::string help = {});

/// Gathers faults, so that one pass reports many.
class Diagnostics {
 public:
  explicit Diagnostics(const Sources& sources) : sources_(sources) {}

  void error(Span span, std::string message, std::string help = {}, std::vector<Note> notes = {});
  void warn(Span span, std::string message, std::string help = {});
  void add(const SourceError& error);
  /// Throws `SourceError` if there has been an error.
  void check() const;
  const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  void add(Diagnostic error);

  const Sources& sources_;
  std::vector<Diagnostic> errors_;
  std::vector<Diagnostic> warnings_;
};

/// The text in backquotes, on one line, with its middle left out if it is long.
std::string quote(std::string_view text);

/// "a, b or c".
std::string alternatives(const std::vector<std::string>& words);

/// "did you mean `x`?" for the candidate that `word` most likely misspells, or nothing.
std::string suggest(std::string_view word, const std::vector<std::string_view>& candidates);

}  // namespace kiln
