#!/usr/bin/env python3
"""Check the layout of the C++ sources, and lint them and the shell scripts.

Most of clang-tidy's time goes on library headers, so sources are linted in batches, each one
translation unit. Sources whose private names clash cannot share a unit; such a batch is halved
until they are apart.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["rewriter", "configurations", "semantics", "explorer", "cli"]
SHELL_SCRIPTS = ["dev", ".ci/run"]
BATCH_SIZE = 12


def sources(folders: list[str], pattern: str) -> list[Path]:
    return sorted(path for folder in folders for path in (ROOT / folder).rglob(pattern))


def compile_flags() -> dict[Path, tuple[str, ...]]:
    """The flags of each source that decide what it means."""
    entries = json.loads((ROOT / "build" / "compile_commands.json").read_text())
    return {
        Path(entry["file"]).resolve(): tuple(
            word for word in shlex.split(entry["command"]) if word.startswith(("-D", "-I", "-std"))
        )
        for entry in entries
    }


def unit_errors(files: list[Path], flags: tuple[str, ...]) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{file}"\n' for file in files)
        unit.flush()
        tidy = ["clang-tidy-16", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
        result = subprocess.run(
            [*tidy, unit.name, "--", "-w", *flags], capture_output=True, text=True, check=False
        )
    return (result.stdout or result.stderr) if result.returncode else ""


def batch_errors(files: list[Path], flags: tuple[str, ...]) -> str:
    errors = unit_errors(files, flags)
    if "[clang-diagnostic-error]" not in errors or len(files) == 1:
        return errors
    half = len(files) // 2
    return batch_errors(files[:half], flags) + batch_errors(files[half:], flags)


def tidy(files: list[Path]) -> bool:
    flags_of = compile_flags()
    alike: dict[tuple[str, ...], list[Path]] = {}
    for file in files:
        alike.setdefault(flags_of[file], []).append(file)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [
            pool.submit(batch_errors, group[start : start + BATCH_SIZE], flags)
            for flags, group in alike.items()
            for start in range(0, len(group), BATCH_SIZE)
        ]
    errors = "".join(job.result() for job in jobs)
    print(errors, end="")
    return not errors


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", action="store_true", help="repair the layout, and no more")
    parser.add_argument("folders", nargs="*", default=[*LAYERS, "tests", "proptests", "bench"])
    options = parser.parse_args()

    files = sources(options.folders, "*.[ch]pp")
    if not files:
        parser.error(f"there is no C++ source in {', '.join(options.folders)}")
    if options.format:
        return 0 if succeeds("clang-format-16", "-i", *files) else 1
    product = [f for f in files if f.suffix == ".cpp" and f.relative_to(ROOT).parts[0] in LAYERS]
    verdicts = [
        succeeds("clang-format-16", "--dry-run", "--Werror", *files),
        succeeds("shellcheck", *SHELL_SCRIPTS),
        succeeds("cmake", "--build", "build", "--target", "build.ninja") and tidy(product),
    ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
