#include "explorer/search/team.hpp"

#include <system_error>

#include "rewriter/term/stack.hpp"

namespace kiln::explorer {

Team::Team(unsigned size, Member member) : member_(std::move(member)) {
  try {
    for (unsigned index = 0; index < size; ++index)
      threads_.emplace_back(&Team::serve, this, index);
  } catch (const std::system_error&) {
    // Fewer threads give the same answers.
  }
}

Team::~Team() {
  {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Team::round(const std::function<void()>& own) {
  {
    const std::scoped_lock lock(mutex_);
    ++round_;
    busy_ = threads_.size();
  }
  changed_.notify_all();
  own();
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return busy_ == 0; });
}

void Team::serve(unsigned index) {
  std::uint64_t seen = 0;
  const NextRound nextRound = [&] {
    std::unique_lock lock(mutex_);
    if (seen != 0 && --busy_ == 0) changed_.notify_all();
    changed_.wait(lock, [&] { return ended_ || round_ != seen; });
    seen = round_;
    return !ended_;
  };
  try {
    onLargeStack([&] { member_(index, nextRound); });
  } catch (const std::bad_alloc&) {
    // With no room for a stack, this one sits the rounds out.
    while (nextRound()) continue;
  }
}

}  // namespace kiln::explorer
