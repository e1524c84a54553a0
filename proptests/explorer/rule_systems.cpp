// Random definitions, in which threads go through numbered states and share every kind of cell.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>

#include "proptests/explorer/agreement.hpp"
#include "proptests/rewriter/choices.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::proptests {
namespace {

constexpr std::string_view kPreamble = R"k(
module RANDOM-SYNTAX
  imports INT-SYNTAX
endmodule
module RANDOM
  imports RANDOM-SYNTAX
  imports INT
  imports BOOL
  imports MAP
  imports SET
  imports LIST
  syntax Loc [name]
  syntax Value ::= Int | Loc
  syntax Value ::= "zero" [function]
  rule zero => 0
  syntax KItem ::= "start" | s(Int)
  configuration
    <threads> <thread multiplicity="*">
      <k> start </k> <r> $PGM:Int </r> <p> zero </p> <q> zero </q>
    </thread> </threads>
    <g> 0 </g> <box> zero </box> <store heap=""> .Map </store> <busy> .Set </busy>
    <table> .Map </table> <out stream="stdout"> .List </out> <status exit=""> 0 </status>
  syntax Value ::= peek(Value) [function]
  rule [[ peek(L:Loc) => V ]] <store>... L |-> V:Value ...</store>
  rule peek(_) => 0 [owise]
  rule <k> start => s(0) </k> <p> _ => !P:Loc </p> <q> _ => !Q:Loc </q>
       <store>... .Map => !P |-> 0 !Q |-> 0 ...</store>
)k";

/// What a rule may do beside moving on. None can make a loop's states endless.
constexpr std::array kActions = {
    "",
    "<r> R => 1 -Int R </r>",
    "<r> 0 </r>",
    "<p> P => Q </p> <q> Q => P </q>",
    "<p> P </p> <q> _ => P </q>",
    "<p> P:Loc </p> <r> _ => V </r> <store>... P |-> V:Int ...</store>",
    "<q> P:Loc </q> <r> _ => V </r> <store>... P |-> V:Int ...</store>",
    "<p> P:Loc </p> <store>... P |-> (V:Int => 1 -Int V) ...</store>",
    "<p> P:Loc </p> <store>... P |-> (_ => 1) ...</store>",
    "<q> P:Loc </q> <r> R </r> <store> S => S[P <- R] </store>",
    "<p> P:Loc </p> <store>... P |-> 1 ...</store>",
    "<p> P:Loc </p> <q> Q </q> <store>... P |-> (_ => Q) ...</store>",
    "<p> P:Loc </p> <q> _ => Q </q> <store>... P |-> Q:Value ...</store>",
    "<p> P:Loc </p> <store>... P |-> Q:Loc Q |-> (_ => 1) ...</store>",
    "<p> P </p> <q> _ => peek(P) </q>",
    "<r> _ => G </r> <g> G </g>",
    "<g> G => 1 -Int G </g>",
    "<g> 1 </g>",
    "<p> P </p> <box> _ => P </box>",
    "<p> _ => P </p> <box> P:Loc </box>",
    "<p> P </p> <busy> B => B SetItem(P) </busy> requires notBool P in B",
    "<q> P </q> <busy> B => B SetItem(P) </busy> requires notBool P in B",
    "<p> P </p> <busy>... SetItem(P) => .Set ...</busy>",
    "<q> P </q> <busy> B => B -Set SetItem(P) </busy>",
    "<p> P </p> <q> Q </q> <table> T => T[P <- Q] </table>",
    "<p> P </p> <q> _ => Q </q> <table>... P |-> Q:Value ...</table>",
};

constexpr std::array kActionsOutsideLoops = {
    "<p> _ => !L:Loc </p> <store>... .Map => !L |-> 0 ...</store>",
    "<q> _ => !L:Loc </q> <store>... .Map => !L |-> 1 ...</store>",
    "<r> R </r> <out>... .List => ListItem(R) </out>",
};

/// Each changes what some reduction may assume of all the other rules.
constexpr std::array kRareActions = {
    "[owise]",
    "<g> 1 </g> [priority(40)]",
    "<p> _ => P </p> <busy>... SetItem(P:Value) => .Set ...</busy>",
    "<r> 1 </r> <status> _ => 1 </status>",
};

class RandomDefinition {
 public:
  RandomDefinition() {
    for (int state = 0; state < last_; ++state) {
      if (state == 1 || (state == 2 && oneIn(3))) {
        addSpawn(state);
        continue;
      }
      addStep(state, state + 1);
      if (state > 2 && oneIn(3)) addStep(state, between(std::min(state + 1, firstInLoop_), last_));
    }
    if (!oneIn(3)) add(fmt::format("<thread>... <k> s({}) </k> ...</thread> => .Bag", last_));
    if (oneIn(10)) add("<g> 1 => 0 </g>");
    if (oneIn(8)) addRendezvous();
  }

  std::string text() const { return text_ + "endmodule\n"; }

  std::vector<std::string> atoms() const {
    return {"{<g> 1 </g>}",
            "{<g> 0 </g>}",
            "{<box> _:Loc </box>}",
            "{<busy> .Set </busy>}",
            "{<r> 1 </r>}",
            fmt::format("{{<k> s({}) </k>}}", between(3, last_)),
            "{<p> P:Loc </p> <store>... P |-> 1 ...</store>}",
            "{<store>... _ |-> 1 ...</store>}"};
  }

 private:
  void add(const std::string& rule) { text_ += "  rule " + rule + "\n"; }

  void addStep(int from, std::int64_t to) {
    const char* action = oneIn(30)                         ? pick(kRareActions)
                         : from < firstInLoop_ && oneIn(4) ? pick(kActionsOutsideLoops)
                                                           : pick(kActions);
    add(fmt::format("<k> s({}) => s({}) </k> {}", from, to, action));
  }

  void addSpawn(int state) {
    const char* given = pick(std::array{"<p> P </p>", "<q> P </q>", "<p> P </p> <q> Q </q>", ""});
    add(
        fmt::format("<thread>... <k> s({}) => s({}) </k> <p> P </p> <q> Q </q> ...</thread>"
                    " (.Bag => <thread>... <k> s({}) </k> <r> {} </r> {} ...</thread>)",
                    state, state + 1, between(3, last_ - 2), below(2), given));
  }

  void addRendezvous() {
    const std::int64_t sender = between(3, last_ - 1);
    const std::int64_t receiver = between(3, last_ - 1);
    add(
        fmt::format("<thread>... <k> s({}) => s({}) </k> <p> P </p> ...</thread>"
                    " <thread>... <k> s({}) => s({}) </k> <q> _ => P </q> ...</thread>",
                    sender, sender + 1, receiver, receiver + 1));
  }

  int last_ = static_cast<int>(between(6, 10));
  int firstInLoop_ = static_cast<int>(between(3, last_));
  std::string text_{kPreamble};
};

TEST(Reductions, AgreeWithPlainSearchOnRandomRules) {
  Coverage coverage;
  onLargeStack([&] {
    forAll(
        [&] {
          const RandomDefinition random;
          const std::string text = random.text();
          note(text.substr(kPreamble.size()));
          const EmbeddedFile files[] = {{"random.k", text}};
          Definition definition({.path = "random.k", .bundled = files, .pathIsBundled = true});
          requireAgreement(definition, {"0", random.atoms(), 20'000}, coverage);
        },
        3);
  });
  coverage.expectAll();
}

}  // namespace
}  // namespace kiln::proptests
