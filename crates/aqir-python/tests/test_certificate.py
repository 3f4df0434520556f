"""Certificates. The Rust tests check their proofs."""

import json
from fractions import Fraction

import pytest
import sympy

import aqir


def test_the_claim_is_the_question_and_its_answer():
    text = aqir.certificate([0.5, 0, -1, 0, 0], order="descending", range=(0, None), bits=100)
    file = json.loads(text)
    assert (file["coefficients"], file["range"]) == (["0", "0", "-1", "0", "1/2"], ["0", None])
    zero, root = file["roots"]
    assert zero == {"low": "0", "high": "0", "multiplicity": 2}
    low, high = Fraction(root["low"]), Fraction(root["high"])
    assert low**2 < 2 < high**2 and high - low <= Fraction(1, 2**100)
    assert file["proof"]["owners"] == [0, 1]


def test_other_input_is_refused_with_advice():
    with pytest.raises(ValueError, match="rational coefficients"):
        aqir.certificate("x^2 - pi")
    with pytest.raises(ValueError, match="plain symbol"):
        aqir.certificate(sympy.Symbol("x", positive=True) ** 2 - 2)
