// An occurrence is a way to reach a term while matching. Equal ways have the same number, which is
// what lets all the rules of a procedure share their tests.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "rewriter/match/routines.hpp"
#include "rewriter/term/term.hpp"

namespace kiln {

enum class OccurrenceId : std::uint32_t { None = 0 };

struct Occurrence {
  enum class Kind : std::uint8_t {
    None,
    Argument,  ///< Parameter `value`.
    Slot,
    Word,   ///< The immediate term `value`.
    Child,  ///< Child `value` of the owner.
    View,   ///< Routine `value` of the operands: a lookup, an index or a size.
    Local,  ///< Set by a goal of one rule: a computed term, or the element that a scan is at.
  };

  Kind kind = Kind::None;
  std::uint64_t value = 0;
  /// The term that this one lies within, and which keeps it alive.
  OccurrenceId owner = OccurrenceId::None;
  std::array<OccurrenceId, 3> operands{};

  auto operator<=>(const Occurrence&) const = default;
  bool isView(Routine routine) const { return kind == Kind::View && Routine(value) == routine; }
};

class Occurrences {
 public:
  using Kind = Occurrence::Kind;

  Occurrence operator[](OccurrenceId id) const { return all_[static_cast<std::size_t>(id)]; }

  OccurrenceId argument(std::uint32_t index) { return intern({Kind::Argument, index}); }
  OccurrenceId slot(std::uint32_t index) { return intern({Kind::Slot, index}); }
  OccurrenceId word(Term term) { return intern({Kind::Word, term.bits}); }
  OccurrenceId child(OccurrenceId parent, std::uint32_t index) {
    return intern({Kind::Child, index, parent, {parent}});
  }
  OccurrenceId view(Routine routine, OccurrenceId owner, std::array<OccurrenceId, 3> operands) {
    return intern({Kind::View, static_cast<std::uint64_t>(routine), owner, operands});
  }
  OccurrenceId head(OccurrenceId items) { return view(Routine::head, items, {items}); }
  OccurrenceId tail(OccurrenceId items) { return view(Routine::tail, items, {items}); }
  OccurrenceId local(std::uint32_t index, OccurrenceId owner = OccurrenceId::None) {
    return intern({Kind::Local, index, owner});
  }

  /// Whether `other` is on the way to `id`.
  bool dependsOn(OccurrenceId id, OccurrenceId other) const;
  /// Whether a local is on the way, so that only one rule can reach it.
  bool isLocal(OccurrenceId id) const;
  /// Whether `id` lies strictly within `outer`.
  bool isWithin(OccurrenceId id, OccurrenceId outer) const;

 private:
  OccurrenceId intern(const Occurrence& occurrence);

  std::vector<Occurrence> all_ = {Occurrence{}};
  std::vector<bool> local_ = {false};
  std::map<Occurrence, OccurrenceId> numbers_;
};

}  // namespace kiln
