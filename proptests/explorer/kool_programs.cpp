// Random concurrent programs of the bundled KOOL.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>

#include "proptests/explorer/agreement.hpp"
#include "proptests/rewriter/choices.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::proptests {
namespace {

/// Each is short, as the oracle stores every step of every thread. The loops allocate nothing.
constexpr std::array kStatements = {
    "flag <- yes;",
    "flag <- no;",
    "x <- y;",
    "y <- x;",
    "own <- x; y <- own;",
    "x <- 2;",
    "console << x;",
    "@one;",
    "@two;",
    "while flag do nil; od",
    "if flag then @one; else x <- y; fi",
    "acquire yes;",
    "acquire no; acquire yes; release yes; release no;",
    "acquire yes; acquire no; release no; release yes;",
    "acquire self; own <- x; x <- y; y <- own; release self;",
    "assert flag;",
    "while flag do @two; od",
};

std::string randomBody(std::int64_t most) {
  std::string body;
  for (std::int64_t count = between(1, most); count > 0; --count) {
    body += pick(kStatements) + std::string(" ");
  }
  return body;
}

std::string randomProgram() {
  const std::string first = randomBody(3);
  const std::string second = randomBody(3);
  return fmt::format(R"(class Main is
  var x, y, flag, yes, no;
  method first is var own; {} end
  method second is var own; {} end
  method run is
    x <- 0; y <- 1; yes <- true; no <- false; flag <- yes;
    spawn self.first; self.{};
  end
end
(new Main).run)",
                     first, second, oneIn(4) ? "first" : "second");
}

TEST(Reductions, AgreeWithPlainSearchOnRandomKoolPrograms) {
  Coverage coverage;
  onLargeStack([&] {
    Definition definition({.path = KILN_SOURCE_DIR "/specs/kool/kool.md"});
    const std::vector<std::string> atoms = {R"(at("one"))", R"(at("two"))", R"(exclusive("one"))",
                                            R"(sees("x", 1))"};
    const unsigned mostStates = drawsFullSample() ? 10'000 : 1'500;
    forAll([&] { requireAgreement(definition, {randomProgram(), atoms, mostStates}, coverage); });
  });
  coverage.expectAll();
}

}  // namespace
}  // namespace kiln::proptests
