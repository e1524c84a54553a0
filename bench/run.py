#!/usr/bin/env python3
"""Runs kiln beside Maude on the workloads of this folder, and prints a Markdown table.

Figures are medians of whole-process CPU time and peak memory. The two take turns, so a ratio
compares runs made moments apart. Every answer is checked against Maude's.
"""

import argparse
import json
import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from rule_set import write_rule_set

HERE = Path(__file__).resolve().parent
BACKENDS = ("native", "bytecode")


class Workload(NamedTuple):
    stresses: str
    size: int
    tenfold: int  # the size that makes about ten times the work


WORKLOADS = {
    "imp": Workload("heating, cooling, a small map", 10_000, 80_000),
    "lambda": Workload("closures, environments", 27, 32),
    "mergesort": Workload("conditions, deep recursion", 200_000, 2_000_000),
    "peano": Workload("free constructors", 31, 35),
    "redblack": Workload("deep patterns", 200_000, 2_000_000),
    "ring": Workload("non-linear AC matching", 24, 32),
    "rules": Workload("1,100 rules", 3_000_000, 30_000_000),
    "sieve": Workload("one big map", 500_000, 5_000_000),
    "strings": Workload("strings, a big set", 200_000, 2_000_000),
    "threads": Workload("200 threads, one lock", 5_000, 50_000),
    "philosophers": Workload("search, unreduced", 14, 16),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def lift_stack_limit() -> None:
    _, hard = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (hard, hard))


def measure(command: list[str]) -> Cost:
    # Maude recurses on the C stack; kiln needs no such help.
    prepare = lift_stack_limit if command[0] == "maude" else None
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, preexec_fn=prepare
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        output.seek(0)
        return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read())


def median_cost(costs: list[Cost]) -> Cost:
    seconds = statistics.median(cost.seconds for cost in costs)
    return Cost(seconds, statistics.median(cost.megabytes for cost in costs), costs[0].output)


class Race:
    """One workload at one size, with its files in a scratch folder."""

    def __init__(self, kiln: str, folder: Path, name: str, size: int) -> None:
        self.kiln, self.definition = kiln, folder / f"{name}.k"
        self.program, self.script = folder / f"{name}-{size}.input", folder / f"{name}-{size}.maude"
        template = folder / f"{name}.program"
        program = template.read_text() if template.exists() else "@SIZE@"
        script = (folder / f"{name}.maude").read_text()
        self.program.write_text(program.replace("@SIZE@", str(size)))
        self.script.write_text(script.replace("@SIZE@", str(size)))
        self.searches = "\nsearch " in script

    def ours(self, backend: str) -> Cost:
        verb = "search --reduce none -j 1 --output json" if self.searches else "run"
        files = ["-d", str(self.definition), str(self.program)]
        cost = measure([self.kiln, *verb.split(), "--backend", backend, *files])
        answer = json.loads(cost.output)["states"] if self.searches else cost.output.strip()
        return cost._replace(output=str(answer))

    def theirs(self) -> Cost:
        cost = measure(["maude", "-no-banner", "-no-wrap", str(self.script)])
        answers = re.findall(r"states: (\d+)" if self.searches else r"answer\((\d+)\)", cost.output)
        return cost._replace(output=answers[-1])


def compare(race: Race, name: str, runs: int) -> dict[str, float]:
    """Prints a row, and gives Maude's time over that of each back end."""
    for backend in BACKENDS:
        race.ours(backend)  # fills the caches
    rounds = [[race.theirs(), *map(race.ours, BACKENDS)] for _ in range(runs)]
    if len({cost.output for costs in rounds for cost in costs}) != 1:
        sys.exit(f"{name}: the answers differ: {[cost.output for cost in rounds[0]]}")
    maude, *ours = (median_cost(list(costs)) for costs in zip(*rounds))
    ratios = {backend: maude.seconds / cost.seconds for backend, cost in zip(BACKENDS, ours)}
    cells = [
        f"`{name}`",
        WORKLOADS[name].stresses,
        f"{maude.seconds:.2f} s, {maude.megabytes:.0f} MB",
    ]
    for backend, cost in zip(BACKENDS, ours):
        cells += [f"{cost.seconds:.3f} s, {cost.megabytes:.0f} MB", f"{ratios[backend]:.1f}x"]
    print(f"| {' | '.join(cells)} |", flush=True)
    return ratios


def print_comparison(kiln: str, folder: Path, names: list[str], runs: int) -> None:
    print(
        "| Workload | Stresses | Maude | Native | Ratio | Bytecode | Ratio |\n" + "|---" * 7 + "|"
    )
    ratios = [compare(Race(kiln, folder, name, WORKLOADS[name].size), name, runs) for name in names]
    native, bytecode = (statistics.geometric_mean(row[key] for row in ratios) for key in BACKENDS)
    print(f"| Geometric mean | | | | **{native:.1f}x** | | **{bytecode:.1f}x** |")


def print_growth(kiln: str, folder: Path, names: list[str], runs: int) -> None:
    print("| Workload | Size | Native | Larger size | Native | Time grew |\n" + "|---" * 6 + "|")
    for name in names:
        cells, seconds = [f"`{name}`"], []
        for size in WORKLOADS[name][1:]:
            race = Race(kiln, folder, name, size)
            cost = median_cost([race.ours("native") for _ in range(runs + 1)][1:])
            cells += [f"{size:,}", f"{cost.seconds:.3f} s, {cost.megabytes:.0f} MB"]
            seconds.append(cost.seconds)
        print(f"| {' | '.join(cells)} | {seconds[1] / seconds[0]:.1f}x |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(WORKLOADS), help="default: all")
    parser.add_argument("--kiln", default=str(HERE.parent / "build" / "kiln"))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--growth", action="store_true", help="kiln alone, at ten times the work")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in WORKLOADS]:
        parser.error(f"no workload is called {unknown[0]}; there are {', '.join(WORKLOADS)}")
    if not options.growth and shutil.which("maude") is None:
        parser.error("maude is not on PATH; on Debian, apt-get install maude")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(HERE / "workloads", Path(scratch) / "workloads"))
        write_rule_set(folder)
        report = print_growth if options.growth else print_comparison
        report(options.kiln, folder, options.names, options.runs)


if __name__ == "__main__":
    main()
