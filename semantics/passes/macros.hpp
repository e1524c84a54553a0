#pragma once

#include <map>

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// Whether these are the attributes of a macro or an alias, on a production or a rule.
bool declaresMacro(const Attributes& attributes);

/// Moves the rules of macros and aliases to the tables.
void collectMacros(DefinitionTables& tables, const Signature& signature,
                   std::vector<SourceRule>& rules);

/// Expands macros from the leaves up. An expansion takes the place in the text of what it replaces.
class MacroExpander {
 public:
  MacroExpander(const DefinitionTables& tables, const Signature& signature);

  void expand(Ast& tree);
  void expand(Sentence& sentence);

 private:
  struct Argument {
    Ast* tree = nullptr;
    std::size_t usesLeft = 0;
  };
  using Arguments = std::map<std::string, Argument, std::less<>>;

  void expandTop(Ast& tree);
  bool match(const Ast& pattern, Ast& tree, Arguments& arguments) const;
  bool sameHead(const Ast& first, const Ast& second) const;
  bool sameTree(const Ast& first, const Ast& second) const;
  bool hasSort(const Ast& tree, SortId sort) const;
  Ast instantiate(const Ast& body, Arguments& arguments, Span span);

  const DefinitionTables& tables_;
  const Signature& signature_;
  std::vector<bool> expanding_;  ///< For each macro, whether the work is within its expansion.
  std::size_t depth_ = 0;
  std::size_t nodesGiven_ = 0;
  std::size_t nodesMade_ = 0;
};

}  // namespace kiln
