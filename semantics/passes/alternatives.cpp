#include "semantics/passes/alternatives.hpp"

#include <fmt/core.h>

#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMostAlternatives = 4096;

Ast* findChoice(Ast& tree) {
  checkStack();
  switch (tree.kind) {
    case AstKind::Or:
      return &tree;
    case AstKind::Rewrite:
      return findChoice(tree.children[0]);
    case AstKind::Let:
    case AstKind::Matches:
    case AstKind::NotMatches:
      return nullptr;
    default:
      for (Ast& child : tree.children) {
        if (Ast* found = findChoice(child)) return found;
      }
      return nullptr;
  }
}

void choose(Ast& choice, std::size_t branch) { choice = Ast(std::move(choice.children[branch])); }

}  // namespace

std::vector<Ast> splitAlternatives(const Sources& sources, Ast pattern) {
  const Span span = pattern.span;
  std::vector<Ast> done;
  std::vector<Ast> pending;
  pending.push_back(std::move(pattern));
  while (!pending.empty()) {
    Ast tree = std::move(pending.back());
    pending.pop_back();
    while (Ast* choice = findChoice(tree)) {
      choose(*findChoice(pending.emplace_back(tree)), 1);
      choose(*choice, 0);
    }
    done.push_back(std::move(tree));
    if (done.size() > kMostAlternatives) {
      fail(sources, span,
           fmt::format("this pattern has more than {} alternatives", kMostAlternatives),
           "test some of them in a condition, with `:=K`");
    }
  }
  return done;
}

}  // namespace kiln
