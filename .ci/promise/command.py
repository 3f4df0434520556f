"""The command's side of the promise: its flags, and its answers, JSON fields and exit statuses."""

from __future__ import annotations

import json
import re
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path

# Arguments, and what is on standard input.
CALLS = {
    "roots 'x^3 - 2*x' --json": "",
    "roots '(3*x - 1)^2*(x^2 - pi)' --digits 40 --range -1 inf --threads 1 --json": "",
    "roots 'x^5 - x - 1' --bits 70 --backend dyadic --strategy paper --trace": "",
    "roots 'y^2 - a' --set a=3 --first --max-bits 5000 --timeout 600 --json": "",
    "roots '[1, 2, -3]' --order descending": "",
    "roots '[0, 0, 1]' --basis chebyshev --domain 0 2": "",
    "roots '(x^2 - 1)/(x - 1)' --json": "",
    "roots --file - --json": "Dense; Real; FloatingPoint; Precision=5; Degree=1;\n-1.5 1\n",
    "roots --batch": "id,x^2,x,1\n7,1,0,-4\n8,0,0,0\n",
    "roots '(x^2 - 2*pi*x + pi^2)*(x + 5)' --max-bits 1000 --json": "",
    "roots 'x^2 - 2' --bits 5000 --max-bits 1000 --json": "",
    "roots 'x^2 +'": "",
    "roots --no-such-flag": "",
    "count 'x^3 - x' --range 0 1 --json": "",
    "count 'x^2 + 1'": "",
    "refine 'x^2 - 2' --interval 1 2 --interval -2 0 --json": "",
    "refine 'x^2 - 2' --interval 2 3": "",
}

# Their text may change, so only their types count.
FREE_FIELDS = {"low", "high", "error", "warnings"}


def fields(value: object, path: str) -> Iterator[str]:
    """Each field of a JSON value, with what it holds."""
    if path.rpartition(".")[2] in FREE_FIELDS:
        yield f"{path}: {type(value).__name__}"
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from fields(item, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}: {len(value)} items"
        for index, item in enumerate(value):
            yield from fields(item, f"{path}[{index}]")
    else:
        yield f"{path} = {value!r}"


def describe(aqir: Path) -> set[str]:
    """What this build of the command lets a program rely on."""

    def run(arguments: str, given: str = "") -> subprocess.CompletedProcess[str]:
        command = [str(aqir), *shlex.split(arguments)]
        return subprocess.run(command, input=given, capture_output=True, text=True, check=False)

    found = set()
    names = re.findall(r"(?m)^  (\w+)  ", run("--help").stdout.partition("Options:")[0])
    for name in ["", *names]:
        flags = re.findall(r"(?m)^ +(-\w)?(?:, )?(--[\w-]+(?: <\w+>)*)", run(f"{name} -h").stdout)
        found |= {f"aqir {name}: {re.sub('<.*?>', '_', flag)}" for pair in flags for flag in pair}
    found |= {f"backend {line.split()[0]}" for line in run("backends").stdout.splitlines()}
    for arguments, given in CALLS.items():
        done = run(arguments, given)
        lines = done.stdout.splitlines()
        found.add(f"aqir {arguments}: status {done.returncode}, {len(lines)} lines")
        for index, line in enumerate(lines):
            value = json.loads(line) if line.startswith("{") else line
            found |= set(fields(value, f"aqir {arguments}: line {index}"))
    return found
