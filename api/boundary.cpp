#include "api/boundary.hpp"

#include <atomic>
#include <condition_variable>

#include "cli/report/endings.hpp"
#include "cli/status.hpp"
#include "rewriter/native/native.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/reflection.hpp"

namespace kiln::api {
namespace {

/// The sources of a definition that did not load are gone, but its message starts with the place.
Place placeIn(const SourceError& error) {
  const std::string_view message = error.what();
  if (error.diagnostics().empty() || error.diagnostics().front().span.file == kNoFile) return {};
  std::string file(message.substr(0, message.find(": error: ")));
  const auto takeNumber = [&] {
    const std::size_t colon = file.rfind(':');
    const auto number = static_cast<unsigned>(std::strtoul(&file[colon + 1], nullptr, 10));
    file.resize(std::min(colon, file.size()));
    return number;
  };
  const unsigned column = takeNumber();
  const unsigned line = takeNumber();
  return {std::move(file), line, column};
}

}  // namespace

void rethrowAsError(Error::Kind blame, const Definition* definition) {
  using Kind = Error::Kind;
  try {
    throw;
  } catch (const HookFailure& failure) {
    std::rethrow_exception(failure.cause);
  } catch (const Error&) {
    throw;
  } catch (const IncludedFileError& error) {
    throw Error(Kind::Program, error.what(), placeIn(error));
  } catch (const SourceError& error) {
    throw Error(blame, error.what(), placeIn(error));
  } catch (const EvaluationError& error) {
    throw Error(blame, cli::explainFailedCall(definition, error));
  } catch (const NativeError& error) {
    throw Error(Kind::Usage, error.what());
  } catch (const cli::UsageError& error) {
    throw Error(Kind::Usage, error.what());
  } catch (const LimitError& error) {
    throw Error(Kind::Limit, error.what());
  } catch (const std::bad_alloc&) {
    throw Error(Kind::Limit, "out of memory");
  } catch (const std::exception& error) {
    throw Error(Kind::Internal, error.what());
  }
}

void acrossBoundary(Error::Kind blame, const Definition* definition,
                    const std::function<void()>& work) {
  bool hasStack = false;
  try {
    onLargeStack([&] {
      hasStack = true;
      try {
        work();
      } catch (...) {
        rethrowAsError(blame, definition);
      }
    });
  } catch (const std::bad_alloc&) {
    if (hasStack) throw;  // It is a hook's.
    throw Error(Error::Kind::Limit, "out of memory");
  }
}

Alarm::Alarm(const Limits& limits, bool& flag) : flag_(flag), stop_(limits.stop) {
  // A longer wait would overflow the clock.
  constexpr std::chrono::milliseconds kLongest = std::chrono::years(100);
  if (limits.time) {
    timer_ = std::jthread([this, time = std::min(*limits.time, kLongest)](std::stop_token over) {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      std::condition_variable_any().wait_for(lock, over, time, [] { return false; });
      if (!over.stop_requested()) ring();
    });
  }
  onStop_.emplace(stop_, [this] { ring(); });
}

Alarm::~Alarm() {
  onStop_.reset();
  timer_ = {};
  std::atomic_ref(flag_).store(false);
}

void Alarm::ring() const { std::atomic_ref(flag_).store(true); }

void Alarm::check() const {
  if (std::atomic_ref(flag_).load()) throw LimitError("interrupted");
}

std::optional<std::string> Alarm::limitOf(const std::function<void()>& work) const {
  try {
    work();
    return std::nullopt;
  } catch (const LimitError& error) {
    if (!std::atomic_ref(flag_).load()) return error.what();
    return stop_.stop_requested() ? "interrupted" : "reached the time limit";
  } catch (const std::bad_alloc&) {
    return "out of memory";
  }
}

Place placeAt(const Sources& sources, Span span) {
  if (span.file == kNoFile) return {};
  const Position position = sources.position(span.file, span.begin);
  return {sources.files[span.file].path, position.line, position.column};
}

}  // namespace kiln::api
