#include <gtest/gtest.h>

#include <set>

#include "rewriter/builtins/hook.hpp"
#include "rewriter/match/primitives.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/definition.hpp"

namespace kiln {
namespace {

constexpr EmbeddedFile kFiles[] = {{"all.k", R"k(
requires "json.md"
requires "rat.md"
requires "substitution.md"
requires "timer.md"

module ALL
  imports BYTES imports COLLECTIONS imports DOMAINS imports FLOAT imports FLOAT-TEXT imports JSON
  imports K-REFLECTION imports K-SOURCE imports RANGEMAP imports RAT imports STRING-BUFFER
  imports SUBSTITUTION imports TIMER imports MINT
  syntax MInt{8}
endmodule
)k"}};

TEST(Prelude, EveryHookIsImplementedOrDocumentedAsMissing) {
  std::set<std::string> missing;
  onLargeStack([&] {
    const Definition definition({.path = "all.k", .bundled = kFiles, .pathIsBundled = true});
    for (const Symbol& symbol : definition.signature().symbols()) {
      if (!symbol.hook.empty() && findHook(symbol.hook) == nullptr && !isPrimitive(symbol)) {
        missing.insert(symbol.hook);
      }
    }
  });
  const std::set<std::string> documented = {"IO.accept",
                                            "IO.shutdownWrite",
                                            "KREFLECTION.fresh",
                                            "KREFLECTION.parseKORE",
                                            "KREFLECTION.printKORE",
                                            "STRING.category",
                                            "STRING.directionality",
                                            "STRING.uuid"};
  EXPECT_EQ(missing, documented);
}

}  // namespace
}  // namespace kiln
