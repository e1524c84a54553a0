#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace kiln::explorer {

/// Threads that work in rounds. Each keeps what it makes on its own large stack, from its first
/// round to the end of the team, as counted terms must stay on their thread.
class Team {
 public:
  /// Waits for the next round, having ended the one before. False when there will be none.
  using NextRound = std::function<bool()>;
  /// It must not throw.
  using Member = std::function<void(unsigned index, const NextRound& nextRound)>;

  /// Starts as many of `size` threads as the system allows.
  Team(unsigned size, Member member);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  /// Runs one round of every member, and `own` on this thread, which must not throw either.
  void round(const std::function<void()>& own);

 private:
  void serve(unsigned index);

  Member member_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t round_ = 0;
  std::size_t busy_ = 0;
  bool ended_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace kiln::explorer
