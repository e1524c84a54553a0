#!/usr/bin/env python3
"""Compare what one process answers with what MPI ranks do, or with a search that is often killed.

    compare_ranks.py --ranks 1,2,3,4 -- search race.kool
    compare_ranks.py --ranks 0,2,3 --kills 5 -- check --races race.kool

0 ranks is kiln itself. With --kills, the sittings take the numbers of ranks in turn. In each, one
process gets SIGKILL at a random moment after a checkpoint, and the next sitting resumes that.
"""

import argparse
import itertools
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent


def answer_in(output: bytes) -> object:
    """Without the witnesses, as any of those that are equally short may be shown."""
    report = json.loads(output)
    for outcome in report.get("outcomes", []):
        for key in ("witness", "steps", "explanation"):
            outcome.pop(key, None)
    if "counterexample" in report:
        report["counterexample"] = report["counterexample"]["kind"]
    return report


def children_of(parent: int) -> list[int]:
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            if f"\nPPid:\t{parent}\n" in status.read_text():
                children.append(int(status.parent.name))
        except OSError:
            pass  # It has ended.
    return children


def version_of(checkpoint: Path) -> int | None:
    return checkpoint.stat().st_mtime_ns if checkpoint.exists() else None


class Question:
    def __init__(self, build: Path, words: list[str], standard_input: Path) -> None:
        self.build = build
        self.words = [*words, "--output", "json"]
        self.standard_input = standard_input
        self.expected = answer_in(self.start(0).communicate()[0])

    def start(self, ranks: int, *flags: str) -> subprocess.Popen[bytes]:
        command = [str(SCRIPTS / "mpirun-here"), "-n", str(ranks), str(self.build / "kiln-mpi")]
        with self.standard_input.open("rb") as source:
            return subprocess.Popen(
                [*(command if ranks else [str(self.build / "kiln")]), *self.words, *flags],
                stdin=source,
                stdout=subprocess.PIPE,
            )

    def require(self, output: bytes, ranks: int) -> None:
        if not output or answer_in(output) != self.expected:
            sys.exit(f"on {ranks} ranks the answer differs: {output[:300]!r}")

    def kill_and_resume(self, counts: list[int], kills: int, seconds: float) -> None:
        with tempfile.TemporaryDirectory() as folder:
            checkpoint = Path(folder) / "checkpoint"
            saving = ["--checkpoint", str(checkpoint), "--checkpoint-every", str(seconds / 4)]
            for sitting, ranks in zip(range(kills + 1), itertools.cycle(counts)):
                before = version_of(checkpoint)
                resuming = ["--resume", str(checkpoint)] if before else []
                process = self.start(ranks, *resuming, *(saving if sitting < kills else []))
                if sitting < kills:
                    while process.poll() is None and version_of(checkpoint) == before:
                        time.sleep(0.002)
                    time.sleep(random.uniform(0, seconds))
                    kill_one(process, ranks)
                output = process.communicate()[0]
                # A kill may come too late. Otherwise the job must fail, and give no answer.
                if output or process.returncode == 0 or sitting == kills:
                    self.require(output, ranks)
                    print(f"the same answer after {sitting} kills")
                    return


def kill_one(process: subprocess.Popen[bytes], ranks: int) -> None:
    if ranks == 0:
        process.kill()
    elif process.poll() is None and (victims := children_of(process.pid)):
        try:
            os.kill(random.choice(victims), signal.SIGKILL)
        except ProcessLookupError:
            pass


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--build", type=Path, default=SCRIPTS.parent / "build")
    parser.add_argument("--ranks", default="1,2,3,4", help="numbers, with commas between")
    parser.add_argument("--input", type=Path, default=Path(os.devnull), help="standard input")
    parser.add_argument("--kills", type=int, default=0)
    parser.add_argument("--within", type=float, default=0.1, help="seconds from save to kill")
    parser.add_argument("words", nargs="+", help="kiln's")
    options = parser.parse_args()

    counts = [int(count) for count in options.ranks.split(",")]
    question = Question(options.build, options.words, options.input)
    if options.kills:
        question.kill_and_resume(counts, options.kills, options.within)
        return
    for ranks in counts:
        question.require(question.start(ranks).communicate()[0], ranks)
    print(f"the same answer on {options.ranks} ranks")


if __name__ == "__main__":
    main()
