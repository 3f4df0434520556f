"""The Python package's side of the promise: `package.py write|read FILE`, with aqir importable.

Both print its names, parameters and exceptions. `write` pickles some roots to the file, and `read`
opens those instead; both then print what the roots are.
"""

from __future__ import annotations

import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import aqir

TEXTS = ["(x^2 - 2)^3", "3x - 1", "x^3 - pi*x", "x^2 - root(t^5 - t - 1, 1)", "(1 + x/9)^130 - 2"]


def parameters(name: str, function: Callable[..., object]) -> Iterator[str]:
    """A call that was valid stays valid if each of these lines stays."""
    listed = list(inspect.signature(function).parameters.values())
    for place, parameter in enumerate(listed):
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name}: argument {place} is {parameter.name}"
        yield f"{name}: takes {parameter.name}"
        if parameter.default is not parameter.empty:
            yield f"{name}: {parameter.name} is {parameter.default!r} by default"


def names() -> Iterator[str]:
    """The public names, with each class's bases and methods."""
    for name in aqir.__all__:
        yield name
        item = getattr(aqir, name)
        if inspect.isclass(item):
            yield from (f"{name} is a {base.__name__}" for base in item.__mro__)
            for member, value in inspect.getmembers(item):
                if member.endswith("__") or not member.startswith("_"):
                    yield f"{name}.{member}"
                    if inspect.isfunction(value):
                        yield from parameters(f"{name}.{member}", value)
        elif callable(item):
            yield from parameters(name, item)


def main() -> None:
    """Run the command line."""
    file = Path(sys.argv[2])
    if sys.argv[1] == "write":
        roots = [root for text in TEXTS for root in aqir.roots(text, digits=30)]
        stored = aqir.UndecidedError("open", roots)
        protocols = range(pickle.HIGHEST_PROTOCOL + 1)
        file.write_bytes(pickle.dumps([pickle.dumps(stored, protocol) for protocol in protocols]))
    for protocol, data in enumerate(pickle.loads(file.read_bytes())):
        for index, root in enumerate(pickle.loads(data).certified_roots):
            print(f"protocol {protocol}, root {index}: {root.decimal(60)}^{root.multiplicity}")
    print(*names(), sep="\n")


if __name__ == "__main__":
    main()
