// The generator, the mutator and the shrinker, on the grammars of the bundled languages.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "explorer/generate/generator.hpp"
#include "explorer/generate/language.hpp"
#include "explorer/generate/shrinker.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kSamples = 300;
constexpr std::size_t kSize = 30;

void withGrammar(const std::string& name, const std::function<void(Language&, Shapes&)>& test) {
  onLargeStack([&] {
    Definition definition({.path = KILN_SOURCE_DIR "/specs/" + name + "/" + name + ".md"});
    Language language(definition, Host({.live = false}));
    Shapes shapes(definition, {language.programSort()});
    test(language, shapes);
  });
}

void addProductions(const Ast& tree, std::set<ProductionId>& found) {
  if (tree.kind == AstKind::Apply) found.insert(tree.production);
  for (const Ast& child : tree.children) addProductions(child, found);
}

TEST(Generation, TreesAndTheirMutantsReadBackAsThemselves) {
  withGrammar("lambda", [](Language& language, Shapes& shapes) {
    const Syntax& syntax = language.definition().syntax();
    Generator generator(shapes, 1);
    for (std::size_t count = 0; count < kSamples; ++count) {
      Sample sample = generator.generate(kSize);
      ASSERT_LE(sizeOf(sample), kSize);
      for (std::size_t left = count % 4; left > 0; --left) {
        generator.mutate(sample, generator.generate(kSize));
      }
      const std::string text = language.print(sample.front());
      ASSERT_EQ(showAst(syntax, language.parse(text)), showAst(syntax, sample.front())) << text;
    }
  });
}

TEST(Generation, UsesEveryProductionOfProgramsAndNoOther) {
  withGrammar("kool", [](Language& language, Shapes& shapes) {
    Generator generator(shapes, 1);
    std::set<ProductionId> used;
    for (std::size_t count = 0; count < kSamples; ++count) {
      addProductions(generator.generate(kSize).front(), used);
    }
    const Syntax& syntax = language.definition().syntax();
    for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
      const Production& production = syntax.productions[id];
      const std::string& module = syntax.modules[production.module].name;
      const bool ofPrograms = module == "KOOL-CORE-SYNTAX" || module == "KOOL-SUGAR-SYNTAX";
      if (production.kind != ProductionKind::Plain) continue;
      EXPECT_EQ(used.contains(id), ofPrograms) << syntax.showProduction(production);
    }
  });
}

TEST(Shrinking, LeavesOnlyWhatTheFailureNeeds) {
  withGrammar("lambda", [](Language& language, Shapes& shapes) {
    const auto fails = [&](const Sample& sample) {
      return language.print(sample.front()).find("<=") != std::string::npos;
    };
    Generator generator(shapes, 1);
    std::size_t shrunk = 0;
    for (std::size_t count = 0; count < kSamples / 10; ++count) {
      const Sample sample = generator.generate(kSize);
      if (!fails(sample)) continue;
      const std::string text = language.print(shrink(shapes, sample, fails).front());
      EXPECT_EQ(text.size(), std::string("0 <= 0").size()) << text;
      ++shrunk;
    }
    EXPECT_GT(shrunk, 0U);
  });
}

}  // namespace
}  // namespace kiln::generate
