#!/usr/bin/env python3
"""Check the layout of the C++ and Python sources, and lint them and the shell scripts.

Most of clang-tidy's time goes on library headers, so sources are linted in batches, each one
translation unit. A source whose private names clash with another's is linted again, apart from it.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
LAYERS = ["rewriter", "configurations", "semantics", "explorer", "cli", "api"]
FOLDERS = [*LAYERS, "tests", "proptests", "fuzz", "examples", "bench", "scripts"]
SHELL_SCRIPTS = ["dev", ".ci/run", "scripts/mpirun-here"]
BUILT_APART = ["examples/embed/main.cpp", "fuzz/main.cpp"]
BATCH_SIZE = 24
BLACK = ["black", "--quiet", "--line-length=100"]
FINDING = re.compile(r"^(?=\S+:\d+:\d+: error: )", re.MULTILINE)
INCLUDE = re.compile(r'^#include "(.*)"', re.MULTILINE)
CLASH = "[clang-diagnostic-error]"


def sources(folders: list[str], pattern: str) -> list[Path]:
    return sorted(path for folder in folders for path in (ROOT / folder).rglob(pattern))


def compile_flags() -> dict[Path, list[str]]:
    """For each source that the build compiles: the flags that decide what it means."""
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        kept = [w for w in words if w.startswith(("-D", "-isystem")) and w != "-DNDEBUG"]
        unit = Path(entry["file"])
        parts = INCLUDE.findall(unit.read_text()) if unit.parent.name == "Unity" else [unit]
        flags.update({Path(part).resolve(): kept for part in parts})
    return flags


def unit_findings(files: list[Path], flags: list[str]) -> list[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{file}"\n' for file in files)
        unit.flush()
        tidy = ["clang-tidy-16", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit.name]
        compiler = [
            "-std=c++20",
            "-w",
            "-ferror-limit=0",
            f"-I{ROOT}",
            f"-I{ROOT}/api/include",
            *flags,
        ]
        result = subprocess.run(
            [*tidy, "--", *compiler], capture_output=True, text=True, check=False
        )
    if result.returncode == 0:
        return []
    return [finding for finding in FINDING.split(result.stdout) if finding] or [result.stderr]


def batch_findings(files: list[Path], flags: list[str]) -> list[str]:
    findings = unit_findings(files, flags)
    clashing = {Path(finding.split(":")[0]) for finding in findings if CLASH in finding}
    if not clashing or len(files) == 1:
        return findings
    if clashing < set(files):
        sound = [finding for finding in findings if Path(finding.split(":")[0]) not in clashing]
        return sound + batch_findings(sorted(clashing), flags)
    half = len(files) // 2
    return batch_findings(files[:half], flags) + batch_findings(files[half:], flags)


def tidy(files: list[Path]) -> bool:
    flags_of = compile_flags()
    flags_of.update({ROOT / source: [] for source in BUILT_APART})
    built = [file for file in files if file in flags_of]
    if unbuilt := [file for file in files if file.suffix == ".cpp" and file not in flags_of]:
        print("not built, so not given to clang-tidy:", *(f.relative_to(ROOT) for f in unbuilt))
    flags = sorted({flag for file in built for flag in flags_of[file]})
    batches = [built[start : start + BATCH_SIZE] for start in range(0, len(built), BATCH_SIZE)]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = pool.map(lambda batch: batch_findings(batch, flags), batches)
        findings = sorted({finding for result in results for finding in result})
    print(*findings, sep="", end="")
    return not findings


def succeeds(*command: str | Path, on: list[Path]) -> bool:
    return not on or subprocess.run([*command, *on], cwd=ROOT, check=False).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", action="store_true", help="repair the layout, and no more")
    parser.add_argument("folders", nargs="*", default=FOLDERS)
    options = parser.parse_args()

    cpp = sources(options.folders, "*.[ch]pp")
    python = sources(options.folders, "*.py")
    if not cpp and not python:
        parser.error(f"there is no source in {', '.join(options.folders)}")
    if options.format:
        verdicts = [succeeds("clang-format-16", "-i", on=cpp), succeeds(*BLACK, on=python)]
    else:
        verdicts = [
            succeeds("clang-format-16", "--dry-run", "--Werror", on=cpp),
            succeeds(*BLACK, "--check", "--diff", on=python),
            succeeds(
                "mypy", "--strict", "--no-error-summary", f"--cache-dir={BUILD}/mypy", on=python
            ),
            succeeds("shellcheck", on=[ROOT / script for script in SHELL_SCRIPTS]),
            tidy(cpp),
        ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
