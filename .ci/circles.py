#!/usr/bin/env python3
"""Fail if files of one crate import each other in a circle. Unit tests do not count.

A name that is only re-exported counts as an import from the file that defines it. Declaring a
module, or re-exporting from it, is no import.
"""

from __future__ import annotations

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Name = tuple[str, ...]

# Comments, characters and strings.
NOT_CODE = re.compile(r"""//[^\n]*|'(?:\\.|[^'\\])'|r#".*?"#|"(?:\\.|[^"\\])*\"""", re.DOTALL)

TRAIT, PROVIDED_METHODS = ("backend",), ("backend", "kernel")


def leaves(tree: str) -> Iterator[Name]:
    """The paths in the tree of a `use`, such as `a::{b, c::d}`. An alias counts as the name."""
    stack: list[Name] = [()]
    path: Name = ()
    for token in re.findall(r"as \w+|\w+|[{},*]", tree + ","):
        if token == "{":
            stack.append(stack[-1] + path)
        elif token not in ",}":
            path = (*path[:-1], token[3:]) if token.startswith("as ") else (*path, token)
            continue
        elif path:
            yield tuple(part for part in stack[-1] + path if part != "self")
        path = ()
        if token == "}":
            stack.pop()


class Crate:
    """The modules of one crate, and the names that each imports."""

    def __init__(self, source: Path) -> None:
        self.code: dict[Name, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            if not {"tests", "testing", "bin"} & set(parts):
                code = NOT_CODE.sub("", file.read_text())
                code = re.split(r"(?m)^#\[cfg\(test\)\]\nmod \w+ \{", code)[0]
                self.code[parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts] = code
        self.imports = {
            module: [
                (self.absolute(module, path), bool(public))
                for public, tree in re.findall(r"(pub(?:\([^)]*\))? )?\buse ([^;<]*);", code)
                for path in leaves(tree)
            ]
            for module, code in self.code.items()
        }

    def absolute(self, module: Name, path: Name) -> Name:
        """A path from the crate's root. One into another crate starts with an empty name."""
        if path[0] == "crate":
            return path[1:]
        if path[0] == "super":
            ups = path.count("super")
            return module[:-ups] + path[ups:]
        return module + path if (*module, path[0]) in self.code else ("", *path)

    def home(self, path: Name) -> Name | None:
        """The module that defines the item, unless another crate does."""
        if path[:1] == ("",):
            return None
        size = max(size for size in range(len(path) + 1) if path[:size] in self.code)
        module, rest = path[:size], path[size:]
        for target, _ in self.imports[module]:
            if rest and target[-1:] == rest[:1] and target != path[: size + 1]:
                return self.home(target + rest[1:])
        return module

    def needs(self, module: Name) -> set[Name]:
        """The modules that its own code uses."""
        code = re.sub(r"\buse [^;<]*;", "", self.code[module])
        used = [
            path
            for path, is_export in self.imports[module]
            if not is_export or re.search(rf"\b{re.escape(path[-1])}\b", code)
        ]
        inline = re.findall(r"(?<![:$\w])\w+(?:::\w+)+", code)
        used += [self.absolute(module, tuple(path.split("::"))) for path in inline]
        homes = {home for home in map(self.home, used) if home is not None and home != module}
        # A trait's provided methods are part of it, although their bodies have files of their own.
        return {home for home in homes if (module, home[:2]) != (TRAIT, PROVIDED_METHODS)}


def main() -> None:
    """Run the command line."""
    circles = 0
    for source in sorted([*ROOT.glob("crates/*/src"), ROOT / "conformance/src"]):
        crate = Crate(source)
        graph = {module: crate.needs(module) for module in crate.code}
        while True:
            try:
                graphlib.TopologicalSorter(graph).prepare()
                break
            except graphlib.CycleError as error:
                circle = error.args[1][::-1]
                print(
                    source.parent.name, " -> ".join("::".join(part) or "crate" for part in circle)
                )
                graph[circle[0]].remove(circle[1])
                circles += 1
    print(f"{circles} import circles")
    sys.exit(circles > 0)


if __name__ == "__main__":
    main()
