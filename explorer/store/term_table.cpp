#include "explorer/store/term_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::explorer {
namespace {

constexpr unsigned kRecentBits = 12;

bool hasParts(Term node, SymbolId symbol, std::span<const Term> children) {
  return node.isNodeOf(symbol) && node.arity() == children.size() &&
         std::memcmp(children.data(), node.node()->children(), children.size_bytes()) == 0;
}

}  // namespace

std::uint32_t TermTable::claim(std::size_t bytes) {
  return nodes_.claim((bytes + sizeof(Node) - 1) / sizeof(Node));
}

Term TermTable::addNode(SymbolId symbol, std::span<const Term> children, std::uint64_t hash) {
  const auto matches = [&](std::uint32_t id) { return hasParts(at(id), symbol, children); };
  const auto create = [&] {
    const std::uint32_t id = claim(sizeof(Node) + children.size_bytes());
    Node* node = at(id).node();
    *node = {.symbol = symbol, .arity = static_cast<std::uint16_t>(children.size())};
    std::ranges::copy(children, node->children());
    node->hash = computeHash(node);
    node->count = std::ranges::any_of(children, [&](Term child) {
      return names_.isName(child) || NameTable::mayHoldNames(child);
    });
    return id;
  };
  return at(index_.findOrAdd(hash, matches, create));
}

Term TermTable::addBlob(Term blob) {
  const std::string_view bytes = blobBytes(blob);
  const auto matches = [&](std::uint32_t id) { return equal(at(id), blob); };
  const auto create = [&] {
    const std::uint32_t id = claim(sizeof(Blob) + bytes.size());
    auto* copy = reinterpret_cast<Blob*>(at(id).node());
    *copy = {{.symbol = blob.symbol(), .hash = hashOf(blob)}, bytes.size(), bytes.size()};
    std::ranges::copy(bytes, copy->bytes());
    return id;
  };
  return at(index_.findOrAdd(mixBits(hashOf(blob)), matches, create));
}

TermInterner::TermInterner(TermTable& table)
    : table_(table), recent_(std::size_t{1} << kRecentBits) {}

Term TermInterner::internRoot(Term node) {
  if (std::exchange(visits_, 0) > kForgetfulVisits) sharedCopies_.clear();
  top_ = 0;
  return internNode(node);
}

Term TermInterner::internNode(Term node) {
  if (++visits_ <= kForgetfulVisits && node.isCounted()) return internParts(node);
  checkStack();
  if (isUnshared(node)) return internParts(node);
  Copies& copies = node.isPinned() ? pinnedCopies_ : sharedCopies_;
  if (const auto found = copies.find(node.node()); found != copies.end()) return found->second;
  const Term copy = internParts(node);
  copies.emplace(node.node(), copy);
  return copy;
}

Term TermInterner::internParts(Term node) {
  if (isBlob(node)) return table_.addBlob(node);
  const std::size_t start = top_;
  const unsigned arity = node.node()->arity;
  top_ += arity;
  if (top_ > children_.size()) children_.resize(2 * top_);
  std::uint64_t hash = node.symbol();
  for (unsigned index = 0; index < arity; ++index) {
    Term child = node[index];
    if (!isInterned(child)) child = internNode(child);
    children_[start + index] = child;
    // No product waits for the one before it.
    const std::uint64_t product = child.bits * 0x9e3779b97f4a7c15;
    hash = std::rotl(hash, 23) + (product ^ product >> 32);
  }
  hash = mixBits(hash);
  const auto children = std::span(children_).subspan(start, arity);
  Recent& recent = recent_[hash >> (64 - kRecentBits)];
  if (recent.hash != hash || !hasParts(recent.node, node.symbol(), children)) {
    recent = {hash, table_.addNode(node.symbol(), children, hash)};
  }
  top_ = start;
  return recent.node;
}

}  // namespace kiln::explorer
