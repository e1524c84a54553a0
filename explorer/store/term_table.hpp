#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <span>
#include <vector>

#include "configurations/names.hpp"
#include "explorer/store/hash_index.hpp"
#include "explorer/store/pool.hpp"

namespace kiln::explorer {

/// One pinned copy of each distinct node, for all threads. Machines work on these copies directly,
/// so interning a successor visits only the nodes that its steps made.
///
/// Equal nodes from different places in the program are one node here, with no origin.
class TermTable {
 public:
  static constexpr unsigned kIdBits = 30;

  explicit TermTable(const NameTable& names) : names_(names) {}

  bool holds(Term node) const { return nodes_.holds(node.node()); }
  std::uint32_t idOf(Term node) const { return nodes_.indexOf(node.node()); }
  Term at(std::uint32_t id) const { return Term::pinned(&nodes_[id]); }
  std::size_t bytes() const { return nodes_.bytes() + index_.bytes(); }
  void reclaim() { index_.reclaim(); }

 private:
  friend class TermInterner;

  Term addNode(SymbolId symbol, std::span<const Term> children, std::uint64_t hash);
  Term addBlob(Term blob);
  std::uint32_t claim(std::size_t bytes);

  const NameTable& names_;
  /// Space is handed out in units of a header.
  Pool<Node> nodes_{std::size_t{1} << kIdBits};
  HashIndex index_;
};

/// One thread's way into a `TermTable`, with caches that keep it out of the shared index.
class TermInterner {
 public:
  explicit TermInterner(TermTable& table);

  /// The table's copy, so that terms are equal just when their words are.
  Term intern(Term term) { return isInterned(term) ? term : internRoot(term); }

 private:
  using Copies = boost::unordered_flat_map<const Node*, Term>;

  struct Recent {
    std::uint64_t hash = 0;
    Term node = kAbsent;
  };

  bool isInterned(Term term) const { return !term.isNode() || table_.holds(term); }
  Term internRoot(Term node);
  Term internNode(Term node);
  Term internParts(Term node);

  TermTable& table_;
  std::vector<Term> children_;  ///< A stack, filled to `top_`.
  std::size_t top_ = 0;
  std::vector<Recent> recent_;
  std::size_t visits_ = 0;
  Copies pinnedCopies_;  ///< For ever: those nodes outlive the search.
  Copies sharedCopies_;  ///< Within one term, which as a tree could be exponentially larger.
};

}  // namespace kiln::explorer
