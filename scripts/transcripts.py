#!/usr/bin/env python3
"""Run the `console` blocks of Markdown files, and compare what they print with what they show.

tests/cli/README.md describes the notation.
"""

import argparse
import difflib
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LINKED_FOLDERS = ["bench", "docs", "examples", "proptests", "scripts", "specs", "tests"]
FENCE = re.compile(r"^(`{3,})([^`\n]*)\n(.*?)^\1$", re.MULTILINE | re.DOTALL)
# Only to end a command that hangs: no transcript tests how long something takes.
PATIENCE_SECONDS = 600


@dataclass
class File:
    name: str
    text: str


@dataclass
class Command:
    line: int
    text: str
    shown: list[str] = field(default_factory=list)


def commands_of(block: str, first_line: int) -> list[Command]:
    commands: list[Command] = []
    for number, line in enumerate(block.splitlines(), first_line):
        if line.startswith("$ "):
            commands.append(Command(number, line[2:]))
        elif not commands:
            sys.exit(f"line {number}: a console block must start with `$ `")
        elif line.startswith("> ") and not commands[-1].shown:
            commands[-1].text += "\n" + line[2:]
        else:
            commands[-1].shown.append(line)
    return commands


def steps_of(page: str) -> list[File | Command]:
    steps: list[File | Command] = []
    for block in FENCE.finditer(page):
        words = block[2].split()
        names = [word.removeprefix("file=") for word in words if word.startswith("file=")]
        if names:
            steps.append(File(names[0], block[3]))
        elif words == ["console"]:
            steps += commands_of(block[3], page.count("\n", 0, block.start(3)) + 1)
    return steps


def matches(shown: list[str], printed: list[str]) -> bool:
    """`...` stands for any text within a line or, alone on its line, for any lines but a status."""
    pattern = "".join(
        r"(?:(?!\[\d+\]\n\Z).*\n)*?"
        if line.strip() == "..."
        else ".*".join(map(re.escape, line.rstrip().split("..."))) + "\n"
        for line in shown
    )
    return re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in printed)) is not None


def printed_by(command: Command, folder: Path, build: Path) -> list[str]:
    environment = {"KILN_CACHE": str(folder / ".cache"), **os.environ, "LC_ALL": "C.UTF-8"}
    environment["PATH"] = f"{build}{os.pathsep}{environment['PATH']}"
    result = subprocess.run(
        ["bash", "-c", command.text],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=PATIENCE_SECONDS,
        check=False,
    )
    status = [f"[{result.returncode}]"] if result.returncode else []
    return result.stdout.decode(errors="replace").splitlines() + status


def count_failures(page: Path, folder: Path, build: Path) -> int:
    steps = steps_of(page.read_text())
    if not any(isinstance(step, Command) for step in steps):
        sys.exit(f"{page} has no console block")
    (folder / "build").symlink_to(build)
    for name in LINKED_FOLDERS:
        (folder / name).symlink_to(ROOT / name)
    failures = 0
    for step in steps:
        if isinstance(step, File):
            (folder / step.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / step.name).write_text(step.text)
        elif not matches(step.shown, printed := printed_by(step, folder, build)):
            failures += 1
            difference = list(difflib.unified_diff(step.shown, printed, lineterm=""))[2:]
            print(f"{page}:{step.line}: $ {step.text}", *difference, sep="\n")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder of kiln")
    parser.add_argument("pages", type=Path, nargs="+")
    options = parser.parse_args()

    failures = 0
    for page in options.pages:
        with tempfile.TemporaryDirectory() as folder:
            failures += count_failures(page, Path(folder), options.build.resolve())
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
