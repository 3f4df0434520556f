"""Tests the proof, and holds the two checkers to each other: python3 tests.py PATH_TO_AQIR"""

import copy
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

import translate

HERE = Path(__file__).resolve().parent
SAMPLE = HERE.parent / "crates/aqir-check/tests/data/version-1.json"

# The standard library's axioms for the real numbers, and for its machine integers.
ALLOWED = re.compile(
    r"ClassicalDedekindReals\.sig_(not|forall)_dec|(Uint63|PrimInt63)\.\w+"
    r"|FunctionalExtensionality\.functional_extensionality_dep"
)

QUESTIONS = [
    ["7/3"],
    ["x^2 - 2", "--bits", "2"],
    ["x^3 * (x - 1)^2 * (x + 2)", "--range", "0", "inf"],
    ["(3x - 1) * (x - 1) * (x^2 - x + 1) * (x - 2) / 5", "--range", "1/3", "1"],
    ["(x^2 - 2)^2 * (x^2 - 3x + 3)", "--range", "-inf", "3/2"],
    ["x^12 - 2*(7x - 1)^2", "--bits", "300"],
    ["x^12 + 2*(7x - 1)^2"],
]

# Each changes the sample's text in a way that JSON readers might see differently.
EDITS = [
    *(('"version": 1', f'"version": {v}') for v in ["1.0", "true", '"1"', "2", '1, "version": 1']),
    *(("[0, 1, 0]", f"[{v}, 1, 0]") for v in ["-0", "00", "0e0", "false", "NaN", "4294967296"]),
    *(("7/5", v) for v in ["07/05", "14/10", "7\\/5", "7/0", "+7/5", "7/5\\n", "1_4/10", "٧/5"]),
    *(('"low"', v) for v in ['"\\u006cow"', '"Low"', '"low": "0", "low"', '"a": 0, "low"']),
    ('{"version"', '\ufeff{"version"'),
    ('{"low": "1", "high": "1", "multiplicity": 2}', '["1", "1", 2]'),
    ('"power": 2', '"power": 4294967295'),
    ("[0, 1, 0]", "[0, 4294967295, 0]"),
    ('["0"]', '["-0"]'),
]


def run(*command: str | Path, given: str | None = None) -> subprocess.CompletedProcess[str]:
    """Runs a command in the scratch folder, and keeps what it prints."""
    return subprocess.run(command, cwd=WORK, input=given, capture_output=True, encoding="utf-8")


def output(*command: str | Path) -> str:
    """What a command prints. It must succeed."""
    done = run(*command)
    assert done.returncode == 0, f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


def coq(name: str, source: str) -> str:
    """Compiles a file that uses the proof."""
    (WORK / name).write_text(source)
    return output("coqc", "-noglob", "-Q", output(HERE / "build").strip(), "Aqir", name)


def certificate(*question: str) -> Path:
    """The file that aqir writes."""
    output(AQIR, "roots", *question, "--certificate", "made.json")
    return WORK / "made.json"


def foreign_axioms(name: str, source: str, theorems: str) -> list[str]:
    """What these theorems assume beyond the standard library."""
    printed = coq(name, f"{source}\nDefinition all := ({theorems}).\nPrint Assumptions all.")
    head, *names = re.findall(r"^\S+", printed, re.MULTILINE)
    assert head == "Axioms:", printed
    return [name for name in names if name != ":" and not ALLOWED.fullmatch(name)]


def test_assumptions() -> None:
    """The theorems rest on no axiom of ours, and one that did would be noticed."""
    source = translate.HEADER + "Lemma planted : False. Admitted."
    assert foreign_axioms("Planted.v", source, "keeps_sign, planted") == ["planted"]
    assert foreign_axioms("Sound.v", translate.HEADER, "check_sound, keeps_sign") == []


def test_example() -> None:
    """A user gets a theorem about their own polynomial."""
    coq("Quintic.v", output(sys.executable, HERE / "translate.py", certificate("x^5 - x - 1")))
    coq("Example.v", (HERE / "Example.v").read_text())


def test_statuses() -> None:
    """The script proves the stored sample and a dense polynomial, and refuses bad files."""
    output(HERE / "check", SAMPLE)
    noise = random.Random(1)
    dense = " + ".join(f"({noise.randint(-(2**20), 2**20)})*x^{n}" for n in range(101))
    output(HERE / "check", certificate(dense, "--bits", "53"))
    for wrong, status in [("10/7", 4), ("1.4", 2)]:
        (WORK / "bad.json").write_text(SAMPLE.read_text().replace("7/5", wrong))
        assert run(HERE / "check", "bad.json").returncode == status


def mangled(value: Any, noise: random.Random) -> Any:
    """The value with one change somewhere inside."""
    if isinstance(value, dict):
        names = [name for name in value if name != "version"]
        name = noise.choice(names + [name for name in names if name in ("proof", "cuts")])
        return value | {name: mangled(value[name], noise)}
    if isinstance(value, list) and value:
        value, i, kind = copy.copy(value), noise.randrange(len(value)), noise.randrange(8)
        if kind == 0:
            value.insert(noise.randrange(len(value)), value.pop(i) if len(value) > 1 else value[0])
        else:
            value[i : i + 1] = [] if kind == 1 else [mangled(value[i], noise)]
        return value
    if isinstance(value, int):
        return noise.randrange(4)
    if isinstance(value, str) and noise.randrange(3):
        step = Fraction(noise.choice([-1, 1]), 2 ** noise.choice([0, 0, 2, 70, 301]))
        return str(Fraction(value) + step)
    return noise.choice([None, "0", "1", "-1", "1/3", "3/2", "-9"])


def test_agreement() -> None:
    """Both checkers give the same verdict on mangled certificates."""
    noise, sample = random.Random(1), SAMPLE.read_text()
    assert all(old in sample for old, _ in EDITS)
    files = [sample.replace(old, new, 1) for old, new in EDITS]
    for original in [sample, *(certificate(*question).read_text() for question in QUESTIONS)]:
        files.append(original)
        for _ in range(80):
            file = json.loads(original)
            if noise.randrange(6) == 0:
                del file["roots"][-1:], file["proof"]["owners"][-1:]
            files.append(json.dumps(mangled(file, noise)))
    statuses, source, readable = dict.fromkeys(files, 2), translate.HEADER, []
    for i, text in enumerate(statuses):
        try:
            source += f"Module M{i}. {translate.definitions(text.encode())}"
        except ValueError:
            continue
        source += f"Eval vm_compute in check the_claim the_proof. End M{i}.\n"
        readable.append(text)
    verdicts = re.findall(r"= (true|false)", coq("Mangled.v", source))
    for text, verdict in zip(readable, verdicts, strict=True):
        statuses[text] = 0 if verdict == "true" else 4
    for text, status in statuses.items():
        done = run(AQIR, "check", "-", given=text)
        assert done.returncode == status, f"Coq gives {status}, but {done}, for {text}"
    counts = Counter(statuses.values())
    print(f"agreed on {counts[0]} valid, {counts[4]} invalid and {counts[2]} malformed files")
    assert min(counts[0], counts[2], counts[4]) >= 30


if __name__ == "__main__":
    AQIR = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        WORK = Path(folder)
        for test in [test_assumptions, test_example, test_statuses, test_agreement]:
            test()
            print(f"{test.__name__} passed", flush=True)
