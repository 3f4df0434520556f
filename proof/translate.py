"""Prints a Coq file that proves a certificate's claim: python3 translate.py FILE

The file defines `the_claim` and the theorem `certified`, and compiles only if the certificate is
valid. This reader is trusted to copy the claim, so it refuses whatever the format does not allow.
"""

import json
import re
import sys
from collections.abc import Callable
from typing import Any

MAX_BYTES = 1 << 27
HEADER = "From Aqir Require Import Soundness.\n"
THEOREM = """
Theorem certified : holds the_claim.
Proof. apply (check_sound the_claim the_proof). vm_cast_no_check (eq_refl true). Qed.
"""


def require(condition: object, expected: str) -> None:
    """Refuses the file unless the condition holds."""
    if not condition:
        raise ValueError(f"expected {expected}")


def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object, in which no name is repeated."""
    require(len(dict(pairs)) == len(pairs), "each field once")
    return dict(pairs)


def unsigned(text: str) -> int:
    """A JSON integer. Python would read -0 as 0."""
    require(text.isdigit() and len(text) < 11, "a count below 2^32")
    return int(text)


def fields(value: Any, *names: str) -> list[Any]:
    """The values of an object that has exactly these fields."""
    require(type(value) is dict and set(value) == set(names), f"the fields {', '.join(names)}")
    return [value[name] for name in names]


def each(value: Any, convert: Callable[[Any], str]) -> str:
    """A list."""
    require(type(value) is list, "a list")
    return "[" + ";\n  ".join(map(convert, value)) + "]"


def count(value: Any, least: int) -> str:
    """A multiplicity, a power or an owner."""
    require(type(value) is int and least <= value < 1 << 32, f"a count from {least} on")
    return str(value)


def literal(number: int) -> str:
    """Coq reads long numbers far faster in hexadecimal."""
    return f"({number})" if number.bit_length() < 200 else f"({number:#x})"


def integer(value: Any) -> str:
    """An integer in a string."""
    require(type(value) is str and re.fullmatch("-?[0-9]+", value), "an integer in a string")
    return literal(int(value)) + "%Z"


def fraction(value: Any) -> str:
    """An integer or a fraction in a string."""
    is_valid = type(value) is str and re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", value)
    require(is_valid, "an integer or a fraction in a string")
    above, _, below = value.partition("/")
    return f"(Qmake {literal(int(above))} {literal(int(below or 1))})"


def root(value: Any) -> str:
    """One interval of the claim."""
    low, high, times = fields(value, "low", "high", "multiplicity")
    return f"Build_root {fraction(low)} {fraction(high)} {count(times, 1)}"


def factor(value: Any) -> str:
    """One factor of the proof."""
    q, power, cuts = fields(value, "coefficients", "power", "cuts")
    return f"Build_factor {each(q, integer)} {count(power, 1)} {each(cuts, fraction)}"


def definitions(data: bytes) -> str:
    """Coq's definitions of the claim and the proof. Raises ValueError if this is no certificate."""
    require(len(data) <= MAX_BYTES, "at most 128 MiB")
    try:
        file = json.loads(data.decode(), object_pairs_hook=unique, parse_int=unsigned)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    version, p, ends, roots, proof = fields(
        file, "version", "coefficients", "range", "roots", "proof"
    )
    require(count(version, 1) == "1", "version 1")
    require(type(ends) is list and len(ends) == 2, "a range with two ends")
    low, high = ("None" if end is None else f"Some {fraction(end)}" for end in ends)
    scale, factors, owners = fields(proof, "scale", "factors", "owners")
    return f"""
Definition the_claim : claim := {{|
 coefficients := {each(p, fraction)};
 range := ({low}, {high});
 roots := {each(roots, root)} |}}.

Definition the_proof : proof := {{|
 scale := {fraction(scale)};
 factors := {each(factors, factor)};
 owners := {each(owners, lambda owner: count(owner, 0) + "%N")} |}}.
"""


def main() -> int:
    """Runs the command, and returns its status."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        require(len(sys.argv) == 2, "the name of one file")
        with open(sys.argv[1], "rb") as file:
            print(HEADER + definitions(file.read(MAX_BYTES + 1)) + THEOREM, end="")
    except (OSError, ValueError) as error:
        print(f"error: cannot read a certificate: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
