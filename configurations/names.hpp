// Finds the names in terms. A pinned node says in its `count` whether it holds any, so a walk
// skips programs, class tables and whatever else has none.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <vector>

#include "rewriter/collections/trie.hpp"
#include "rewriter/system/signature.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {

/// What the symbols of a signature mean for names.
class NameTable {
 public:
  explicit NameTable(const Signature& signature);

  /// Whether the signature has a name sort at all.
  bool any() const { return any_; }
  bool isName(Term term) const { return term.isAtom() && kinds_[term.symbol()] == Kind::Name; }
  /// A node of a Map, a Set or a bag: where its entries lie depends on their keys.
  bool isTable(Term node) const { return kinds_[node.node()->symbol] == Kind::Table; }
  bool isUnorderedPair(Term node) const { return kinds_[node.node()->symbol] == Kind::Pair; }
  /// A node that is not known to be free of names.
  static bool mayHoldNames(Term term) {
    return term.isNode() && (term.isCounted() ? term.node()->arity : term.node()->count) != 0;
  }

 private:
  enum class Kind : std::uint8_t { Other, Name, Table, Pair };

  std::vector<Kind> kinds_;
  bool any_ = false;
};

/// A term with shared parts can be exponentially larger as a tree. Most walks are short, so only
/// those that pass this many nodes pay for remembering where they have been.
constexpr unsigned kForgetfulVisits = 2000;

class NameWalker {
 public:
  explicit NameWalker(const NameTable& names) : names_(names) {}

  /// Starts a walk. Within one, a node that was visited already may be skipped.
  void restart() {
    if (visits_ > kForgetfulVisits) seen_.clear();
    visits_ = 0;
  }

  /// Visits names from left to right, but not within a table for which `skip` is true.
  template <typename Visit, typename Skip>
  void walk(Term term, const Visit& visit, const Skip& skip) {
    if (names_.isName(term)) {
      visit(term);
    } else if (NameTable::mayHoldNames(term)) {
      walkNode(term, visit, skip);
    }
  }
  template <typename Visit>
  void walk(Term term, const Visit& visit) {
    walk(term, visit, [](Term) { return false; });
  }

 private:
  template <typename Visit, typename Skip>
  void walkNode(Term node, const Visit& visit, const Skip& skip) {
    if (++visits_ > kForgetfulVisits) {
      checkStack();
      if (!seen_.insert(node.node()).second) return;
    }
    if (names_.isTable(node) && skip(node)) return;
    for (unsigned index = 0; index < node.node()->arity; ++index) walk(node[index], visit, skip);
  }

  const NameTable& names_;
  std::size_t visits_ = 0;
  boost::unordered_flat_set<const Node*> seen_;
};

}  // namespace kiln
