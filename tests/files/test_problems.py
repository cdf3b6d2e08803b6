"""Problem files, numbers and formulas."""

import json
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dpref
from dpref.exact import exact, shown, written
from dpref.files.loading import example_names, example_path, read_problem
from dpref.files.polynomials import coefficients
from dpref.oracle.strategies import problems
from tests.files.tables.test_tables import SAMPLES
from tests.helpers import allocation, yearly

TOML = """
model = "allocation"
budget = 0.3
step = 0.1

[[enterprises]]
name = "Köln"
income = [0, "-", 1_000.5, "1/3"]
"""
BASE = '{"model": "allocation", "budget": 1, "enterprises": [{"income": [0, 1]}]}'
YEARS = """{"model": "multi-year", "budget": 1, "years": 2,
    "enterprises": [{"income": "x", "returned": "x"}]}"""
ROUTE = '{"model": "staged", "start": ["A"], "steps": [[{"from": "A", "to": "B", "gain": 1}]]}'


@pytest.mark.parametrize("spelling", [0.1, "0.1", "1/10", "1e-1", Decimal("0.1"), F(1, 10)])
def test_a_tenth_is_a_tenth(spelling):
    assert exact(spelling) == F(1, 10)


@pytest.mark.parametrize(
    "bad",
    [True, None, float("nan"), float("inf"), "inf", "1/0", "1_0", "", [1], "1e1001", "9" * 10_100],
)
def test_what_is_no_number(bad):
    with pytest.raises(dpref.InputError):
        exact(bad)


def test_writing_numbers():
    assert [*map(written, (5120, F("99.08"), F(-1, 3), F(1, 2**10), 0))] == [
        "5120",
        "99.08",
        "-1/3",
        "0.0009765625",
        "0",
    ]
    assert written(10**5000) == "1" + "0" * 5000
    assert shown(F(22, 700)) == "11/350 (≈ 0.03142857143)"


@pytest.mark.parametrize(("number", "share"), [("0.8", "0.8"), ("2", "2"), ("1e-1", "0.1")])
def test_a_number_for_a_function_gets_the_formula_to_write(number, share):
    text = '{"model": "multi-year", "budget": 1, "years": 1, "enterprises": [%s]}'
    text %= '{"income": "x", "returned": %s}'
    with pytest.raises(dpref.InputError, match=f'write "{share}x"'):
        dpref.loads(text % number)
    assert dpref.loads(text % f'"{share}x"').enterprises[0].returned == dpref.Polynomial([0, share])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"model": "staged",\n}', "remove the comma before }"),
        ('{"model": "staged", "a": 1/3}', "a fraction needs quotes"),
        ('{"model": "markov", "gamma": 1}', "'gamma'; expected one of 'horizon'"),
    ],
)
def test_usual_slips_are_named(text, cause):
    with pytest.raises(dpref.InputError, match=cause):
        dpref.loads(text)


@given(st.fractions() | st.decimals(allow_nan=False, allow_infinity=False, places=40).map(F))
def test_a_written_number_reads_back(number):
    assert F(written(number)) == exact(written(number)) == number


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_toml_in_any_encoding(encoding, end):
    problem = read_problem(TOML.replace("\n", end).encode(encoding), "-", None, {}).problem
    assert problem.enterprises == (dpref.Enterprise([0, None, F("1000.5"), F(1, 3)], "Köln"),)
    assert problem.budget == 3 * problem.step


def changed(text, **keys):
    return json.dumps(json.loads(text) | keys)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BASE.replace("budget", "budjet"), "unknown key 'budjet'; did you mean 'budget'?"),
        (
            BASE.replace("income", "incom"),
            "enterprises[0]: unknown key 'incom'; did you mean 'income'?",
        ),
        (
            BASE.replace('"income"', '"income": 1, "income"'),
            "enterprises[0]: the key 'income' is repeated",
        ),
        (
            BASE.replace("[0, 1]", "[0, true]"),
            "enterprises[0].income[1]: expected a number, found true",
        ),
        (BASE.replace("[0, 1]", "[0, NaN]"), "enterprises[0].income[1]: expected a finite"),
        (BASE.replace("[0, 1]", "[0, 1e999999999]"), "enterprises[0].income[1]: the exponent"),
        (BASE.replace("[0, 1]", "[0, 1e" + "9" * 30 + "]"), "the exponent"),
        (BASE.replace("[0, 1]", "[" * 100_000), "nested too deeply"),
        (BASE[:-1], "line 1, column"),
        ('{"model": "chain"}', "the key 'budget' is missing"),
        (changed(BASE, model="alocation"), "model: found 'alocation'; did you mean 'allocation'?"),
        (changed(BASE, format=2), "format: this release reads format 1 only"),
        (changed(BASE, years=2), "unknown key 'years'"),
        (changed(BASE, budget=-1), "budget: expected 0 or more"),
        (changed(BASE, step=0), "step: expected more than 0"),
        (changed(BASE, enterprises=[]), "enterprises: expected at least one"),
        (changed(BASE, combine="product").replace("[0, 1]", "[0, -1]"), "income[1]: a factor"),
        (changed(YEARS, years=10**9), "years: expected a whole number from 1 to 100,000"),
        (changed(YEARS, reinvest=[0]), "reinvest: expected 2 entries"),
        (changed(YEARS, method="interpolated", keep=1), "keep: the interpolated method"),
        (changed(YEARS, method="interpolated", step=2), "budget: the interpolated method"),
        (YEARS.replace('"x"', '{"table": [[1, 0], [1, 2]]}'), "income.table[1]: x must rise"),
        (YEARS.replace('"x"', "0.6"), "enterprises[0].income: expected a formula"),
        (ROUTE.replace('"B"', "2"), "steps[0][0].to: expected a string"),
        (
            ROUTE.replace("}]]", '}, {"from": "A", "to": "B", "gain": 2}]]'),
            "steps[0][1]: 'A' to 'B'",
        ),
        (TOML.replace('"-"', "null"), 'write "-"'),
        (TOML + "a." * 100_000 + "a = 1", "nested too deeply"),
        (TOML.replace("0.3", "9" * 5000), "too long"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(text, message):
    with pytest.raises(dpref.InputError) as caught:
        dpref.loads(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (
            yearly(1, 1, ("-x^2", "x"), method="continuous"),
            r"enterprises\[0\].income.*use discrete",
        ),
        (yearly(1, 1, ("x", "x"), method="continuous", keep=1), "two enterprises.*use discrete"),
    ],
)
def test_what_the_continuous_method_refuses(problem, cause):
    with pytest.raises(dpref.InputError, match=cause):
        dpref.solve(problem)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("3x - 0.1x^2", [[0], [3], ["-0.1"]]),
        ("(0.3 + 0.001*past)*x", [[0], ["0.3", "0.001"]]),
        ("-x^2 + 2(x + 1)(x − 1)/4", [["-0.5"], [0], ["-0.5"]]),
        ("1/3 x² + 2^3", [[8], [0], ["1/3"]]),
        ("x - x", [[0]]),
        ("1e-2x**2", [[0], [0], ["0.01"]]),
    ],
)
def test_formulas(text, rows):
    assert coefficients(text, with_past=True) == [[*map(F, row)] for row in rows]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sqrt(x)", "uses 'sqrt'"),
        ("__import__('os')", "uses '__import__'"),
        ("past*x", "uses 'past'"),
        ("1/x", "divides by a variable"),
        ("x/0", "divides by 0"),
        ("x^0.5", "whole number"),
        ("2^x", "whole number"),
        ("9^9^9^9", "whole number"),
        ("((9^99)^99)^99", "digits"),
        ("(x^99)^99", "degree"),
        ("0,6x", "with a point"),
        ("2 3", "no sign"),
        ("x +", "nothing after"),
        ("()", "misplaced"),
        ("-" * 990 + "x", "deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_polynomial(text, cause):
    with pytest.raises(dpref.InputError, match=cause):
        coefficients(text, with_past=False)


def test_an_allocation_takes_a_formula_too():
    assert allocation(4, "3x - 0.1x^2", step=2) == allocation(4, [0, 5.6, 10.4], step=2)


@given(st.lists(st.fractions(-9, 9, max_denominator=9), min_size=1, max_size=5), st.integers(-5, 5))
def test_a_typed_polynomial_has_the_right_values(terms, x):
    rows = coefficients(" + ".join(f"({c})x^{i}" for i, c in enumerate(terms)), with_past=False)
    assert sum(row[0] * x**i for i, row in enumerate(rows)) == sum(
        c * x**i for i, c in enumerate(terms)
    )


@given(problems(exact=True))
def test_a_written_problem_reads_back_equal(problem):
    assert dpref.loads(dpref.dumps(problem)) == problem


PIECES = [*'{}[]",;:|\t\n\r -+./%()^*=0159exE', "null", "true", "1e999", "1,234", "é", "past", '""']
SEEDS = [
    *(path.read_bytes() for path in sorted(SAMPLES.iterdir())),
    *(open(example_path(name), "rb").read() for name in example_names()),  # noqa: SIM115
    TOML.encode(),
]


@st.composite
def damaged(draw, seeds):
    data = draw(st.sampled_from(seeds))
    for _ in range(draw(st.integers(1, 4))):
        at, piece = draw(st.integers(0, len(data))), st.sampled_from(PIECES).map(str.encode)
        data = (
            data[:at] + draw(piece | st.binary(max_size=2)) + data[at + draw(st.integers(0, 6)) :]
        )
    return data


SOUP = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 7) | st.floats() | SOUP,
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(
            st.sampled_from(["step", "state", "value", "table", "polynomial", "income"]), inner
        )
    ),
    max_leaves=8,
)
MANY = settings(max_examples=10 * settings().max_examples)


def is_refused_or_round_trips(read):
    try:
        problem = read()
    except dpref.DprefError:
        return
    assert dpref.loads(dpref.dumps(problem)) == problem


@MANY
@given(
    st.binary() | SOUP.map(str.encode) | damaged(SEEDS),
    st.sampled_from([{}, {"amounts": "row"}, {"delimiter": "space"}]),
)
def test_any_bytes_give_a_problem_or_one_of_our_errors(data, options):
    is_refused_or_round_trips(lambda: read_problem(data, "", None, options).problem)


@MANY
@given(st.sampled_from(example_names()), st.data())
def test_any_value_in_any_place_gives_a_problem_or_one_of_our_errors(name, data):
    place = whole = json.loads(dpref.dumps(dpref.example(name)))
    while True:
        key = data.draw(
            st.sampled_from(list(place if isinstance(place, dict) else range(len(place))))
        )
        has_parts = isinstance(place[key], dict | list) and place[key]
        if not has_parts or data.draw(st.integers(0, 3)) == 0:
            break
        place = place[key]
    place[key] = data.draw(JSON)
    is_refused_or_round_trips(lambda: dpref.loads(json.dumps(whole)))


@pytest.mark.thorough
@MANY
@given(SOUP | st.text())
def test_any_text_gives_a_polynomial_or_one_of_our_errors(text):
    with suppress(dpref.InputError):
        assert all(isinstance(c, F) for row in coefficients(text, with_past=True) for c in row)


ANSWERS = [
    b'{"value": 15.1, "plan": [4, 1, 1], "tables": [{"step": 2, "state": [1, 3], "value": 4}]}'
]
KEYS = st.sampled_from(["status", "value", "plan", "plans", "optimal_plans", "earned", "tables"])


@MANY
@given(
    st.sampled_from(example_names()),
    damaged(ANSWERS).map(lambda b: b.decode("latin-1"))
    | st.dictionaries(KEYS, JSON).map(json.dumps),
)
def test_any_answer_gets_a_verdict(name, text):
    assert dpref.judge(dpref.example(name), text).verdict != "oracle-fault"
