#!/usr/bin/env python3
"""Run very large and very deep programs, and show how time and memory grow with their size.

Each runs at a quarter of its size too, so linear growth is a ratio of at most about 4.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OWN = str(ROOT / "tests" / "cli" / "fixtures" / "sizes.k")
KOOL_DESCENT = """class D is
  method down(n) is if n = 0 then return 0; else return self.down(n - 1) + 1; fi end
end
console << (new D).down({})"""


@dataclass
class Case:
    name: str
    size: int
    language: str
    program: Callable[[int], str]  # It prints its size.


def kool_method(body: str) -> str:
    return f"class M is method main is var x; x <- 0; {body} console << x; end end (new M).main"


def nested(n: int) -> str:
    return "(1 + " * n + "0" + ")" * n


CASES = [
    Case("statements", 100_000, OWN, lambda n: "x = 0;\n" + "x = x + 1;\n" * n + "print x;"),
    Case("statements", 100_000, "kool", lambda n: kool_method("x <- x + 1;\n" * n)),
    Case("terms in a chain", 50_000, OWN, lambda n: f"print 0{' + 1' * n};"),
    Case("terms in a chain", 50_000, "kool", lambda n: f"console << (0{' + 1' * n})"),
    Case("terms in a right chain", 50_000, OWN, lambda n: f"print {'1 ++ ' * n}0;"),
    Case("nested brackets", 5_000, OWN, lambda n: f"print {nested(n)};"),
    Case("nested brackets", 5_000, "kool", lambda n: f"console << {nested(n)}"),
    Case("nested calls", 500_000, OWN, lambda n: f"print descend {n};"),
    Case("nested calls", 500_000, "kool", KOOL_DESCENT.format),
    Case("levels of a term", 10_000_000, OWN, lambda n: f"print tower {n};"),
]


def measure(command: list[str], case: Case, size: int) -> tuple[float, float]:
    """Seconds of processor time, and megabytes."""
    with tempfile.NamedTemporaryFile("w") as program:
        program.write(case.program(size))
        program.flush()
        words = [*command, "-d", case.language, program.name]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as child:
            output = child.stdout.read() if child.stdout else ""
            _, status, usage = os.wait4(child.pid, 0)
    if status != 0 or output.strip() != str(size):
        sys.exit(f"{size} {case.name} in {case.language}: status {status}, output {output[:80]!r}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kiln", default=str(ROOT / "build" / "kiln"))
    parser.add_argument("--check", action="store_true", help="only check each result, once")
    parser.add_argument("flags", nargs="*", help="for `kiln run`, after --")
    options = parser.parse_args()
    command = [options.kiln, "run", *options.flags]
    for case in CASES:
        title = f"{case.size:,} {case.name}, in {Path(case.language).name}"
        seconds, megabytes = measure(command, case, case.size)
        if not options.check:
            fewer_seconds, fewer_megabytes = measure(command, case, case.size // 4)
            title = (
                f"{title:48}{seconds:6.2f} s (x{seconds / fewer_seconds:.1f})"
                f"{megabytes:6.0f} MB (x{megabytes / fewer_megabytes:.1f})"
            )
        print(title, flush=True)


if __name__ == "__main__":
    main()
