#include "rewriter/builtins/substitution.hpp"
#include "tests/rewriter/hook_fixture.hpp"

namespace kiln {
namespace {

using CollectionHooks = HookTest;

TEST_F(CollectionHooks, Maps) {
  expect({{"MAP.difference", {"<a 1 b 2>", "<a 1 b 3 c 4>"}, "<b 2>"},
          {"MAP.updateAll", {"<a 1 b 2>", "<b 3 c 4>"}, "<a 1 b 3 c 4>"},
          {"MAP.removeAll", {"<a 1 b 2>", "{b c}"}, "<a 1>"},
          {"MAP.inclusion", {"<a 1>", "<a 1>"}, "true"},
          {"MAP.inclusion", {"<a 1>", "<a 2 b 1>"}, "false"},
          {"MAP.keys", {"<a 1 b 2>"}, "{a b}"},
          {"MAP.keys_list", {"<a 1>"}, "[a]"},
          {"MAP.values", {"<a 1 b 1>"}, "[1 1]"},
          {"MAP.choice", {"<a 1>"}, "a"},
          {"MAP.choice", {"<>"}, "undefined"}});
}

TEST_F(CollectionHooks, Sets) {
  expect({{"SET.intersection", {"{1 2 3}", "{3 4}"}, "{3}"},
          {"SET.inclusion", {"{}", "{}"}, "true"},
          {"SET.inclusion", {"{1 2}", "{1}"}, "false"},
          {"SET.list2set", {"[2 1 2]"}, "{1 2}"},
          {"SET.set2list", {"{1}"}, "[1]"},
          {"SET.choice", {"{}"}, "undefined"}});
}

TEST_F(CollectionHooks, Lists) {
  expect({{"LIST.make", {"2", "x"}, "[x x]"},
          {"LIST.make", {"-1", "x"}, "undefined"},
          {"LIST.make", {"99999999999", "x"}, "limit"},
          {"LIST.updateAll", {"[1 2 3]", "1", "[a b]"}, "[1 a b]"},
          {"LIST.updateAll", {"[1 2 3]", "2", "[a b]"}, "undefined"},
          {"LIST.fill", {"[1 2 3]", "0", "2", "x"}, "[x x 3]"},
          {"LIST.range", {"[1 2 3]", "1", "1"}, "[2]"},
          {"LIST.range", {"[1 2]", "1", "1"}, "[]"},
          {"LIST.range", {"[]", "0", "0"}, "[]"},
          {"LIST.range", {"[1]", "1", "1"}, "undefined"},
          {"LIST.in", {"2", "[1 2]"}, "true"},
          {"LIST.in", {"3", "[1 2]"}, "false"}});
}

class SubstitutionHooks : public HookTest {
 protected:
  SubstitutionHooks() { signature.edit(lambda_).binder = signature.edit(let_).binder = true; }

  Owned app(Term function, Term argument) const { return makeNode(app_, {function, argument}); }
  Owned lambda(Term variable, Term body) const { return makeNode(lambda_, {variable, body}); }
  Owned let(Term variable, Term value, Term body) const {
    return makeNode(let_, {variable, value, body});
  }
  std::string put(const Owned& value, const Owned& variable, const Owned& term) {
    return show(apply("SUBSTITUTION.substOne", {term, value, variable}));
  }

  const Owned x = read("x");
  const Owned y = read("y");
  const Owned y0 = read("y0");

 private:
  SymbolId app_ = constructor("app", 2);
  SymbolId lambda_ = constructor("lambda", 2);
  SymbolId let_ = constructor("let", 3);
};

TEST_F(SubstitutionHooks, ABinderShadowsOnlyInItsLastArgument) {
  EXPECT_EQ(put(y, x, app(x, lambda(x, x))), "app(y lambda(x x))");
  EXPECT_EQ(put(y, x, let(x, x, x)), "let(x y x)");
}

TEST_F(SubstitutionHooks, RenamesOnlyWhatWouldCapture) {
  EXPECT_EQ(put(y, x, lambda(y, app(x, y))), "lambda(y0 app(y y0))");
  EXPECT_EQ(put(y, x, lambda(y, y)), "lambda(y y)");
  EXPECT_EQ(put(lambda(y, y), x, lambda(y, x)), "lambda(y lambda(y y))");
}

TEST_F(SubstitutionHooks, ANewNameNeitherCapturesNorIsCaptured) {
  EXPECT_EQ(put(y, x, lambda(y, app(x, y0))), "lambda(y1 app(y y0))");
  EXPECT_EQ(put(y, x, lambda(y, lambda(y0, app(x, app(y, y0))))),
            "lambda(y0 lambda(y00 app(y app(y0 y00))))");
}

TEST_F(SubstitutionHooks, OnlyShadowingBindersAreRenamedForShow) {
  const Owned term = app(lambda(y, app(lambda(y, app(y, y0)), y)), lambda(y, y));
  EXPECT_EQ(show(builtins::renameShadowingBinders(signature, term)),
            "app(lambda(y app(lambda(y1 app(y1 y0)) y)) lambda(y y))");
}

TEST_F(SubstitutionHooks, AMapIsAppliedAtOnceAndWithinCollections) {
  expect({{"SUBSTITUTION.substMany", {"[x y z]", "<x y y x>"}, "[y x z]"},
          {"SUBSTITUTION.substMany", {"{x y}", "<x y>"}, "{y}"},
          {"SUBSTITUTION.substOne", {"[1]", "2", "1"}, "undefined"}});
}

}  // namespace
}  // namespace kiln
