// Two ways to take independent steps in one order only.
//
// A *persistent set* (Godefroid, Valmari) is some threads whose next steps no thread outside it can
// interfere with, because none can reach their keys. Only they need move.
//
// A *Cartesian vector* (Gueta, Flanagan, Yahav and Sagiv) gives each of those threads a prefix of
// its future such that only the last steps of two prefixes conflict. Any run can be reordered to
// start with one whole prefix, so only their ends need be stored.
#pragma once

#include <deque>

#include "explorer/reduce/runner.hpp"

namespace kiln::explorer {

/// The places at which a thread, running alone from a state, comes to a step that is not local.
class Prefix {
 public:
  enum class End : std::uint8_t {
    Open,    ///< The step at its last place may yet be passed.
    Step,    ///< It ends with the options at its last place. If there are none, it is blocked.
    Before,  ///< It ends at its last place, before any step there.
  };

  End end = End::Step;

  std::size_t size() const { return size_; }
  Stop& operator[](std::size_t index) { return stops_[index]; }
  const Stop& first() const { return stops_[0]; }
  Stop& last() { return stops_[size_ - 1]; }
  bool canMove() const { return !first().choices.options.empty(); }

  /// Places are reused, with the memory that they hold.
  Stop& append() {
    if (size_ == stops_.size()) stops_.emplace_back();
    return stops_[size_++];
  }
  void truncate(std::size_t size) { size_ = size; }

 private:
  std::deque<Stop> stops_;
  std::size_t size_ = 0;
};

class PartialOrder {
 public:
  PartialOrder(const Model& model, Runner& runner, Effort& effort)
      : model_(model), runner_(runner), effort_(effort) {}

  /// Of prefixes with one place each, leaves those of a persistent set with the fewest that can
  /// move. Returns whether that left out a thread.
  bool keepPersistentSet(std::vector<Prefix*>& prefixes);
  /// Makes a Cartesian vector of them. `partial` says that there are other threads.
  void extend(const std::vector<Prefix*>& prefixes, bool partial);
  /// Adds a place, as if the thread had no rival. False where no prefix could be longer.
  bool lengthen(Prefix& prefix);

 private:
  ThreadSet concerned(const Stop& stop) const;
  bool mayPass(const Choices& choices) const;
  bool pass(Prefix& prefix);
  void advance(Prefix& prefix, const std::vector<Prefix*>& prefixes, ThreadSet outsiders);
  static void stopAtConflicts(Prefix& prefix, const std::vector<Prefix*>& prefixes);

  const Model& model_;
  Runner& runner_;
  Effort& effort_;
  ThreadSet live_ = 0;
};

}  // namespace kiln::explorer
