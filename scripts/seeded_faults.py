#!/usr/bin/env python3
"""Seed faults one at a time in copies of the lambda calculus and KOOL, for `kiln prop` to find.

Prints a Markdown table. With no FAULT named, it also checks that the sound definitions pass.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ["specs/lambda", "specs/kool", "proptests/languages"]
PATIENCE_SECONDS = 60
UNLIMITED = 100_000_000

LAMBDA = "-d specs/lambda/lambda.md"
KOOL = "-d proptests/languages/kool-invariants.md --generator program --size 6 --shrink-program"
PROPERTIES = {
    "soundness": f"{LAMBDA} --assume wellTyped --never stuck --finally keepsType",
    "substitution": f"{LAMBDA} --assume typedLet --holds substLemma",
    "invariants": f"{KOOL} --invariant sound",
    "determinism": "-d proptests/languages/kool-programs.md --generator sequential --size 6"
    " --shrink-program --deterministic",
}
PROGRAMS_TO_PASS = {"soundness": 20_000, "substitution": 20_000}
USUAL_PROGRAMS_TO_PASS = 2_000


class Fault(NamedTuple):
    name: str
    meaning: str
    property: str
    file: str
    sound: str
    faulty: str


def in_lambda(name: str, meaning: str, sound: str, faulty: str, lemma: bool = False) -> Fault:
    tested = "substitution" if lemma else "soundness"
    return Fault(name, meaning, tested, "specs/lambda/lambda.md", sound, faulty)


def in_kool(name: str, meaning: str, page: str, sound: str, faulty: str) -> Fault:
    return Fault(name, meaning, "invariants", f"specs/kool/{page}.md", sound, faulty)


FAULTS = [
    in_lambda(
        "swapped-premise",
        "a call checks its argument against the result type",
        "callType(S -> T, S) => T",
        "callType(S -> T, T) => S",
    ),
    in_lambda(
        "unequal-branches",
        "the branches of `if` may differ in type",
        "ifType(bool, T, T) => T",
        "ifType(bool, T, _:Type) => T",
    ),
    in_lambda(
        "any-condition",
        "a condition may have any type",
        "ifType(bool, T, T) => T",
        "ifType(_:Type, T, T) => T",
    ),
    in_lambda(
        "wrong-projection",
        "`snd` evaluates to the first part",
        "rule snd {A, B} => B",
        "rule snd {A, B} => A",
    ),
    in_lambda(
        "outer-binding",
        "the type checker lets an outer variable hide a `let`",
        "letType(G, X, T:Type, B) => typeOf((G, X : T), B)",
        "letType(G, X, T:Type, B)"
        " => typeOf(#if typeOf(G, X) ==K wrong #then (G, X : T) #else G #fi, B)",
    ),
    in_lambda(
        "no-shadowing",
        "substitution goes under a binder of the same name",
        "requires X in free(B) andBool X =/=K Y",
        "requires X in free(B)",
    ),
    in_lambda(
        "skipped-initialiser",
        "substitution skips what a `let` binds",
        "= subst(A, X, V) in body",
        "= A in body",
    ),
    in_lambda(
        "capture",
        "substitution never renames a binder",
        "unlike(Y, free(V) |Set free(fun Y : int . B))",
        "unlike(Y, free(fun Y : int . B) -Set free(V))",
        lemma=True,
    ),
    in_kool(
        "lock-kept",
        "a thread that ends leaves its locks busy",
        "threads",
        "L |-> _ => .Map ...</holds>\n    <busy>... SetItem(L) => .Set ...</busy>",
        "_ |-> _ => .Map ...</holds>",
    ),
    in_kool(
        "lock-shared",
        "`acquire` does not wait",
        "threads",
        "<holds>... .Map => L |-> 1 ...</holds>\n"
        "    <busy> Busy => Busy SetItem(L) </busy>\n    requires notBool L in Busy",
        "<holds> Holds => Holds[L <- 1] </holds>\n"
        "    <busy> Busy => Busy |Set SetItem(L) </busy>\n    requires notBool L in_keys(Holds)",
    ),
    in_kool(
        "lock-inherited",
        "a new thread holds its parent's locks",
        "threads",
        "...</thread>\n    (.Bag => <thread>... <k> E </k>",
        "<holds> H </holds> ...</thread>\n    (.Bag => <thread>... <k> E </k> <holds> H </holds>",
    ),
    in_kool(
        "handler-kept",
        "a `try` that ends does not pop its handler",
        "exceptions",
        "handler(_, _, _, _, _, _, _, Handlers) => Handlers",
        "handler(_, _, _, _, _, _, _, _)",
    ),
    in_kool(
        "return-keeps-handlers",
        "`return` keeps the handlers of the method",
        "sends",
        "    <estack> _ => Handlers </estack>\n",
        "",
    ),
    in_kool(
        "throw-keeps-frames",
        "`throw` does not unwind the calls",
        "exceptions",
        "    <mstack> _ => Frames </mstack>\n",
        "",
    ),
    in_kool(
        "break-keeps-handlers",
        "`break` keeps the handlers of the loop's body",
        "control",
        "<estack> _ => Handlers </estack>\n    <lstack> inLoop(_, After",
        "<lstack> inLoop(_, After",
    ),
    in_kool(
        "catch-variable-leaks",
        "the variable of `catch` stays in scope, as in the paper's appendix",
        "exceptions",
        "Recover ~> restore(Env) ~> K",
        "Recover ~> K",
    ),
    in_kool(
        "dangling-variable",
        "a variable with no value gets no entry in the store",
        "variables",
        "rule bind (X, Xs) to .Vals => bind (X, Xs) to (nil, .Vals)",
        "rule <k> bind (X, Xs) to .Vals => bind Xs to .Vals ...</k>"
        " <env> Env => Env[X <- !_:Loc] </env>",
    ),
    in_kool(
        "overlapping-cases",
        "`typecase` may skip a case that matches, as in the paper's rule 32",
        "objects",
        " requires notBool C in Kinds",
        "",
    )._replace(property="determinism"),
]


class Attempt(NamedTuple):
    verdict: str
    programs: int
    seconds: float
    program: str


def attempt(kiln: Path, folder: Path, tested: str, programs: int, seed: int) -> Attempt:
    words = [*PROPERTIES[tested].split(), "--programs", str(programs), "--seed", str(seed)]
    if programs == UNLIMITED:
        words += ["--timeout", str(PATIENCE_SECONDS)]
    start = time.monotonic()
    result = subprocess.run(
        [kiln, "prop", *words, "--output", "json"],
        cwd=folder,
        capture_output=True,
        text=True,
        check=False,
    )
    if not result.stdout:
        sys.exit(result.stderr)
    report = json.loads(result.stdout)
    verdict = report["verdict"] if report["complete"] else "unknown"
    return Attempt(verdict, report["programs"], time.monotonic() - start, report.get("program", ""))


def seed_fault(fault: Fault, folder: Path) -> None:
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("tests"))
    text = (folder / fault.file).read_text()
    if text.count(fault.sound) != 1:
        sys.exit(f"{fault.name}: {fault.file} must hold this once:\n{fault.sound}")
    (folder / fault.file).write_text(text.replace(fault.sound, fault.faulty))


def finds(kiln: Path, fault: Fault, seeds: int) -> bool:
    with tempfile.TemporaryDirectory() as name:
        seed_fault(fault, Path(name))
        tries = [attempt(kiln, Path(name), fault.property, UNLIMITED, n) for n in range(seeds)]
    found = all(each.verdict == "refuted" for each in tries)
    programs = statistics.median_high(each.programs for each in tries)
    seconds = max(each.seconds for each in tries)
    shown = " ".join(f"`{line}`" for line in tries[0].program.splitlines())
    cells = [fault.name, fault.meaning, programs, f"{seconds:.1f}", shown if found else "NOT FOUND"]
    print("|", " | ".join(str(cell).replace("|", "\\|") for cell in cells), "|", flush=True)
    return found


def passes(kiln: Path, tested: str) -> bool:
    result = attempt(kiln, ROOT, tested, PROGRAMS_TO_PASS.get(tested, USUAL_PROGRAMS_TO_PASS), 0)
    print(f"{tested}, with no fault: {result.verdict}, {result.programs} programs", result.program)
    return result.verdict == "passed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kiln", type=Path, default=ROOT / "build" / "kiln")
    parser.add_argument("--seeds", type=int, default=1, help="how many to try for each fault")
    parser.add_argument("names", metavar="FAULT", nargs="*", help="by default all")
    options = parser.parse_args()
    known = {fault.name: fault for fault in FAULTS}
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no fault {unknown[0]}; there are {', '.join(known)}")
    if options.seeds < 1:
        parser.error("--seeds is at least 1")

    kiln = options.kiln.resolve()
    print("| Fault | Meaning | Programs | Seconds | Counterexample |\n|---|---|---|---|---|")
    verdicts = [finds(kiln, known[name], options.seeds) for name in options.names or known]
    if not options.names:
        print()
        verdicts += [passes(kiln, tested) for tested in PROPERTIES]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
