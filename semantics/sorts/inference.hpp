// Sort inference over all the readings of a text at once.
//
// Expected sorts flow down from the root, so each occurrence of a variable is only an upper bound,
// and no solver is needed: the unambiguous part of the text takes one walk, and each ambiguous part
// yields its few greatest assignments, which are met with the others'.
#pragma once

#include <boost/container/small_vector.hpp>

#include "semantics/grammar/readings.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

using Options = boost::container::small_vector<ReadingId, 4>;
/// A set of the assignments that inference found, a bit each.
using AssignmentSet = std::uint64_t;

inline SortId expectedSort(const Argument& argument, SortId ofParent) {
  return argument.sort == sorts::kOpen ? ofParent : argument.sort;
}

class Inference {
 public:
  /// Finds the greatest assignments. Throws `SourceError` if there is none.
  Inference(const Readings& readings, const Dialect& dialect, const Sources& sources);

  AssignmentSet all() const { return ~AssignmentSet{0} >> (64 - assignments_.size()); }
  SortId sortOf(std::uint32_t variable, std::size_t assignment) const {
    return assignments_[assignment][variable];
  }
  /// Whether a cast gives the variable its sort.
  bool isDeclared(std::uint32_t variable) const { return declared_[variable] != kNoSort; }

  /// The readings of an argument that some assignment could suit. `=>`, `~>` and `#let` take as
  /// much text as they can, so one at the top rules out the rest.
  Options options(const Argument& argument, SortId expected);
  /// The assignments under which the reading has the expected sort.
  AssignmentSet satisfying(ReadingId id, SortId expected);
  /// Of the reading's own sort alone.
  bool fits(const Reading& reading, SortId expected) const;
  /// Throws the `SourceError` that says why an argument has no reading of the sort.
  [[noreturn]] void explainFailure(const Argument& argument, SortId expected);

 private:
  using Assignment = boost::container::small_vector<SortId, 12>;
  using Assignments = std::vector<Assignment>;
  using Key = std::pair<ReadingId, SortId>;
  struct Occurrence {
    SortId sort = sorts::kK;
    Span span;
  };

  bool plausible(ReadingId id, SortId expected);
  void walkCertain(const Argument& argument, SortId expected, std::vector<Argument>& uncertain);
  Assignments solve(const Argument& argument, SortId expected);
  const Assignments& solve(ReadingId id, SortId expected);
  Assignments meet(const Assignments& left, const Assignments& right) const;
  void addMeets(Assignment partial, const Assignment& other, std::size_t from,
                Assignments& result) const;
  void addIfGreatest(Assignment candidate, Assignments& greatest) const;
  void keepThoseAsDeclared();
  [[noreturn]] void failTooAmbiguous() const;

  std::size_t faultCount(ReadingId id, SortId expected);
  void findConflict(const Argument& argument, SortId expected,
                    std::vector<std::vector<Occurrence>>& seen);
  void checkOccurrence(const Reading& variable, SortId expected,
                       std::vector<Occurrence>& earlier) const;

  const Readings& readings_;
  const Dialect& dialect_;
  const SortOrder& order_;
  const Sources& sources_;
  Assignment bounds_;  ///< What holds in every reading.
  Assignment declared_;
  Assignments assignments_;
  boost::unordered_flat_map<Key, bool> plausible_;
  boost::unordered_flat_map<Key, AssignmentSet> satisfying_;
  boost::unordered_flat_map<Key, std::size_t> faultCounts_;
  std::map<Key, Assignments> solved_;
};

/// The production of `.Map`, `.List`, `.Set` or a user list's terminator, if the sort has one.
ProductionId emptyCollection(const Syntax& syntax, SortId sort);

}  // namespace kiln
