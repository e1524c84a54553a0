#include "rewriter/term/compare.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstring>

#include "rewriter/term/blob.hpp"

namespace kiln {
namespace {

template <typename T>
using WorkStack = boost::container::small_vector<T, 32>;

template <typename T>
int order(T left, T right) {
  return left < right ? -1 : static_cast<int>(left > right);
}

std::uint32_t finishHash(std::uint64_t state) {
  const auto hash = static_cast<std::uint32_t>(mixBits(state) >> 32);
  return hash != 0 ? hash : 1;
}

/// Sets the node's hash, or returns the first child whose own hash is still missing.
Node* tryHash(Node* node) {
  std::uint64_t state = node->symbol;
  if (node->arity == 0) {
    const std::string_view bytes = blobBytes(Term::counted(node));
    state += hashBytes(bytes.data(), bytes.size());
  }
  for (unsigned index = 0; index < node->arity; ++index) {
    const Term child = node->children()[index];
    if (child.isNode() && child.node()->hash == 0) return child.node();
    const std::uint64_t word = child.isNode() ? std::uint64_t{child.node()->hash} << 2 : child.bits;
    state = ((state << 23 | state >> 41) ^ word) * 0x9e3779b97f4a7c15;
  }
  node->hash = finishHash(state);
  return nullptr;
}

bool headersDiffer(const Node* left, const Node* right) {
  return left->symbol != right->symbol || left->arity != right->arity ||
         (left->hash != right->hash && left->hash != 0 && right->hash != 0);
}

/// Terms deeper than this are compared on an explicit stack.
constexpr unsigned kRecursionBudget = 24;

bool equalDeep(Term left, Term right) {
  WorkStack<std::pair<Term, Term>> pending{{left, right}};
  while (!pending.empty()) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (!a.isNode() || !b.isNode() || headersDiffer(a.node(), b.node())) return false;
    if (a.arity() == 0 && blobBytes(a) != blobBytes(b)) return false;
    for (unsigned index = a.arity(); index-- > 0;) {
      if (!a[index].is(b[index])) pending.emplace_back(a[index], b[index]);
    }
  }
  return true;
}

bool equalShallow(Term left, Term right, unsigned depth) {
  if (headersDiffer(left.node(), right.node())) return false;
  const unsigned arity = left.node()->arity;
  if (arity == 0) return blobBytes(left) == blobBytes(right);
  if (depth == kRecursionBudget) return equalDeep(left, right);
  for (unsigned index = 0; index < arity; ++index) {
    const Term a = left[index];
    const Term b = right[index];
    if (a.is(b)) continue;
    if (!a.isNode() || !b.isNode() || !equalShallow(a, b, depth + 1)) return false;
  }
  return true;
}

/// Immediates come first, by their bits; then nodes, by their hashes.
int compareWithoutChildren(Term left, Term right) {
  if (left.isNode() != right.isNode()) return left.isNode() ? 1 : -1;
  if (!left.isNode()) return order(left.bits, right.bits);
  if (const int byHash = order(hashOf(left), hashOf(right))) return byHash;
  if (const int bySymbol = order(left.node()->symbol, right.node()->symbol)) return bySymbol;
  if (const int byArity = order(left.arity(), right.arity())) return byArity;
  return left.arity() == 0 ? blobBytes(left).compare(blobBytes(right)) : 0;
}

}  // namespace

std::uint64_t hashBytes(const char* bytes, std::size_t size) noexcept {
  std::uint64_t state = size;
  for (std::size_t offset = 0; offset < size; offset += sizeof state) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes + offset, std::min(sizeof word, size - offset));
    state = mixBits(state + 1) ^ word;
  }
  state = mixBits(state);
  return state ^ (state >> 32);
}

std::uint32_t computeHash(Node* node) noexcept {
  Node* missing = tryHash(node);
  if (missing == nullptr) return node->hash;
  WorkStack<Node*> pending{node, missing};
  while (!pending.empty()) {
    if (Node* child = tryHash(pending.back())) {
      pending.push_back(child);
    } else {
      pending.pop_back();
    }
  }
  return node->hash;
}

bool equalNodes(Term left, Term right) noexcept { return equalShallow(left, right, 0); }

int compare(Term left, Term right) noexcept {
  if (left.is(right)) return 0;
  if (const int result = compareWithoutChildren(left, right)) return result;
  if (equalNodes(left, right)) return 0;
  // The hashes collide: follow the first children that differ.
  while (true) {
    unsigned index = 0;
    while (equal(left[index], right[index])) ++index;
    left = left[index];
    right = right[index];
    if (const int result = compareWithoutChildren(left, right)) return result;
  }
}

}  // namespace kiln
