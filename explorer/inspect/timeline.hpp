// A run that can be walked backwards and forwards, and sent another way at any point.
#pragma once

#include <deque>

#include "configurations/scheduler.hpp"
#include "explorer/inspect/snapshot.hpp"
#include "explorer/trace/schedule.hpp"

namespace kiln::explorer {

class Timeline {
 public:
  /// Older states are forgotten.
  static constexpr std::size_t kMostStates = 200'000;

  struct Moment {
    Snapshot state;
    ScheduledStep step;  ///< That led here.
  };

  /// It takes over a machine in its initial state, whose host must not be live.
  Timeline(const CellLayout& layout, Machine& machine);

  /// How many steps lead to the present.
  std::uint64_t now() const { return forgotten_ + cursor_; }
  const Moment& present() const { return moments_[cursor_]; }
  /// Null at the first state that is remembered.
  const Moment* previous() const { return cursor_ > 0 ? &moments_[cursor_ - 1] : nullptr; }

  /// Takes the step that was taken here before, or else the one that `kiln run` would. Returns
  /// false if there is none. If it throws, the present stays as it was.
  bool forward();
  bool back();

  /// Every step that is possible now, in any thread, with the state that it leads to.
  std::vector<Moment> choices();
  /// Takes one of those in place of the future that was known.
  void take(Moment choice);
  /// Goes back to the initial state, with a schedule as its future, and returns its length. Throws
  /// `ReplayError`.
  std::uint64_t load(const Schedule& schedule);

  /// The machine in the present state, for looking at. Changes to it are not kept.
  Machine& view();

 private:
  void append(Moment moment);
  void restartScheduler();

  const CellLayout& layout_;
  Machine& machine_;
  const Snapshot initial_;
  std::deque<Moment> moments_;
  std::size_t cursor_ = 0;
  std::uint64_t forgotten_ = 0;
  std::optional<Scheduler> scheduler_;
};

}  // namespace kiln::explorer
