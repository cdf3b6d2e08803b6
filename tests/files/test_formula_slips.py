"""Formulas that could be read in a way that their author did not mean."""

from fractions import Fraction

import pytest

import dpref
from tests.helpers import allocation, yearly


@pytest.mark.parametrize(
    ("text", "at_two"),
    [("x²³", 2**23), ("x¹⁰ + x⁴", 1040), ("2²x³", 32), ("x²/10¹", Fraction(2, 5)), ("x²x³", 32)],
)
def test_raised_digits_are_one_exponent(text, at_two):
    assert dpref.solve(allocation(2, text)).value == at_two


@pytest.mark.parametrize("text", ["x²^3", "x² ³", "x²**2", "x²3", "²x", "x¹·⁵"])
def test_an_ambiguous_exponent_is_refused(text):
    with pytest.raises(dpref.InputError, match=r"enterprises\[0\]\.income"):
        allocation(2, text)


@pytest.mark.parametrize(
    ("income", "returned", "keys", "place", "remedy"),
    [
        ("x", "0.8", {}, "enterprises[0].returned", "0.8x"),
        ("x", ["0.5x", "4/5"], {}, "enterprises[0].returned[1]", "(4/5)x"),
        ("x", {"formula": "0.8"}, {"model": "after-effect"}, "enterprises[0].returned", "0.8x"),
        ("0.3", "0.8x", {}, "enterprises[0].income", "0.3x"),
        ("x", "0.8x", {"final": "0.5"}, "final", "0.5x"),
    ],
)
def test_a_formula_with_no_x_gets_a_warning(income, returned, keys, place, remedy):
    with pytest.warns(UserWarning) as caught:
        yearly(2, 2, (income, returned), **keys)
    (warning,) = (str(one.message) for one in caught)
    assert warning.startswith(f"{place}: ")
    assert f"'{remedy}'" in warning


@pytest.mark.filterwarnings("error")
def test_zero_and_a_constant_that_is_meant_get_no_warning():
    problem = yearly(1, 2, ("x", "0.8 + 0x"), ("0", "0.0"), spend="all")
    assert dpref.solve(problem).value == Fraction("1.8")
