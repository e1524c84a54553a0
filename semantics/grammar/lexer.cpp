#include "semantics/grammar/lexer.hpp"

#include <algorithm>

#include "semantics/source/text.hpp"

namespace kiln {
namespace {

/// The end of a comment that nests, given the end of its opener, or `npos`.
std::size_t endOfComment(std::string_view text, std::size_t at, std::string_view opener,
                         std::string_view closer) {
  for (std::size_t depth = 1; at < text.size();) {
    if (text.substr(at).starts_with(closer)) {
      at += closer.size();
      if (--depth == 0) return at;
    } else if (text.substr(at).starts_with(opener)) {
      at += opener.size();
      ++depth;
    } else {
      ++at;
    }
  }
  return std::string_view::npos;
}

bool splitsWord(std::string_view text, std::size_t at) {
  return at < text.size() && isWordCharacter(text[at - 1]) && isWordCharacter(text[at]);
}

}  // namespace

std::size_t Lexer::next(std::string_view text, std::size_t at, std::vector<Candidate>& candidates) {
  candidates.clear();
  while (at < text.size()) {
    dialect_.grammar().dfa.match(text, at, matches_);
    const std::optional<std::size_t> end = endOfLayout(text, at);
    if (!end) offer(text, candidates);
    if (!end || *end == std::string_view::npos) return at;
    at = *end;
  }
  candidates.push_back({at, &dialect_.lookahead({kEndOfText})});
  return at;
}

std::optional<std::size_t> Lexer::endOfLayout(std::string_view text, std::size_t at) {
  bool longest = true;
  for (auto match = matches_.rbegin(); match != matches_.rend(); ++match) {
    const TokenId best = choices(match->tokens).best;
    if (best == kNone) continue;
    const TokenType& type = dialect_.grammar().tokens[best];
    if (!type.closer.empty()) {
      return endOfComment(text, match->end, text.substr(at, match->end - at), type.closer);
    }
    if (longest && type.kind == TokenClass::Layout) return match->end;
    longest = false;
  }
  return std::nullopt;
}

void Lexer::offer(std::string_view text, std::vector<Candidate>& candidates) {
  bool reserved = false;
  for (auto match = matches_.rbegin(); match != matches_.rend(); ++match) {
    const Choices& found = choices(match->tokens);
    if (found.ranked.empty()) continue;
    const TokenClass kind = dialect_.grammar().tokens[found.best].kind;
    if ((!candidates.empty() || kind == TokenClass::SortWord) && splitsWord(text, match->end))
      continue;
    // A reserved `<-` may turn out to be the terminals `<` and `-`, but not an operator's name.
    const bool isReserved = kind != TokenClass::Pattern;
    if (reserved && !isReserved) continue;
    reserved |= isReserved;
    for (const Lookahead* tokens : found.ranked) candidates.push_back({match->end, tokens});
  }
  for (auto match = matches_.rbegin(); match != matches_.rend(); ++match) {
    if (const Lookahead* tokens = choices(match->tokens).contextual) {
      return candidates.push_back({match->end, tokens});
    }
  }
}

const Lexer::Choices& Lexer::choices(std::uint32_t tokenSet) {
  if (tokenSet >= choices_.size()) choices_.resize(tokenSet + 1);
  std::optional<Choices>& known = choices_[tokenSet];
  if (!known) known = rank(dialect_.grammar().dfa.tokens(tokenSet));
  return *known;
}

Lexer::Choices Lexer::rank(std::vector<TokenId> tokens) {
  const std::vector<TokenType>& types = dialect_.grammar().tokens;
  const auto rankOf = [&](TokenId id) { return std::pair(types[id].kind, types[id].precedence); };
  const auto isContextual = [&](TokenId id) { return types[id].kind == TokenClass::Contextual; };
  std::erase_if(tokens, [&](TokenId id) { return !dialect_.hasToken(id); });
  std::vector<TokenId> contextual;
  std::ranges::copy_if(tokens, std::back_inserter(contextual), isContextual);
  std::erase_if(tokens, isContextual);
  std::ranges::sort(tokens, std::greater(), rankOf);

  Choices result;
  if (!contextual.empty()) result.contextual = &dialect_.lookahead(contextual);
  if (!tokens.empty()) result.best = tokens.front();
  for (auto first = tokens.begin(); first != tokens.end();) {
    const TokenClass kind = types[*first].kind;
    if (kind == TokenClass::Layout) break;
    const auto last =
        std::find_if(first, tokens.end(), [&](TokenId id) { return rankOf(id) != rankOf(*first); });
    std::vector<TokenId> level = contextual;
    level.insert(level.end(), first, last);
    result.ranked.push_back(&dialect_.lookahead(level));
    if (kind != TokenClass::Pattern) break;
    first = last;
  }
  return result;
}

}  // namespace kiln
