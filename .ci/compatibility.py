#!/usr/bin/env python3
"""Check that what worked with the latest release still does.

    compatibility.py FOLDER_FOR_BUILDS rust RUSTDOC_FOLDER
    compatibility.py FOLDER_FOR_BUILDS command PATH_TO_AQIR
    compatibility.py FOLDER_FOR_BUILDS python INTERPRETER_WITH_AQIR

Each side describes a build in lines, and every line of the release must still be there. `.ci/run`
shows how to build today's. The release is built once, and only its description is kept.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from promise import command, rust

RELEASE = "2a93aef"
ROOT = Path(__file__).resolve().parent.parent

# These tests of the release expect the refusal of some input that is now understood, or the
# absence of a warning. The last only takes long.
OUTDATED_TESTS = [
    "bad_input_is_named",
    "objects_tell_their_own_order",
    "(dropped_in_silence and (poly1d or Polynomial))",
    "long_work",
]


def output(*arguments: str | Path, cwd: Path = ROOT, **variables: str) -> str:
    """What a command prints, if it succeeds."""
    environment = os.environ | variables
    done = subprocess.run(arguments, cwd=cwd, env=environment, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}\nthis failed: {' '.join(map(str, arguments))}")
    return done.stdout


def unpack(release: Path) -> Path:
    """The release's source."""
    if not release.exists():
        if (ROOT / ".git/shallow").exists():
            output("git", "fetch", "-q", "--unshallow")
        output("git", "archive", "--output", f"{release}.tar", RELEASE)
        shutil.unpack_archive(f"{release}.tar", release)
    return release


def build(release: Path, target: Path, *arguments: str) -> None:
    """Build a part of the release, without optimization."""
    flags = ["-q", "--locked", "--config=profile.dev.opt-level=0", f"--target-dir={target}"]
    output("cargo", *arguments, *flags, cwd=release, PYO3_BUILD_EXTENSION_MODULE="1")


def compare(
    release: Path, describe_release: Callable[[Path], set[str]], describe: Callable[[], set[str]]
) -> None:
    """Fail if a line of the release's description is gone. That gets a folder to build in."""
    kept = release / "description.txt"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as target:
            kept.write_text("\n".join(sorted(describe_release(Path(target)))))
    old, today = set(kept.read_text().splitlines()), describe()
    print(*sorted(old - today), f"{len(old - today)} of {len(old)} promises are gone", sep="\n")
    if old - today or not old:
        sys.exit(1)


def check_rust(release: Path, pages: Path) -> None:
    """The crates, with every feature."""

    def describe(target: Path) -> set[str]:
        workspace = ["--workspace", "--exclude=aqir-python", "--lib", "--all-features"]
        build(release, target, "doc", "--no-deps", *workspace)
        return rust.describe(release, target / "doc")

    compare(release, describe, lambda: rust.describe(ROOT, pages))
    rust.check_old_programs(release, ROOT, release.parent / "old-programs")


def check_command(release: Path, aqir: Path) -> None:
    """The command."""

    def describe(target: Path) -> set[str]:
        build(release, target, "build", "--package=aqir-cli")
        return command.describe(target / "debug/aqir")

    compare(release, describe, lambda: command.describe(aqir))


def check_python(release: Path, python: Path) -> None:
    """The package, the release's pickles, and the release's own tests."""
    script, pickles = ROOT / ".ci/promise/package.py", release / "roots.pickle"
    source = release / "crates/aqir-python"

    def describe(target: Path) -> set[str]:
        build(release, target, "build", "--package=aqir-python")
        shutil.copy(target / "debug/libaqir_python.so", source / "python/aqir/_native.abi3.so")
        path = str(source / "python")
        return set(output(python, script, "write", pickles, PYTHONPATH=path).splitlines())

    compare(release, describe, lambda: set(output(python, script, "read", pickles).splitlines()))
    chosen = " and ".join(f"not {name}" for name in OUTDATED_TESTS)
    print(output(python, "-m", "pytest", "-q", "-k", chosen, source / "tests", cwd=release))


def main() -> None:
    """Run the command line."""
    cache, side, today = sys.argv[1:]
    check = {"rust": check_rust, "command": check_command, "python": check_python}[side]
    check(unpack(Path(cache).resolve() / f"release-{RELEASE}-{side}"), Path(today).absolute())


if __name__ == "__main__":
    main()
