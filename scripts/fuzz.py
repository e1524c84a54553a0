#!/usr/bin/env python3
"""Fuzz kiln's parsers, one after another, each for some minutes of processor time.

Inputs that reach new code gather in BUILD/corpus. A finding is written to BUILD/findings; once it
is mended, move it to fuzz/seeds, where a test replays it.
"""

import argparse
import re
import resource
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEEDS = ROOT / "fuzz" / "seeds"
LONGEST_INPUT = 1500
SECONDS_AN_INPUT = 120
WORD = re.compile(r"[!#-\[\]-~]{2,16}")


def repository_inputs(target: str) -> Iterator[bytes]:
    """What the repository already holds of the target's kind of text."""
    if target == "outer":
        for pattern in ["specs/*/*.md", "semantics/prelude/**/*.k"]:
            yield from (file.read_bytes() for file in ROOT.glob(pattern))
    elif target == "definitions":
        for pattern in ["docs/*.md", "tests/cli/*.md"]:
            for page in ROOT.glob(pattern):
                yield from re.findall(rb"^```k file=\S+\n(.*?)^```", page.read_bytes(), re.M | re.S)
    elif target == "rules":
        yield from re.findall(rb"^  rule (.*)", (ROOT / "fuzz/workers.k").read_bytes(), re.M)
    elif target == "programs":
        for folder in (ROOT / "specs").iterdir():
            for file in sorted(folder.glob(f"*/*.{folder.name}"))[:40]:
                yield f"{folder.name}\n".encode() + file.read_bytes()


def prepare(target: str, build: Path) -> list[str]:
    """Returns libFuzzer's arguments."""
    corpus, findings = build / "corpus" / target, build / "findings" / target
    for folder in corpus, findings:
        folder.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(repository_inputs(target)):
        (corpus / f"repository-{number}").write_bytes(text[:LONGEST_INPUT])
    seeds = [seed.read_text(errors="replace") for seed in (SEEDS / target).iterdir()]
    words = {word for seed in seeds for word in WORD.findall(seed)}
    dictionary = corpus.with_suffix(".words")
    dictionary.write_text("".join(f'"{word}"\n' for word in sorted(words)))
    return [
        f"--target={target}",
        f"-dict={dictionary}",
        f"-max_len={LONGEST_INPUT}",
        f"-timeout={SECONDS_AN_INPUT}",
        f"-artifact_prefix={findings}/",
        "-print_final_stats=1",
        "-entropic=0",  # Its bookkeeping takes longer than the parsers do.
        str(corpus),
        str(SEEDS / target),
    ]


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fuzz(target: str, build: Path, seconds: float) -> bool:
    command = [str(build / "fuzz" / "kiln-fuzz"), *prepare(target, build)]
    log = build / "findings" / f"{target}.log"
    start, runs, status = processor_seconds(), 0, 0
    # libFuzzer watches the clock, which on a busy machine outruns the work.
    while status == 0 and (left := seconds - (processor_seconds() - start)) > 0:
        with log.open("w") as output:
            limit = f"-max_total_time={int(left) + 10}"
            status = subprocess.run([*command, limit], stderr=output, check=False).returncode
        counts = re.findall(r"number_of_executed_units: (\d+)", log.read_text(errors="replace"))
        runs += sum(map(int, counts))
    verdict = "nothing found" if status == 0 else f"see {log}"
    print(f"{target}: {runs} inputs in {processor_seconds() - start:.0f} s: {verdict}", flush=True)
    return status == 0


def main() -> int:
    names = sorted(folder.name for folder in SEEDS.iterdir())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build-fuzz")
    parser.add_argument("--minutes", type=float, default=10, help="for each target")
    parser.add_argument("targets", nargs="*", default=names, help=", ".join(names))
    options = parser.parse_args()
    if unknown := set(options.targets) - set(names):
        parser.error(f"there is no target {min(unknown)}")
    verdicts = [fuzz(name, options.build, options.minutes * 60) for name in options.targets]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
