#!/usr/bin/env python3
"""Put the KOOL programs that `kiln prop` generates to kiln and to PEER, and compare the results.

PEER runs Hills and Roşu's definition of KOOL on Maude: `PEER run FILE` and `PEER search FILE`.
A program with threads is searched, and any other is run.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
GENERATOR = ["-d", "proptests/languages/kool-programs.md", "--generator", "program", "--size", "8"]
INPUT = "5\n-12\n7\n"
PATIENCE_SECONDS = 120


class Result(NamedTuple):
    ending: str
    outputs: list[str]


def completed(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=ROOT,
        input=INPUT,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )


def without_additions(text: str) -> str:
    """The peer has no program points, and gets stuck where an assertion would fail."""
    text = re.sub(r"@\w+;", "nil;", text)
    return re.sub(r"assert ([^;]*);", r"if \1 then nil; else nil <- nil; fi", text)


def result_of_run(run: subprocess.CompletedProcess[str]) -> Result:
    fault = re.search(r"uncaught exception: \w+|deadlock|stuck|assertion failed", run.stderr)
    if run.returncode != (1 if fault else 0):
        return Result(f"status {run.returncode}: {run.stderr}", [run.stdout])
    ending = fault[0].replace("assertion failed", "stuck") if fault else "finished"
    return Result(ending, [run.stdout])


def result_of_search(search: subprocess.CompletedProcess[str]) -> Result:
    report = json.loads(search.stdout)
    return Result("threads, deadlock" if report["deadlock"] else "threads", report["outputs"])


def results(kiln: Path, peer: Path, program: Path) -> tuple[Result, Result]:
    text = program.read_text()
    twin = program.with_suffix(".kool")
    twin.write_text(without_additions(text))
    if "spawn" in text:
        ours = completed(kiln, "search", "-d", "kool", "--output", "json", program)
        return result_of_search(ours), result_of_search(completed(peer, "search", twin))
    ours = completed(kiln, "run", "-d", "kool", program)
    return result_of_run(ours), result_of_run(completed(peer, "run", twin))


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--kiln", type=Path, default=ROOT / "build" / "kiln")
    parser.add_argument("--programs", default="500")
    parser.add_argument("--seed", default="0")
    parser.add_argument("peer", metavar="PEER", type=Path)
    options = parser.parse_args()
    kiln, peer = options.kiln.resolve(), options.peer.resolve()

    agreed: Counter[str] = Counter()
    differed = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "input").write_text(INPUT)
        words = ["--programs", options.programs, "--seed", options.seed, "--output", "pretty"]
        words += ["--finally", "true", "--input", f"{folder}/input", "--save", f"{folder}/programs"]
        generated = completed(kiln, "prop", *GENERATOR, *words)
        print(generated.stdout + generated.stderr, end="", flush=True)
        if generated.returncode != 0:
            return 1
        for program in sorted((folder / "programs").iterdir()):
            ours, theirs = results(kiln, peer, program)
            if ours == theirs:
                agreed[ours.ending.partition(":")[0]] += 1
            else:
                differed += 1
                print(f"{program.read_text()}kiln: {ours}\nMaude: {theirs}\n", flush=True)
    print(f"{agreed.total()} agree ({dict(sorted(agreed.items()))}), {differed} differ")
    return 0 if agreed and not differed else 1


if __name__ == "__main__":
    sys.exit(main())
