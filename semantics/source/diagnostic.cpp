#include "semantics/source/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMaxErrors = 20;
/// How many bytes of a long line are shown on each side of the place.
constexpr std::size_t kContext = 100;

/// The text as a terminal can show it: tabs widened, other control characters blanked.
std::string printable(std::string_view text) {
  std::string shown;
  for (const char c : text) {
    const bool control = static_cast<unsigned char>(c) < ' ' || c == '\x7F';
    shown.append(c == '\t' ? 4 : 1, control ? ' ' : c);
  }
  return shown;
}

std::size_t width(std::string_view shown) {
  return shown.size() - std::ranges::count_if(shown, continuesCharacter);
}

std::size_t characterStart(std::string_view text, std::size_t at) {
  while (at > 0 && at < text.size() && continuesCharacter(text[at])) --at;
  return at;
}

std::string markedLine(const Sources& sources, Span span) {
  if (span.file == kNoFile || sources.files[span.file].text.empty()) return {};
  const std::string_view text = sources.files[span.file].text;
  const std::size_t at = span.begin;
  const std::size_t lineBegin = text.substr(0, at).rfind('\n') + 1;
  const std::size_t lineEnd = std::min(text.find('\n', at), text.size());
  const std::size_t begin = characterStart(text, at - std::min(at - lineBegin, kContext));
  const std::size_t end = characterStart(text, std::min(lineEnd, at + kContext));
  const std::size_t markEnd = std::max(at, std::min<std::size_t>(span.end, end));

  const std::string before =
      (begin > lineBegin ? "..." : "") + printable(text.substr(begin, at - begin));
  const std::string after = printable(text.substr(at, end - at)) + (end < lineEnd ? "..." : "");
  const std::size_t marks = width(printable(text.substr(at, markEnd - at)));
  const std::string number = fmt::format("{:4}", sources.position(span.file, span.begin).line);
  return fmt::format("{} | {}{}\n{} | {}{}\n", number, before, after,
                     std::string(number.size(), ' '), std::string(width(before), ' '),
                     std::string(std::max<std::size_t>(marks, 1), '^'));
}

std::string located(const Sources& sources, Span span, std::string_view kind,
                    std::string_view message) {
  const std::string place = sources.describe(span);
  return fmt::format("{}{}{}: {}\n{}", place, place.empty() ? "" : ": ", kind, message,
                     markedLine(sources, span));
}

std::string renderAll(const Sources& sources, const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + render(sources, diagnostic);
  }
  return text;
}

/// Insertions, deletions, replacements and swaps of neighbours. Case is ignored.
std::size_t editDistance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + !same(i, j)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        best = std::min(best, cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::string render(const Sources& sources, const Diagnostic& diagnostic) {
  const char* kind = diagnostic.severity == Severity::Error ? "error" : "warning";
  std::string text = located(sources, diagnostic.span, kind, diagnostic.message);
  for (const Note& note : diagnostic.notes) {
    text += note.span.file == kNoFile ? fmt::format("     = note: {}\n", note.message)
                                      : located(sources, note.span, "note", note.message);
  }
  if (!diagnostic.help.empty()) text += fmt::format("     = help: {}\n", diagnostic.help);
  return text;
}

SourceError::SourceError(const Sources& sources, std::vector<Diagnostic> diagnostics)
    : std::runtime_error(renderAll(sources, diagnostics)), diagnostics_(std::move(diagnostics)) {}

void fail(const Sources& sources, Span span, std::string message, std::string help) {
  throw SourceError(sources, {{span, std::move(message), std::move(help)}});
}

void Diagnostics::error(Span span, std::string message, std::string help, std::vector<Note> notes) {
  add(Diagnostic{span, std::move(message), std::move(help), std::move(notes)});
}

void Diagnostics::warn(Span span, std::string message, std::string help) {
  warnings_.push_back({span, std::move(message), std::move(help), {}, Severity::Warning});
}

void Diagnostics::add(const SourceError& error) {
  for (const Diagnostic& diagnostic : error.diagnostics()) add(diagnostic);
}

void Diagnostics::add(Diagnostic error) {
  const bool repeated = std::ranges::any_of(errors_, [&](const Diagnostic& earlier) {
    return earlier.span == error.span && earlier.message == error.message;
  });
  if (!repeated && errors_.size() < kMaxErrors) errors_.push_back(std::move(error));
}

void Diagnostics::check() const {
  if (!errors_.empty()) throw SourceError(sources_, errors_);
}

std::string quote(std::string_view text) {
  constexpr std::size_t kHalf = 40;
  std::string line;
  for (const char c : printable(text)) {
    if (c != ' ' || !line.ends_with(' ')) line += c;
  }
  if (line.size() > 2 * kHalf + 10) {
    const std::size_t cut = characterStart(line, kHalf);
    line.replace(cut, characterStart(line, line.size() - kHalf) - cut, " ... ");
  }
  return fmt::format("`{}`", line);
}

std::string alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == words.size() ? " or " : ", ") + words[i];
  }
  return text;
}

std::string suggest(std::string_view word, const std::vector<std::string_view>& candidates) {
  constexpr std::size_t kLongestWord = 100;
  if (word.size() > kLongestWord) return {};
  std::string_view best;
  std::size_t bestDistance = std::min<std::size_t>(word.size() / 3, 3) + 1;
  for (const std::string_view candidate : candidates) {
    if (candidate == word || candidate.size() > word.size() + bestDistance) continue;
    if (const std::size_t distance = editDistance(word, candidate); distance < bestDistance) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best.empty() ? std::string() : fmt::format("did you mean `{}`?", best);
}

}  // namespace kiln
