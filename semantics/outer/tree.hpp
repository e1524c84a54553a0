// A K file as written: names are unresolved, and each rule is still a span of text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "semantics/grammar/parsers.hpp"

namespace kiln::outer {

struct Name {
  std::string text;
  Span span;
};

struct Item {
  ItemKind kind = ItemKind::Terminal;
  std::string text;  ///< As in `ProductionItem`.
  Name sort;
};

enum class ListKind : std::uint8_t { None, MayBeEmpty, NonEmpty };
enum class Associativity : std::uint8_t { None, Left, Right, NonAssociative };

struct Production {
  std::vector<Item> items;  ///< Of a list: its element and its separator.
  ListKind list = ListKind::None;
  Attributes attributes;
  Span span;
};

/// The productions between one `>` and the next.
struct PriorityBlock {
  Associativity associativity = Associativity::None;
  std::vector<Production> productions;
};

/// `syntax Sort [...]`, `syntax Sort ::= ...` or `syntax Sort = Other`.
struct SortSentence {
  std::vector<std::string> parameters;
  Name sort;
  Attributes attributes;
  std::vector<PriorityBlock> blocks;
  std::optional<Name> synonymOf;
};

/// `syntax priority a b > c`, or with an associativity and one level, `syntax left a b`.
struct PrioritySentence {
  Associativity associativity = Associativity::None;
  std::vector<std::vector<Name>> levels;
};

/// A rule, context or configuration, which only its module's grammar can parse.
struct Bubble {
  SentenceKind kind = SentenceKind::Rule;
  Span whole;  ///< From its keyword to the end of its attributes.
  Span body;
  std::optional<Attribute> label;
  /// What looks like attributes at the end, after `body`. It may yet be a part of the body.
  Attributes attributes;
};

struct Import {
  Name module;
  std::optional<bool> isPublic;
};

struct Module {
  Name name;
  Attributes attributes;
  std::vector<Import> imports;
  std::vector<SortSentence> sorts;
  std::vector<PrioritySentence> priorities;
  std::vector<LexicalName> lexicalNames;
  std::vector<Bubble> bubbles;
};

struct File {
  std::vector<Name> required;
  std::vector<Module> modules;
};

}  // namespace kiln::outer
