// The tests' languages, each loaded once. They see the public header and no other.
#pragma once

#include <gtest/gtest.h>

#include <atomic>
#include <kiln/kiln.hpp>

namespace kiln::test {

struct OwnException {};

inline const Language& tasks() {
  static const Language language = Language::load(KILN_SOURCE_DIR "/tests/cli/fixtures/tasks.k");
  return language;
}

inline const Language& host() {
  static std::atomic<std::int64_t> count = 0;
  const auto describe = [](const Arguments& all) {
    return std::to_string(all.size()) + (all.boolean(0) ? " yes " : " no ") +
           std::to_string(all.real(1)) + " " + all.string(2) + " " + all.string(3) + " " +
           all.text(4);
  };
  static const Language language = Language::load(
      KILN_SOURCE_DIR "/tests/api/host.k",
      {.hooks = {{"TEST.twice", [](const Arguments& all) { return 2 * all.integer(0); }},
                 {"TEST.next", [](const Arguments&) { return ++count; }},
                 {"TEST.digits", [](const Arguments&) { return std::string(30, '9'); }},
                 {"TEST.name", [](const Arguments&) { return "ada"; }},
                 {"TEST.describe", describe},
                 {"TEST.fail", [](const Arguments& all) { return all.integer(0); }},
                 {"TEST.throw", [](const Arguments&) -> Value { throw OwnException(); }}}});
  return language;
}

/// The error that `work` must throw.
template <typename Work>
Error errorOf(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("there was no error");
}

inline testing::AssertionResult holds(const std::string& text, std::string_view part) {
  return testing::AssertionResult(text.find(part) != std::string::npos) << text;
}

}  // namespace kiln::test
