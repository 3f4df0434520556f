"""The crates' side of the promise.

It compares the declarations on rustdoc's pages, which show what users may rely on, and the crates'
features. Then it compiles the release's own tests and examples against today's crates, which also
notices a new trait implementation that breaks type inference.
"""

from __future__ import annotations

import html
import re
import subprocess
import tomllib
from pathlib import Path

PROGRAMS = [
    "conformance/tests",
    "crates/aqir/examples",
    "crates/aqir/tests",
    "crates/aqir-inari/tests",
]

# These use items that rustdoc hides.
NOT_PROGRAMS = ["float.rs"]

# The standard library's blanket implementations, and auto traits that are not stable.
INCIDENTAL = re.compile(r"\b!?(Freeze|UnsafeUnpin|StructuralPartialEq) for|^impl(<.*>)? !")


def plain(markup: str) -> str:
    """A declaration without its markup, its layout and the names of its parameters."""
    markup = re.sub(r"<summary.*?</summary>", "", markup)
    text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("ⓘ", "").split())
    return re.sub(r"(?<=[(,]) ?\w+: (?=[^{}]*\))|, (?=\))", "", text)


def promises(page: str) -> set[str]:
    """What a page lets a program rely on. Each of these must hold in every later version."""
    page = page.split('id="blanket-implementations"')[0]
    found, owner = set(), ""
    for level, header in re.findall(r'<h([34]) class="code-header">(.*?)</h', page, re.DOTALL):
        owner = plain(header) if level == "3" else owner
        # A trait's own page has the methods that come with an implementation of it.
        if not INCIDENTAL.search(owner) and (level == "3" or " for " not in owner):
            # A variant whose number is now written out is still that variant.
            found |= {plain(header), re.sub(r" = \d+$", "", plain(header))}
    found |= set(map(plain, re.findall(r'id="structfield\.\w+".*?<code>(.*?)</code>', page)))
    required = sorted(re.findall(r'id="tymethod\.(\w+)"', page))
    found.add(f"requires {required}")
    declared = re.search(r'<pre class="rust item-decl">(.*?)</pre>', page, re.DOTALL)
    declaration = plain(declared[1]) if declared else ""
    may_grow = re.search(r"^#\[non_exhaustive\]|private fields|pub trait", declaration)
    return found | {re.split(r" ?{|\(/\*", declaration)[0] if may_grow else declaration}


def describe(tree: Path, pages: Path) -> set[str]:
    """The promises on the pages of the workspace at `tree`, and its features."""
    found = set()
    for path in pages.glob("aqir*/**/*.*.html"):
        page = path.read_text()
        if 'http-equiv="refresh"' not in page:
            found |= {f"{path.relative_to(pages)}: {text}" for text in promises(page)}
    for manifest in [*tree.glob("crates/*/Cargo.toml"), tree / "conformance/Cargo.toml"]:
        features = tomllib.loads(manifest.read_text()).get("features", {})
        found |= {f"{manifest.parent.name}: feature {name}" for name in features}
    return found


def check_old_programs(release: Path, today: Path, copy: Path) -> None:
    """Compile the release's tests and examples in a copy of today's workspace."""
    # Files that have not changed keep their times, so Cargo can keep their builds.
    sync = ["rsync", "-rc", "--delete", "--mkpath"]
    skipped = ["target", ".*", "/fuzz", *(f"/{folder}" for folder in PROGRAMS)]
    subprocess.run(
        [*sync, *(f"--exclude={name}" for name in skipped), f"{today}/", copy], check=True
    )
    for folder in PROGRAMS:
        excluded = [f"--exclude={name}" for name in NOT_PROGRAMS]
        subprocess.run([*sync, *excluded, f"{release / folder}/", copy / folder], check=True)
    packages = [f"--package={name}" for name in ("aqir", "aqir-conformance", "aqir-inari")]
    targets = ["--examples", "--test=*", "--all-features", "--target-dir", f"{copy}-target"]
    subprocess.run(["cargo", "check", "-q", *packages, *targets], cwd=copy, check=True)
