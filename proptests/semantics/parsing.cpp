// The parser, with its cached predictions and its lookahead, against listing every derivation; and
// the lazy automaton against the standard library's regular expressions.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <regex>

#include "proptests/rewriter/choices.hpp"
#include "semantics/grammar/dfa.hpp"
#include "tests/semantics/front_end.hpp"

namespace kiln::proptests {
namespace {

/// Capitals are sorts and small letters terminals. Only `E` can be empty.
struct RandomProduction {
  char sort = 'A';
  std::string items;
  int level = 0;  ///< Of priority, with 1 the tightest and 0 for none.
  std::string associativity;
};

struct RandomGrammar {
  std::vector<RandomProduction> productions = {{'E', ""}, {'E', "c"}, {'C', "c"}};
  bool hasSubsorts = oneIn(2);  ///< C below B below A.

  RandomGrammar() {
    for (int count = between(2, 7); count > 0; --count) {
      RandomProduction production{pick(std::string("AABC"))};
      for (int length = between(1, 4); length > 0; --length)
        production.items += pick(std::string("aAAbBcCE"));
      if (mayDeriveItself(production)) production.items += 'a';
      production.level = below(4);
      production.associativity = pick(std::vector<std::string>{"", "left", "right", "non-assoc"});
      productions.push_back(production);
    }
  }

  static bool mayDeriveItself(const RandomProduction& production) {
    std::string solid = production.items;
    std::erase(solid, 'E');
    return solid.empty() || (solid.size() == 1 && solid[0] <= production.sort);
  }

  bool fits(char sort, char place) const {
    return sort == place || (hasSubsorts && sort != 'E' && sort > place);
  }

  bool forbids(std::size_t parent, std::size_t index, std::size_t child) const {
    const RandomProduction& outer = productions[parent];
    const bool first = index == 0;
    const bool last = index + 1 == outer.items.size();
    if ((first || last) && outer.level > 0 && productions[child].level > outer.level) return true;
    if (parent != child || outer.associativity.empty()) return false;
    return (first && outer.associativity != "left") || (last && outer.associativity != "right");
  }

  std::string text() const {
    std::string result = "module G\nsyntax A\nsyntax B\n";
    if (hasSubsorts) result += "syntax A ::= B\nsyntax B ::= C\n";
    for (std::size_t id = 0; id < productions.size(); ++id) {
      const auto& [sort, items, level, associativity] = productions[id];
      result += std::string("syntax ") + sort + " ::=" + (items.empty() ? " \"\"" : "");
      for (const char item : items)
        result += item < 'a' ? std::string{' ', item} : std::string{' ', '"', item, '"'};
      result += " [symbol(p" + std::to_string(id) + "), group(g" + std::to_string(level) + ")" +
                (associativity.empty() ? "" : ", " + associativity) + "]\n";
    }
    return result +
           "syntax Z ::= \"x\" [group(g1)] | \"y\" [group(g2)] | \"z\" [group(g3)]\n"
           "syntax priority g1 > g2 > g3\nendmodule\n";
  }

  /// Text that is likely to be of the sort.
  std::string sample(char place, int depth) const {
    if (place >= 'a') return {place};
    std::vector<RandomProduction> options;
    std::ranges::copy_if(productions, std::back_inserter(options),
                         [&](const RandomProduction& p) { return fits(p.sort, place); });
    if (options.empty() || depth == 0) return "c";
    std::string result;
    for (const char item : pick(options).items) result += sample(item, depth - 1);
    return result;
  }
};

using Trees = std::vector<std::string>;

/// Up to two derivations, which is enough to tell none from one from many.
class NaiveParser {
 public:
  explicit NaiveParser(const RandomGrammar& grammar) : grammar_(grammar) {}

  Trees ofSort(char sort, const std::string& text, std::size_t parent = 0, std::size_t index = 1) {
    Trees all;
    for (std::size_t id = 0; id < grammar_.productions.size(); ++id) {
      if (!grammar_.fits(grammar_.productions[id].sort, sort) ||
          grammar_.forbids(parent, index, id))
        continue;
      for (const std::string& rest : ofItems(id, 0, text))
        all.push_back("(p" + std::to_string(id) + rest + ")");
    }
    return all;
  }

 private:
  Trees ofItems(std::size_t id, std::size_t index, const std::string& text) {
    const std::string& items = grammar_.productions[id].items;
    if (index == items.size()) return Trees(text.empty());
    if (items[index] >= 'a')
      return text.starts_with(items[index]) ? ofItems(id, index + 1, text.substr(1)) : Trees();
    const std::tuple key = {id, index, text};
    if (known_.contains(key)) return known_[key];
    Trees all;
    for (std::size_t length = items[index] != 'E'; length <= text.size() && all.size() < 2;
         ++length) {
      for (const std::string& rest : ofItems(id, index + 1, text.substr(length))) {
        for (const std::string& first : ofSort(items[index], text.substr(0, length), id, index))
          all.push_back(first + rest);
      }
    }
    all.resize(std::min<std::size_t>(all.size(), 2));
    return known_[key] = all;
  }

  const RandomGrammar& grammar_;
  std::map<std::tuple<std::size_t, std::size_t, std::string>, Trees> known_;
};

std::string labels(const Syntax& syntax, const Ast& tree) {
  std::string text = "(" + syntax.productions[tree.production].label;
  for (const Ast& child : tree.children) text += labels(syntax, child);
  return text + ")";
}

TEST(Parser, FindsExactlyTheDerivations) {
  forAll(
      [] {
        const RandomGrammar grammar;
        const std::string definition = grammar.text();
        note(definition);
        tests::FrontEnd front(tests::Files{{"g.k", definition}});
        require(front.error.empty(), front.error);
        NaiveParser naive(grammar);
        for (int i = 0; i < 20; ++i) {
          const std::string text = grammar.sample('A', between(1, 4)).substr(0, 10);
          const Trees trees = naive.ofSort('A', text);
          const std::string found = tests::FrontEnd::attempt(
              [&] { return labels(front.definition.syntax, front.parse(text, "A")); });
          const std::string expected = trees.empty()       ? "syntax error: expected"
                                       : trees.size() == 1 ? trees[0]
                                                           : "is ambiguous";
          const bool refused = trees.empty() && found.find("unexpected") != std::string::npos;
          require(refused || found.find(expected) != std::string::npos,
                  text + ": " + found + " is not " + expected);
        }
      },
      3);
}

std::string randomRegex(int depth) {
  const auto part = [&] { return randomRegex(depth - 1); };
  switch (depth == 0 ? 0 : below(4)) {
    case 0:
      return pick(std::vector<std::string>{"a", "b", "[ab]", "[^a]", ".", "a(?!b)", "c(?=[ab])"});
    case 1:
      return part() + part();
    case 2:
      return "(" + part() + "|" + part() + ")";
    default:
      return "(" + part() + ")" +
             pick(std::vector<std::string>{"*", "+", "?", "{2}", "{1,2}", "{2,}"});
  }
}

TEST(Lexer, MatchesAsTheStandardLibraryDoes) {
  forAll(
      [] {
        const std::string regex = randomRegex(3);
        Nfa nfa;
        nfa.addRegex(regex, {}, 1);
        Dfa dfa(nfa);
        for (int i = 0; i < 5; ++i) {
          std::string text;
          for (int length = between(1, 5); length > 0; --length) text += pick(std::string("abc"));
          std::vector<Dfa::Match> matches;
          dfa.match(text, 0, matches);
          for (std::size_t end = 1; end <= text.size(); ++end) {
            const std::regex padded(regex + ".{" + std::to_string(text.size() - end) + "}");
            require(std::regex_match(text, padded) ==
                        (std::ranges::count(matches, end, &Dfa::Match::end) == 1),
                    regex + " on " + text);
          }
        }
      },
      3);
}

}  // namespace
}  // namespace kiln::proptests
