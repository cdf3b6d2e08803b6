"""The working, in each format."""

import re
from fractions import Fraction
from html.parser import HTMLParser

import pytest
from attrs import evolve
from hypothesis import given

import dpref
from dpref.oracle.strategies import problems
from dpref.report.text import width
from tests.golden.printed import ERRATA, rows
from tests.helpers import allocation, yearly
from tests.report.parts import blocks_of, under

HOSTILE = "<script>alert(1)</script> | *b* [a](http://x) $y$ \x1b[2J\n# 工場" + "長" * 90


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        assert not {"src", "href"} & dict(attributes).keys()
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def sheet_after(name, heading):
    return under(blocks_of(dpref.example(name)), heading)[0]


def cells(sheet, *columns):
    return {
        tuple(row[i] if row[i] == "no plan" else Fraction(row[i]) for i in columns)
        for row in sheet.rows
    }


def corrected(table, *columns):
    for key, row in rows(table):
        values = [ERRATA.get((table, key, c), row[c]) for c in columns]
        if None not in values:
            yield tuple(map(Fraction, values))


def test_problem_4_shows_tables_4_to_6_corrected():
    five = corrected("table 5", "funds", "x", "next funds", "income", "Z3", "sum")
    assert cells(sheet_after("tables-three-years", "Year 2"), 0, 1, 3, 4, 5, 6) == {*five, (0,) * 6}
    six = cells(sheet_after("tables-three-years", "Year 1"), 1, 5, 6)
    assert {tuple(round(x, 1) for x in row) for row in six} == set(
        corrected("table 6", "x", "Z2", "sum")
    )
    four = sheet_after("tables-three-years", "Summary").rows
    for k in (2, 3):
        shown = {
            (Fraction(r[1]), Fraction(r[2]), Fraction(r[3][1:].split(",")[0]))
            for r in four
            if r[0] == str(k)
        }
        assert shown == {*corrected(f"table 4, step {k}", "funds", f"Z{k}", f"x{k}"), (0, 0, 0)}


def test_problem_6_shows_tables_8_and_9_corrected():
    eight = set(corrected("table 8", "funds", "given", "x", "f2", "Z3", "sum"))
    assert cells(sheet_after("chain-of-three", "Step 2"), 0, 1, 2, 4, 5, 6) >= eight
    nine = sheet_after("chain-of-three", "Step 1")
    assert cells(nine, 2, 4, 5, 6) == set(corrected("table 9", "x", "f1", "Z2", "sum"))
    assert nine.marked == {4}


def test_a_linear_problem_shows_its_formulas():
    assert "Z*(2, ξ) = 0.796·ξ" in dpref.explain(dpref.solve(dpref.example("linear-four-years")))


def test_ties_are_all_marked():
    text = dpref.explain(dpref.solve(allocation(2, [0, 0.1, 0.3], [0, 0.2, 0.3])))
    assert text.partition("Step 1")[2].partition("Summary")[0].count(" 0.3 *") == 3


@given(problems(exact=True))
def test_every_problem_has_working_in_every_format(problem):
    solution = dpref.solve(problem)
    assert max(map(width, dpref.explain(solution, full=True).splitlines())) <= 100
    assert ("## Unconditional" in dpref.explain(solution, "markdown")) == bool(solution.plan)
    assert "svg" in Page(dpref.explain(solution, "html")).tags or solution.plan is None


@pytest.mark.parametrize(
    "problem",
    [
        allocation(150, [1] * 151, [2] * 151),
        allocation(1, *[[0, 1]] * 150),
        yearly(2, 1, *[("x", "x")] * 18),
    ],
    ids=["states", "steps", "enterprises"],
)
def test_long_working_is_shortened_and_says_so(problem):
    short, full = (dpref.explain(dpref.solve(problem), full=flag) for flag in (False, True))
    assert "--full" in short
    assert "--full" not in full
    assert len(short) < len(full)
    assert max(map(width, short.splitlines())) <= 100


@pytest.mark.parametrize("name", ["three-plants", "tables-three-years", "after-effect"])
def test_names_stay_text(name):
    problem = dpref.example(name)
    named = [evolve(e, name=HOSTILE) for e in problem.enterprises]
    solution = dpref.solve(evolve(problem, name=HOSTILE, enterprises=named))
    for page in map(Page, (dpref.explain(solution, "html"), solution._repr_html_())):
        assert "table" in page.tags
        assert "script" not in page.tags
        assert "<script>alert(1)</script>" in page.text
    assert not re.search(
        r"<script|\x1b|\n# 工|(?<!\\)(\*b|\[a|\$y|\| \\\*b)", dpref.explain(solution, "markdown")
    )
    text = dpref.explain(solution)
    assert "\x1b" not in text
    assert max(map(width, text.splitlines())) <= 100


def test_a_process_of_ones_own_has_working_too():
    process = dpref.Process(
        steps=1,
        starts=[(1, "a")],
        controls=lambda k, s: "lr",
        next_state=lambda k, s, u: u,
        gain=lambda k, s, u: ord(u),
    )
    assert "(1, a)" in dpref.explain(dpref.solve(process))
