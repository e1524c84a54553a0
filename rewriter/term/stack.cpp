#include "rewriter/term/stack.hpp"

#include <pthread.h>
#include <ucontext.h>

#include <exception>
#include <utility>

#include "rewriter/term/allowance.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/region.hpp"

// AddressSanitizer must be told of a change of stacks. Without it, these are null.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* bottom, size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** bottom, size_t* size);
}

namespace kiln {
namespace {

constexpr std::size_t kLargeStackBytes = std::size_t{2} << 30;
/// Left for the callees of whoever checked last, and for unwinding.
constexpr std::size_t kMarginBytes = std::size_t{512} << 10;

struct Task {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

thread_local const char* limit = nullptr;
thread_local Task* runningTask = nullptr;

bool isSanitized() { return __sanitizer_start_switch_fiber != nullptr; }

void runTask() {
  Task* task = runningTask;
  const void* callerStack = nullptr;
  std::size_t callerBytes = 0;
  if (isSanitized()) __sanitizer_finish_switch_fiber(nullptr, &callerStack, &callerBytes);
  try {
    task->work();
  } catch (...) {
    task->failure = std::current_exception();
  }
  if (isSanitized()) __sanitizer_start_switch_fiber(nullptr, callerStack, callerBytes);
}

const char* ownStackLimit() {
  pthread_attr_t attributes;
  void* lowest = nullptr;
  std::size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return nullptr;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return static_cast<const char*>(lowest) + std::min(kMarginBytes, size / 4);
}

}  // namespace

constinit thread_local Allowance allowance;

void onLargeStack(const std::function<void()>& work) {
  if (runningTask != nullptr) return work();
  const Region stack(kLargeStackBytes);
  Task task{work, nullptr};
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack.ss_sp = stack.begin();
  callee.uc_stack.ss_size = stack.size();
  callee.uc_link = &caller;
  makecontext(&callee, runTask, 0);

  const char* outerLimit = std::exchange(limit, stack.begin() + kMarginBytes);
  runningTask = &task;
  void* frames = nullptr;
  if (isSanitized()) __sanitizer_start_switch_fiber(&frames, stack.begin(), stack.size());
  swapcontext(&caller, &callee);
  if (isSanitized()) __sanitizer_finish_switch_fiber(frames, nullptr, nullptr);
  runningTask = nullptr;
  limit = outerLimit;
  if (task.failure) std::rethrow_exception(task.failure);
}

const char* stackLimit() {
  if (limit == nullptr) limit = ownStackLimit();
  return limit;
}

void checkStack() {
  if (allowance.visits == 0) throw LimitError("a term is too large");
  --allowance.visits;
  if (static_cast<const char*>(__builtin_frame_address(0)) < stackLimit()) {
    throw LimitError("recursion is too deep: the stack is full");
  }
}

}  // namespace kiln
