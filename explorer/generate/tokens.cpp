#include "explorer/generate/tokens.hpp"

#include <rapidcheck/Random.h>

#include <algorithm>
#include <limits>

#include "configurations/rule_parts.hpp"
#include "explorer/generate/coverage.hpp"
#include "rewriter/builtins/literals.hpp"
#include "semantics/grammar/regex.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kNamesInPool = 3;
constexpr std::size_t kLongestLiteral = 40;
constexpr int kWalksPerRegex = 40;
constexpr int kLongestWalk = 200;

std::vector<std::string> literalsOf(SortId sort) {
  switch (sort) {
    case sorts::kInt:
      return {"0", "1", "2", "3", "-1", "10"};
    case sorts::kFloat:
      return {"0.0", "1.5", "2.0"};
    case sorts::kString:
      return {R"("")", R"("a")", R"("1")"};
    case sorts::kBytes:
      return {R"(b"")", R"(b"a")"};
    case sorts::kBool:
      return {"false", "true"};
    default:
      return {};
  }
}

/// A printable text that a random path through the automaton reads, or nothing.
std::string walk(const Nfa& nfa, std::uint32_t start, rc::Random& random) {
  std::string text;
  const Nfa::State* state = &nfa.states[start];
  for (int length = 0; length < kLongestWalk; ++length) {
    if (state->kind == Nfa::Kind::Accept) return text;
    if (state->kind == Nfa::Kind::Byte) text += static_cast<char>(state->value);
    if (state->kind == Nfa::Kind::Set) {
      std::string choices;
      for (char byte = '!'; byte <= '~'; ++byte) {
        if (nfa.sets[state->value][byte]) choices += byte;
      }
      if (choices.empty()) break;
      text += choices[random.next() % choices.size()];
    }
    const bool forks = state->kind == Nfa::Kind::Fork && random.next() % 2 == 0;
    state = &nfa.states[forks ? state->value : state->next];
  }
  return {};
}

void sampleRegex(const Syntax& syntax, const std::string& regex, std::vector<std::string>& texts) {
  Nfa nfa;
  nfa.addRegex(regex, syntax.lexicalNames, 0);
  const std::uint32_t start = nfa.starts.empty() ? nfa.guardedStarts[0].state : nfa.starts[0];
  rc::Random random;
  for (int count = 0; count < kWalksPerRegex; ++count) texts.push_back(walk(nfa, start, random));
}

/// What the `token` productions of a sort suggest, through those of other sorts too.
struct Suggestions {
  std::vector<std::string> constants;
  std::vector<std::string> samples;
  std::vector<SortId> visited;

  void gather(const Syntax& syntax, SortId sort) {
    if (std::ranges::count(visited, sort) != 0) return;
    visited.push_back(sort);
    for (const Production& production : syntax.productions) {
      if (production.kind != ProductionKind::Token || production.sort != sort) continue;
      const ProductionItem& item = production.items.front();
      if (item.kind == ItemKind::Terminal) constants.push_back(item.text);
      if (item.kind == ItemKind::Regex) sampleRegex(syntax, item.text, samples);
      if (item.kind == ItemKind::NonTerminal) gather(syntax, item.sort);
    }
  }
};

}  // namespace

bool spells(Scratch& scratch, const std::string& text, SortId sort) {
  const std::optional<Ast> tree = scratch.tryParse(text, sort);
  return tree && tree->kind == AstKind::Token && tree->sort == sort;
}

std::set<std::pair<SortId, std::string>> literalsInRules(const Definition& definition) {
  std::set<std::pair<SortId, std::string>> found;
  const auto note = [&](const Pattern& node) {
    if (node.kind != Pattern::Kind::Literal || node.text.size() > kLongestLiteral) return;
    const Symbol& symbol = definition.signature()[node.symbol];
    if (symbol.kind == SymbolKind::Token) found.emplace(symbol.sort, node.text);
    if (node.symbol == symbols::kString) found.emplace(symbol.sort, quoteString(node.text));
    if (node.symbol != symbols::kInt) return;
    found.emplace(symbol.sort, node.text);
    if (node.text.size() > std::numeric_limits<std::int64_t>::digits10) return;
    for (const int offset : {-1, 1})
      found.emplace(symbol.sort, std::to_string(std::stoll(node.text) + offset));
  };
  const System& system = definition.engine().system();
  for (const std::vector<Rule>* rules : {&system.equations, &system.steps}) {
    for (const Rule& rule : *rules) {
      if (!isAuthored(definition, rule)) continue;
      const auto noteIn = [&](const Pattern& pattern) { forEachSubpattern(pattern, note); };
      // A string on a right side is most often a message.
      for (const Pattern& argument : rule.arguments) noteIn(argument);
      for (const SlotPattern& read : rule.reads) noteIn(read.pattern);
      for (const Condition& condition : rule.conditions) noteIn(condition.value);
      forEachPattern(rule, [&](const Pattern& pattern) {
        forEachSubpattern(pattern, [&](const Pattern& node) {
          if (node.symbol != symbols::kString) note(node);
        });
      });
    }
  }
  return found;
}

void TokenPool::learn(const std::string& spelling) {
  if (std::ranges::count(plain, spelling) + std::ranges::count(known, spelling) == 0) {
    known.push_back(spelling);
  }
}

TokenPool findTokens(Scratch& scratch, SortId sort) {
  TokenPool pool;
  if (const std::vector<std::string> literals = literalsOf(sort); !literals.empty()) {
    std::ranges::copy_if(literals, std::back_inserter(pool.plain),
                         [&](const std::string& text) { return spells(scratch, text, sort); });
    if (pool.empty()) pool.plain = literals;
    return pool;
  }
  Suggestions suggestions;
  suggestions.gather(scratch.definition().syntax(), sort);
  std::vector<std::string>& samples = suggestions.samples;
  std::ranges::stable_sort(samples, {}, &std::string::size);
  if (!samples.empty()) samples.insert(samples.begin(), {"x", "y", "z", "X", "Y", "Z"});
  for (const std::string& text : samples) {
    if (pool.plain.size() == kNamesInPool) break;
    const bool isNew = std::ranges::count(pool.plain, text) == 0;
    if (isNew && spells(scratch, text, sort)) pool.plain.push_back(text);
  }
  for (const std::string& text : suggestions.constants) {
    if (spells(scratch, text, sort)) pool.learn(text);
  }
  return pool;
}

}  // namespace kiln::generate
