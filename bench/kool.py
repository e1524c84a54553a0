#!/usr/bin/env python3
"""Times the KOOL programs of bench/kool at two sizes, and Fibonacci beside CPython."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from run import HERE, Cost, measure, median_cost

# The second size makes about ten times the work.
SIZES = {
    "dispatch": (100_001, 1_000_001),
    "exceptions": (300_000, 3_000_000),
    "fib": (27, 32),
    "linked-list": (500_000, 5_000_000),
    "loop-arithmetic": (1_000_000, 10_000_000),
}
SEARCHES = {"locked-counter": 100, "philosophers": 10}
PYTHON_FIB = """
class Main:
    def fib(self, n):
        if n < 2: return n
        return self.fib(n - 1) + self.fib(n - 2)
print(Main().fib({}))
"""


def write_program(folder: Path, name: str, size: int) -> str:
    program = folder / f"{name}-{size}.kool"
    program.write_text((HERE / "kool" / f"{name}.program").read_text().replace("@SIZE@", str(size)))
    return str(program)


def cell(cost: Cost) -> str:
    return f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB"


def print_growth(kiln: str, folder: Path, runs: int) -> None:
    print("| Program | Size | Cost | Larger size | Cost | Time grew |\n" + "|---" * 6 + "|")
    for name, sizes in SIZES.items():
        commands = [[kiln, "run", write_program(folder, name, size)] for size in sizes]
        small, large = (median_cost([measure(line) for _ in range(runs)]) for line in commands)
        cells = [f"`{name}`", f"{sizes[0]:,}", cell(small), f"{sizes[1]:,}", cell(large)]
        print(f"| {' | '.join(cells)} | {large.seconds / small.seconds:.1f}x |", flush=True)


def print_searches(kiln: str, folder: Path, runs: int) -> None:
    print("\n| Search | Size | States | Cost |\n" + "|---" * 4 + "|")
    for name, size in SEARCHES.items():
        command = [kiln, "search", "-j", "1", "--output", "json", write_program(folder, name, size)]
        cost = median_cost([measure(command) for _ in range(runs)])
        print(f"| `{name}` | {size} | {json.loads(cost.output)['states']:,} | {cell(cost)} |")


def print_python(kiln: str, folder: Path, runs: int) -> None:
    size = SIZES["fib"][0]
    commands = (
        [kiln, "run", write_program(folder, "fib", size)],
        [sys.executable, "-c", PYTHON_FIB.format(size)],
    )
    rounds = [[measure(command) for command in commands] for _ in range(runs)]
    ours, theirs = (median_cost(list(costs)) for costs in zip(*rounds))
    if ours.output != theirs.output:
        sys.exit(f"fib: kiln answers {ours.output!r}, and CPython {theirs.output!r}")
    ratio = ours.seconds / theirs.seconds
    print(
        f"\nfib({size}): {ours.seconds:.3f} s, {ratio:.1f} times CPython's {theirs.seconds:.3f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kiln", default=str(HERE.parent / "build" / "kiln"))
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for report in print_growth, print_searches, print_python:
            report(options.kiln, Path(scratch), options.runs)


if __name__ == "__main__":
    main()
