#include "semantics/outer/hints.hpp"

#include <fmt/core.h>

#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

bool isLower(char c) { return c >= 'a' && c <= 'z'; }
bool isUpper(char c) { return c >= 'A' && c <= 'Z'; }

std::string_view lastWord(std::string_view text) {
  text = trim(text);
  return text.substr(text.find_last_of(" \t\n") + 1);
}

std::string inProduction(std::string_view before, std::string_view word) {
  const std::string_view previous = lastWord(before);
  const bool attached = !before.empty() && isWordCharacter(before.back());
  if (word[0] == '[') return "put all the attributes in one pair of brackets, with commas between";
  if (previous.ends_with(']') && (word[0] == '"' || isUpper(word[0])))
    return "write `|` before the next production";
  if (attached && (word[0] == '*' || word[0] == '+')) {
    return fmt::format("a repetition is a sort of its own: `syntax {0}List ::= {1}{{{0}, \"\"}}`",
                       previous, word[0] == '*' ? "List" : "NeList");
  }
  if (attached && word[0] == '?')
    return "write two productions, one with this part and one without";
  if (word == ";")
    return "nothing marks the end of a sentence; if it is a terminal, write it `\";\"`";
  if (word.size() > 2 && word[0] == '\'' && word.back() == '\'')
    return fmt::format("a terminal has double quotes: `\"{}\"`", word.substr(1, word.size() - 2));
  if (word[0] == '"' || word[0] == '|' || word[0] == '>') return {};
  return fmt::format("a terminal has double quotes: `\"{}\"`{}", word,
                     isLower(word[0]) ? "; a sort starts with a capital" : "");
}

std::string inModule(std::string_view word) {
  if (word[0] == '{') return "a module has no braces: it runs up to `endmodule`";
  if (word[0] == ',') return "write `imports` before each module";
  if (word[0] == ';') return "delete it: nothing marks the end of a sentence";
  if (word == "requires") return "move it to the top of the file, before the first module";
  if (word.starts_with("config")) return "did you mean `configuration`?";
  if (word[0] == '<') return "write `configuration` before the cells";
  return {};
}

std::string elsewhere(std::string_view before, std::string_view word) {
  const std::string_view previous = lastWord(before);
  if (previous == "imports" && word[0] == '"')
    return "`imports` names a module; `requires`, at the top of the file, names a file";
  if (previous.starts_with("List(")) return "a list has braces, as in `List{Exp, \",\"}`";
  if (previous.starts_with('[') && previous.size() > 1 && !previous.ends_with(',') &&
      isLower(word[0])) {
    return "write `,` between attributes";
  }
  if ((previous.ends_with('[') || previous.ends_with(',')) && isUpper(word[0]))
    return "an attribute starts with a small letter";
  if (previous.find("List{") != previous.npos && word[0] == '}')
    return "write `, \"\"` for a list with no separator";
  return {};
}

}  // namespace

std::string hintFor(Reading reading, std::string_view before, std::string_view word) {
  if (word.empty()) return {};
  if (word == "#" || word == "--") return "a comment starts with `//`";
  switch (reading) {
    case Reading::File:
      return word == "imports" || word == "syntax" || word == "rule"
                 ? "it belongs between `module NAME` and `endmodule`"
                 : "";
    case Reading::Module:
      return inModule(word);
    case Reading::SortSentence:
      return "write `::=` between a sort and its productions";
    case Reading::Production:
      return inProduction(before, word);
    case Reading::Other:
      break;
  }
  return elsewhere(before, word);
}

}  // namespace kiln::outer
