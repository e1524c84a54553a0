#!/usr/bin/env python3
"""Compare kiln's verdicts with Maude's, on random input.

`ltl` writes random transition systems both in K and in Maude, and puts random formulas to both
model checkers. `kool PEER` puts random concurrent programs to kiln and to PEER, a command that runs
Hills and Roşu's definition of KOOL on Maude: `PEER search FILE` and `PEER ltl FILE FORMULA`.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
VALUES = 3
FORMULAS_FOR_A_SYSTEM = 12
UNARY = {"!": "~", "[]": "[]", "<>": "<>", "X": "O"}
BINARY = {"&&": "/\\", "||": "\\/", "->": "->", "<->": "<->", "U": "U", "V": "R", "W": "W"}
STATEMENTS = [
    "flag <- no;",
    "flag <- yes;",
    "x <- y;",
    "y <- x;",
    "x <- x + y;",
    "console << x;",
    "console << y;",
    "while flag do nil; od",
    "acquire no; acquire yes; release yes; release no;",
    "acquire yes; acquire no; release no; release yes;",
    "acquire self; x <- x + y; release self;",
]


class Twins(NamedTuple):
    """One thing, in both notations."""

    kiln: str
    maude: str


class Comparison(NamedTuple):
    subject: str
    kind: str
    ours: object
    theirs: object


def output_of(*command: str | Path) -> str:
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    ).stdout


def random_formula(depth: int) -> Twins:
    if depth == 0 or random.random() < 0.15:
        cell, value = random.choice("xy"), random.randrange(VALUES)
        return Twins(f"{{<{cell}> {value} </{cell}>}}", f"{cell}({value})")
    left = random_formula(depth - 1)
    if random.random() < 0.5:
        sign = random.choice(list(UNARY))
        return Twins(f"({sign} {left.kiln})", f"({UNARY[sign]} {left.maude})")
    sign, right = random.choice(list(BINARY)), random_formula(depth - 1)
    return Twins(
        f"({left.kiln} {sign} {right.kiln})", f"({left.maude} {BINARY[sign]} {right.maude})"
    )


def random_system() -> Twins:
    k_rules, maude_rules = [], []
    for _ in range(random.randint(3, 8)):
        x, y = (random.choice([name, name, *map(str, range(VALUES))]) for name in "XY")
        new_x, new_y = (random.choice([x, y, *map(str, range(VALUES))]) for _ in range(2))
        if (x, y) == (new_x, new_y):
            continue
        k_rules.append(f"rule <x> {x} => {new_x} </x> <y> {y} => {new_y} </y>")
        maude_rules.append(f"rl at({x}, {y}) => at({new_x}, {new_y}) .")
    k_lines = ["module SYSTEM", "imports INT", "configuration <x> 0 </x> <y> 0 </y>", *k_rules]
    maude_lines = [
        "load model-checker",
        "mod SYSTEM is inc MODEL-CHECKER . pr NAT . vars X Y : Nat .",
        "op at : Nat Nat -> State [ctor] . ops x y : Nat -> Prop .",
        "eq at(X, Y) |= x(X) = true . eq at(X, Y) |= y(Y) = true .",
        *maude_rules,
    ]
    return Twins("\n".join([*k_lines, "endmodule\n"]), "\n".join([*maude_lines, "endm\n"]))


def compare_ltl(kiln: str, folder: Path) -> Iterator[Comparison]:
    system = random_system()
    formulas = [random_formula(3) for _ in range(FORMULAS_FOR_A_SYSTEM)]
    checks = "".join(f"red modelCheck(at(0, 0), {formula.maude}) .\n" for formula in formulas)
    (folder / "system.k").write_text(system.kiln)
    (folder / "system.maude").write_text(f"{system.maude}{checks}quit\n")
    sorts = re.findall(r"result (\w+):", output_of("maude", "-no-banner", folder / "system.maude"))
    for formula, sort in zip(formulas, sorts, strict=True):
        words = ["check", "--output", "json", "-d", str(folder / "system.k"), "--ltl", formula.kiln]
        ours = json.loads(output_of(kiln, *words))["verdict"]
        theirs = "holds" if sort == "Bool" else "refuted"
        yield Comparison(system.kiln + formula.kiln, theirs, ours, theirs)


def compare_kool(kiln: str, peer: str, folder: Path) -> Iterator[Comparison]:
    first, second = (" ".join(random.choices(STATEMENTS, k=random.randint(2, 3))) for _ in range(2))
    text = f"""class Main is
  var x, y, flag, yes, no;
  method first is {first} end
  method second is {second} end
  method run is
    x <- 1; y <- 2; yes <- true; no <- false; flag <- {random.choice(["yes", "no"])};
    spawn self.first; spawn self.second;
  end
end
(new Main).run
"""
    program = folder / "program.kool"
    program.write_text(text)
    ours, theirs = (
        {key: json.loads(report)[key] for key in ("outputs", "deadlock")}
        for report in (
            output_of(kiln, "search", "--output", "json", program),
            output_of(peer, "search", program),
        )
    )
    yield Comparison(text, "search, deadlock" if theirs["deadlock"] else "search", ours, theirs)
    ends = ["--ltl", "<> {<threads> .Bag </threads>}"]
    verdict = json.loads(output_of(kiln, "check", "--output", "json", *ends, program))["verdict"]
    holds = output_of(peer, "ltl", program, "<> finished").startswith("holds")
    expected = "holds" if holds else "refuted"
    yield Comparison(text, f"termination {expected}", verdict, expected)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--kiln", default=str(ROOT / "build" / "kiln"))
    parser.add_argument("--count", type=int, default=25, help="systems or programs")
    parser.add_argument("--seed", type=int, default=1)
    modes = parser.add_subparsers(dest="mode", required=True)
    modes.add_parser("ltl")
    modes.add_parser("kool").add_argument("peer", metavar="PEER")
    options = parser.parse_args()

    random.seed(options.seed)
    agreed: Counter[str] = Counter()
    differed = 0
    with tempfile.TemporaryDirectory() as name:
        for _ in range(options.count):
            for result in (
                compare_ltl(options.kiln, Path(name))
                if options.mode == "ltl"
                else compare_kool(options.kiln, options.peer, Path(name))
            ):
                if result.ours == result.theirs:
                    agreed[result.kind] += 1
                else:
                    differed += 1
                    print(f"{result.subject}\nkiln: {result.ours}\nMaude: {result.theirs}\n")
    print(f"{agreed.total()} agree ({dict(sorted(agreed.items()))}), {differed} differ")
    return 0 if agreed and not differed else 1


if __name__ == "__main__":
    sys.exit(main())
