// The few spellings that generated programs use for each sort of token. With few names, the uses
// of a name meet its declaration.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "explorer/generate/scratch.hpp"

namespace kiln::generate {

struct TokenPool {
  /// Literals, or names that mean nothing yet. The simplest comes first.
  std::vector<std::string> plain;
  /// Those that the definition or an example mentions.
  std::vector<std::string> known;

  bool empty() const { return plain.empty() && known.empty(); }
  const std::string& simplest() const { return plain.empty() ? known.front() : plain.front(); }
  void learn(const std::string& spelling);
};

/// Whether a program can have this token.
bool spells(Scratch& scratch, const std::string& text, SortId sort);

/// The short literals and tokens in the author's rules, with each integer's neighbours.
std::set<std::pair<SortId, std::string>> literalsInRules(const Definition& definition);

/// Spellings that a program may use for the sort, found by asking the parser. If programs have no
/// such tokens, those of a built-in sort.
TokenPool findTokens(Scratch& scratch, SortId sort);

}  // namespace kiln::generate
