// Every call of the library crosses here, onto the large stack, and only `Error`s cross back.
#pragma once

#include <exception>
#include <thread>

#include "api/include/kiln/kiln.hpp"
#include "semantics/definition.hpp"

namespace kiln::api {

/// What a hook threw, on its way to the caller. No handler within kiln knows it for its own.
struct HookFailure {
  std::exception_ptr cause;
};

/// Makes the exception that is being handled an `Error`. A fault in a text is of the kind `blame`.
[[noreturn]] void rethrowAsError(Error::Kind blame, const Definition* definition);

void acrossBoundary(Error::Kind blame, const Definition* definition,
                    const std::function<void()>& work);

/// While it lives, the time limit and the stop token of a call set a flag.
class Alarm {
 public:
  Alarm(const Limits& limits, bool& flag);
  Alarm(const Alarm&) = delete;
  Alarm& operator=(const Alarm&) = delete;
  ~Alarm();

  /// Throws `LimitError` if the flag is set, for work that runs no machine.
  void check() const;
  /// Calls `work`, and says which limit ended it, if any did.
  std::optional<std::string> limitOf(const std::function<void()>& work) const;

 private:
  void ring() const;

  bool& flag_;
  std::stop_token stop_;
  std::optional<std::stop_callback<std::function<void()>>> onStop_;
  std::jthread timer_;
};

Place placeAt(const Sources& sources, Span span);

}  // namespace kiln::api
