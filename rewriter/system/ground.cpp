#include "rewriter/system/ground.hpp"

#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {

Owned buildGround(const Signature& signature, const Pattern& pattern) {
  checkStack();
  if (pattern.kind == Pattern::Kind::Literal) return makeLiteral(pattern.symbol, pattern.text);
  std::vector<Owned> children;
  for (const Pattern& child : pattern.children) children.push_back(buildGround(signature, child));
  return construct(signature, pattern.symbol, std::vector<Term>(children.begin(), children.end()));
}

}  // namespace kiln
