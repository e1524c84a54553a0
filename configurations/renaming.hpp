// Numbers names in the order in which a walk from the roots meets them, and renames them so.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <optional>
#include <vector>

#include "configurations/names.hpp"
#include "rewriter/collections/collections.hpp"

namespace kiln {

class Renaming {
 public:
  explicit Renaming(const NameTable& names) : names_(names), walker_(names), keyWalker_(names) {}

  /// Forgets every number. From now on, meeting a name leads to its entries in these heaps.
  void restart(std::span<const Term> heaps = {});
  /// Numbers the names in a term, except in tables keyed by names, which wait for `finish`.
  void addRoot(Term root);
  void finish();

  /// A hash that sees of a name only its number, if it has one yet.
  std::uint64_t hash(Term term);
  /// The same for the heap entries that were reached, in their order.
  std::uint64_t hashEntries();

  /// The term with each name's number for its payload. Origins stay.
  Owned rename(Term term);
  /// The entries of a heap that were reached, renamed.
  Owned renameHeap(std::size_t heap);

 private:
  struct Reached {
    std::size_t heap;
    Entry entry;
  };
  /// Nothing for a term without names, whose ordinary hash serves.
  using NamedHash = std::optional<std::uint64_t>;

  bool hasNamedKey(Term table);
  void followHeaps();
  void addTable(Term table);
  NamedHash namedHash(Term term);
  NamedHash namedHashOfNode(Term node);
  Term renamed(Term term);
  Term renamedNode(Term node);
  Term renamedTable(Term table);

  const NameTable& names_;
  NameWalker walker_;
  NameWalker keyWalker_;
  std::vector<Term> heaps_;
  boost::unordered_flat_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<Term> order_;
  std::size_t followed_ = 0;
  std::vector<Reached> reached_;
  std::vector<Term> waitingTables_;
  std::vector<Entry> entries_;

  std::size_t hashVisits_ = 0;
  boost::unordered_flat_map<const Node*, NamedHash> hashes_;
  std::size_t renameVisits_ = 0;
  boost::unordered_flat_map<const Node*, Owned> copies_;
};

}  // namespace kiln
