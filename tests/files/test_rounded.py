"""Rounded formulas, against published constants and a direct calculation to 120 digits."""

import json
import re
from decimal import Decimal, localcontext
from fractions import Fraction as F

import pytest

import dpref
from tests.helpers import allocation, yearly


def row(formula, digits, budget, **keys):
    income = {"formula": formula, "digits": digits}
    return allocation(budget, income, **keys).enterprises[0].income


@pytest.mark.parametrize(
    ("formula", "constant"),
    [  # OEIS A002193, A001113 and A002162, rounded to 25 decimals
        ("√(2x)", "1.4142135623730950488016887"),
        ("exp(x)", "2.7182818284590452353602875"),
        ("ln(1 + x)", "0.6931471805599453094172321"),
    ],
)
def test_constants(formula, constant):
    assert row(formula, 25, 1)[1] == F(constant)


@pytest.mark.parametrize(
    ("formula", "direct"),
    [
        ("3√x", lambda x: 3 * x.sqrt()),
        ("x^0.3 - x^(2/3)", lambda x: x ** Decimal("0.3") - x ** (Decimal(2) / 3)),
        ("1 - exp(-2x)", lambda x: 1 - (-2 * x).exp()),
        ("10x/(x + 4)", lambda x: 10 * x / (x + 4)),
        ("1.05^x + 2^-x", lambda x: Decimal("1.05") ** x + 2**-x),
        ("(x + 1)^sqrt(x)", lambda x: (x + 1) ** x.sqrt()),
        ("(1 - sqrt(x))^3", lambda x: (1 - x.sqrt()) ** 3),
        (
            "min(x, 2ln(1 + x), 3) + max(0, x - 5)",
            lambda x: min(x, 2 * (1 + x).ln(), 3) + max(0, x - 5),
        ),
        ("10^40 (exp(x/10^40) - 1)", lambda x: 10**40 * ((x / 10**40).exp() - 1)),
        ("exp(-10^9 x)", lambda x: Decimal(not x)),
    ],
)
@pytest.mark.parametrize("digits", [1, 6, 30])
def test_values(formula, direct, digits):
    with localcontext(prec=120):
        right = tuple(round(F(direct(Decimal(j) * Decimal("0.7"))), digits) for j in range(13))
    assert row(formula, digits, "8.4", step="0.7") == right


def test_an_exact_half_goes_to_the_even_digit():
    assert row("sqrt(x^2/4)", 0, 5) == (0, 0, 1, 2, 2, 2)
    assert row("(x^3/8)^(1/3) + ln(1) + exp(0) - 1", 0, 5) == (0, 0, 1, 2, 2, 2)


def test_the_canonical_form_holds_the_table():
    root = {"formula": "sqrt(x)", "digits": 2, "upto": 3}
    data = json.loads(dpref.dumps(yearly(2, 1, (root, "x"), final=root)))
    table = {"table": [[0, 0], [1, 1], [2, 1.41], [3, 1.73]]}
    assert data["enterprises"][0]["income"] == data["final"] == table


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("ln(x)", "at x = 0: it takes the logarithm"),
        ("sqrt(2 - x)", "at x = 3: it takes a root of a negative"),
        ("1/(x - 2)", "at x = 2: it divides by 0"),
        ("x^-1", "at x = 0: it divides by 0"),
        ("1/(sqrt(x + 2)^2 - 2)", "at x = 0: 2,000 digits do not settle it"),
        ("exp(exp(20x))", "at x = 1: a number in it has over"),
        ("9^9^9^9", "a number in it has over"),
        ("√2x", "write sqrt"),
        ("e^x", "write exp"),
        ("sqrt x", "needs brackets"),
        ("min(x)", "number of arguments"),
        ("max((x, 1), 2)", "misplaced"),
        ("min(x, sqrt)", "needs brackets"),
        ("x + exp", "needs brackets after exp"),
    ],
)
def test_what_has_no_value(formula, cause):
    with pytest.raises(dpref.InputError, match=re.escape(cause)):
        row(formula, 3, 4)


@pytest.mark.parametrize(
    "text",
    [
        '{"model": "allocation", "budget": 4, "enterprises": [{"income": "3√x"}]}',
        'model = "allocation"\nbudget = 4\n[[enterprises]]\nincome = "3√x"',
    ],
)
def test_the_refusal_gives_the_text_to_write(cli, text):
    advice = cli("solve", "-", stdin=text).stderr.partition("write ")[2].strip()
    output = cli("solve", "-", stdin=text.replace('"3√x"', advice)).stdout
    assert "Maximum: 6\n" in output
    assert "exact for the rounded table" in output
