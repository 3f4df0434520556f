#!/usr/bin/env python3
"""Check what the command prints: `outputs.py PATH_TO_AQIR`.

It runs each `$ aqir ...` line of the README and the docs, and compares what follows it. If
MPSolve's test polynomials lie beside the checkout, it solves those too. They are under the GPL,
and so are not part of it. It says so if it skips them. A wrong AQIR_CORPUS fails.
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ.get("AQIR_CORPUS", ROOT.parent / "shared" / "corpus"))
REFUSED = {"mig1_20.pol": "complex", "simple.pol": "secular", "umand31.pol": "user-defined"}
FROM_SOURCE = "cargo run --release -p aqir-cli --"


def check_manual(aqir: Path) -> list[bool]:
    """Whether each shown command prints what is shown. A final … stands for the rest."""
    results = []
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = page.read_text().replace(FROM_SOURCE, "aqir")
        for command, shown in re.findall(r"^\$ (.*aqir .*)\n((?:[^$`].*\n)*)", text, re.MULTILINE):
            path = f"{aqir.parent}{os.pathsep}{os.environ['PATH']}"
            output = subprocess.run(
                ["bash", "-c", command],
                env=os.environ | {"PATH": path},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                check=False,
            ).stdout
            results.append(
                output.startswith(shown[:-2]) if shown.endswith("…\n") else output == shown
            )
            if not results[-1]:
                print(f"{page.name}: `{command}` printed\n{output}")
    return results


def check_corpus(aqir: Path) -> list[bool]:
    """Whether each file gives its listed roots, or is refused by name."""
    expected = json.loads((CORPUS / "expected.json").read_text())
    results = []
    for name in [*expected, *REFUSED]:
        command = [
            str(aqir),
            "roots",
            "--json",
            "--digits",
            "40",
            "--file",
            str(CORPUS / "mpsolve" / name),
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if name in REFUSED:
            results.append(done.returncode == 2 and REFUSED[name] in done.stderr)
        else:
            found = json.loads(done.stdout or "{}")
            ours = [
                (Decimal(root["decimal"]), root["multiplicity"]) for root in found.get("roots", [])
            ]
            listed = [
                (Decimal(root["value"]), root["multiplicity"]) for root in expected[name]["roots"]
            ]
            results.append(ours == listed and found.get("degree") == expected[name]["degree"])
        if not results[-1]:
            print(f"{name}: wrong answer. {done.stderr}")
    return results


def main() -> None:
    """Run the command line."""
    aqir = Path(sys.argv[1]).resolve()
    manual = check_manual(aqir)
    has_corpus = CORPUS.is_dir() or "AQIR_CORPUS" in os.environ
    results = manual + (check_corpus(aqir) if has_corpus else [])
    if not has_corpus:
        print("outputs: SKIPPED MPSolve's test polynomials; set AQIR_CORPUS to their folder")
    print(f"outputs: {sum(results)} passed, {results.count(False)} failed")
    sys.exit(0 if manual and all(results) else 1)


if __name__ == "__main__":
    main()
