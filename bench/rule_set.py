"""A workload with a large rule set: an automaton whose every transition is a rule of its own."""

import random
from pathlib import Path

STATES = 100
LETTERS = 10

K_TEXT = """\
module RULES-SYNTAX
  imports INT-SYNTAX
endmodule

module RULES
  imports RULES-SYNTAX
  imports DOMAINS

  configuration <k> $PGM:Int </k> <output stream="stdout"> .List </output>

  syntax State ::= {states}
  syntax Letter ::= {letters}
  syntax State ::= next(State, Letter) [function]
  syntax Letter ::= letter(Int) [function]
  syntax Int ::= weight(State) [function] | walk(State, Int, Int) [function]

{rules}
  rule walk(S, 0, _) => weight(S)
  rule walk(S, N, X) => walk(next(S, letter(X %Int {count})), N -Int 1, (X *Int 48271) %Int 2147483647)
    requires N >Int 0
  rule <k> N:Int => .K </k> <output>... .List => ListItem(walk(s0(0), N, 1)) ListItem("\\n") </output>
endmodule
"""

MAUDE_TEXT = """\
fmod RULES is
  protecting INT .
  sorts State Letter Answer .
  ops {states} : Int -> State [ctor] .
  ops {letters} : -> Letter [ctor] .
  op next : State Letter -> State .
  op letter : Int -> Letter .
  op weight : State -> Int .
  op walk : State Int Int -> Int .
  op answer : Int -> Answer [ctor] .
  var S : State . vars N X W : Int .
{rules}
  eq walk(S, 0, X) = weight(S) .
  eq walk(S, N, X) = walk(next(S, letter(X rem {count})), N - 1, (X * 48271) rem 2147483647) [owise] .
endfm

red answer(walk(s0(0), @SIZE@, 1)) .
quit
"""


def equations(plus: str) -> list[tuple[str, str]]:
    draw = random.Random(1)
    found = [(f"letter({letter})", f"a{letter}") for letter in range(LETTERS)]
    for state in range(STATES):
        found.append((f"weight(s{state}(W))", "W"))
        for letter in range(LETTERS):
            target = f"s{draw.randrange(STATES)}(W {plus} {draw.randrange(9)})"
            found.append((f"next(s{state}(W), a{letter})", target))
    return found


def write_rule_set(folder: Path) -> None:
    """Writes rules.k and rules.maude."""
    states = [f"s{state}" for state in range(STATES)]
    letters = [f"a{letter}" for letter in range(LETTERS)]
    k_text = K_TEXT.format(
        states=" | ".join(f"{state}(Int)" for state in states),
        letters=" | ".join(f'"{letter}"' for letter in letters),
        rules="\n".join(f"  rule {left} => {right}" for left, right in equations("+Int")),
        count=LETTERS,
    )
    maude_text = MAUDE_TEXT.format(
        states=" ".join(states),
        letters=" ".join(letters),
        rules="\n".join(f"  eq {left} = {right} ." for left, right in equations("+")),
        count=LETTERS,
    )
    (folder / "rules.k").write_text(k_text)
    (folder / "rules.maude").write_text(maude_text)
