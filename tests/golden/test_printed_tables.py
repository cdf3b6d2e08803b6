"""Every printed cell. None means that the amount is not allowed."""

from fractions import Fraction

import pytest

import dpref
from dpref.models import chain, multi_year
from tests.golden.printed import ERRATA, TABLES, rows

FOUR = dpref.solve(dpref.example("tables-three-years"))
SIX = dpref.solve(dpref.example("chain-of-three"))


def year(k, x, y):
    arguments = (FOUR.problem, k, x + y, (x, y))
    income, after = multi_year.income(*arguments), multi_year.next_funds(*arguments)
    rest = FOUR.optimum(k + 1, after)
    return {"income": income, "next funds": after, f"Z{k + 1}": rest, "sum": income + rest}


def summary(k, funds):
    ((x, _),) = FOUR.optimal_controls(k, funds)
    return {f"Z{k}": FOUR.optimum(k, funds), f"x{k}": x}


def link(k, pair, x):
    state = chain.State(*pair)
    gain, after = chain.income(SIX.problem, k, state, x), chain.next_state(k, state, x)
    rest = SIX.optimum(k + 1, after)
    total = None if None in (gain, rest) else gain + rest
    return {f"f{k}": gain, f"Z{k + 1}": rest, "sum": total, "funds left": after[0]}, after


def first_link(row):
    cells, (funds, given) = link(1, (6, 0), row["x"])
    return cells | {"funds": funds, "given": given}


EXACT = {
    "table 2": lambda r: year(3, r["x"], r["y"]),
    "table 3": lambda r: year(3, r["x"], r["y"]),
    "table 4, step 3": lambda r: summary(3, r["funds"]),
    "table 4, step 2": lambda r: summary(2, r["funds"]),
    "table 5": lambda r: year(2, r["x"], r["funds"] - r["x"]),
    "table 6": lambda r: {k: round(v, 1) for k, v in year(1, r["x"], r["funds"] - r["x"]).items()},
    "table 8": lambda r: link(2, (r["funds"], r["given"]), r["x"])[0],
    "table 9": first_link,
    "appendix trace": lambda r: link(2, (r["funds"], r["given"]), r["x"])[0],
}


def disagreements(table):
    for key, row in rows(table):
        exact = EXACT[table](row)
        assert set(row) - set(exact) <= {"funds", "given", "x", "y"}
        yield from (((table, key, c), exact[c]) for c in row if c in exact and exact[c] != row[c])


@pytest.mark.equation("2.9", "2.10", "2.21")
@pytest.mark.parametrize("table", TABLES)
def test_every_cell_is_exact_but_for_the_errata(table):
    assert set(dict(disagreements(table))) == {place for place in ERRATA if place[0] == table}


@pytest.mark.parametrize(
    "place", ERRATA, ids=lambda p: f"{p[0]} {p[1]} {p[2]} is {ERRATA[p] or 'not allowed'}"
)
def test_misprint(place):
    table, key, column = place
    row, right = dict(rows(table))[key], ERRATA[place] and Fraction(ERRATA[place])
    assert EXACT[table](row)[column] == right != row[column]


def test_table_4_differences_for_interpolation():
    for k, printed in {3: "8 6 6", 2: "10.8 9.6 8.0 14 9.2"}.items():
        for j, rise in enumerate(printed.split()):
            assert FOUR.optimum(k, 50 * j + 50) - FOUR.optimum(k, 50 * j) == Fraction(rise)


def test_the_judge_finds_exactly_the_misprinted_cells_of_Z():
    found = set()
    for table in list(TABLES)[2:]:
        for key, row in rows(table):
            (column,) = (c for c in row if c.startswith("Z"))
            state = row.get("next funds", row["funds"])
            if "given" in row:
                x = 0 if table == "table 9" else row["x"]
                state = [row["funds"] - x, row["given"] + x]
            solution = SIX if "given" in row else FOUR
            cell = {"step": int(column[1]), "state": state, "value": float(row[column])}
            answer = {"value": solution.value, "tables": [cell]}
            # One decimal is within 0.05, and the plan of Problem 4 earns about 97.
            verdict = dpref.judge(solution.problem, answer, tolerance="0.0005").verdict
            assert verdict in ("correct", "wrong-table")
            found |= {(table, key, column)} if verdict == "wrong-table" else set()
    assert found == {place for place in ERRATA if place[2].startswith("Z")}
