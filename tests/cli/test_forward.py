"""`explain --forward` and `check --forward`."""

import json

import pytest
from hypothesis import given

import dpref
from dpref.oracle.strategies import problems
from tests.helpers import allocation
from tests.report.parts import blocks_of, rows_in, under

PLANTS, ROUTE = dpref.example("three-plants"), dpref.example("shortest-route")

# F(k, funds) at 0, 20, 40 and 60. North alone earns its own table. With South, 40 is best split
# evenly (8.5 + 5), and 60 as 20 and 40 (8.5 + 11.5). East adds 16 from 40, to 0 or to 8.5.
F = {1: [0, 8.5, 12, 17], 2: [0, 8.5, 13.5, 20], 3: [0, 8.5, 16, 24.5]}
CELLS = [(k, 20 * j, value) for k, row in F.items() for j, value in enumerate(row)]


def answer(value, *cells):
    tables = [dict(zip(("step", "state", "value"), cell, strict=True)) for cell in cells]
    return {"value": value, "tables": tables}


def test_the_working_has_the_tables_of_f_from_the_first_enterprise():
    blocks = blocks_of(PLANTS, forward=True)
    (summary,) = under(blocks, "Summary")
    assert [tuple(map(float, row[:3])) for row in summary.rows] == CELLS
    assert [row[3] for row in rows_in(summary, summary.on_plan)] == ["20", "0", "40"]
    assert under(blocks, "Step 1: North")[0].columns[-2:] == ["F(0)", "income + F"]


def test_a_route_is_followed_from_its_start():
    (summary,) = under(blocks_of(ROUTE, forward=True), "Summary")
    assert [" ".join(row) for row in summary.rows] == [
        "1 B 1 A",
        "1 C 3 A",
        "2 D 5 C",
        "2 E 7 B; C",
        "3 F 8 D",
    ]


def test_enterprises_with_no_name_keep_their_numbers():
    (first,) = under(blocks_of(allocation(1, [0, 5], [0, 7]), forward=True), "Step 1: #1")
    assert first.rows[-1][-1] == "5"


@given(problems(models=["allocation", "staged"], exact=True))
def test_the_cells_of_the_forward_working_pass_the_forward_check(problem):
    solution = dpref.solve(problem)
    (summary,) = under(blocks_of(problem, full=True, forward=True), "Summary")
    exact = [[cell.partition(" ≈")[0] for cell in row[:3]] for row in summary.rows]
    cells = [(k, state, None if value == "no plan" else value) for k, state, value in exact]
    claim = answer(solution.value, *cells) | {"status": solution.status}
    assert dpref.judge(problem, claim, forward=True).verdict == "correct"
    assert len(summary.on_plan) == (len(solution.plan.controls) if solution.plan else 0)


@pytest.mark.parametrize(
    ("problem", "value", "cells", "named"),
    [
        (PLANTS, 24.5, [*CELLS, (0, 0, 0), (0, 20, None)], None),
        (PLANTS, 24.5, [(2, 40, 13.500000000000002), (1, 40.00000000000001, 12)], None),
        (PLANTS, 24.5, [(3, 40, 15), (2, 40, 12)], "F(2, 40): the answer has 12, but it is 13.5"),
        (PLANTS, 24.5, [(2, 40, 13.5001)], "F(2, 40)"),
        (PLANTS, 24.5, [(1, 20, None)], "F(1, 20): the answer has null"),
        (PLANTS, 24.5, [(0, 20, 0)], "F(0, 20): the answer has 0, but it has no value"),
        (ROUTE, 8, [(0, "A", 0), (1, "D", None), (2, "E", 7), (3, "F", 8)], None),
        (ROUTE, 8, [(2, "D", 8)], "it is 5, by coming from C"),
    ],
)
def test_the_first_wrong_cell_is_counted_from_the_first_step(problem, value, cells, named):
    verdict = dpref.judge(problem, answer(value, *cells), forward=True)
    assert verdict.verdict == ("wrong-table" if named else "correct")
    assert named is None or named in verdict.message
    assert verdict.step == (min(k for k, _, _ in cells) if named else None)


def test_epsilon_applies_and_there_is_no_step_after_the_last():
    assert dpref.judge(PLANTS, answer(24.5, (2, 40, 13)), forward=True, epsilon=1).correct
    assert dpref.judge(PLANTS, answer(24.5, (4, 0, 0)), forward=True).verdict == "malformed"


def test_forward_cells_without_the_flag_are_wrong_and_the_flag_is_suggested(cli, tmp_path):
    (tmp_path / "plants.json").write_text(dpref.dumps(PLANTS))
    reply = json.dumps(answer(24.5, *CELLS))
    without = cli("check", "plants.json", "-", stdin=reply)
    assert without.returncode == 1
    assert "--forward" in without.stdout
    assert cli("check", "plants.json", "-", "--forward", stdin=reply).returncode == 0
    assert "F(2)" in cli("explain", "plants.json", "--forward").stdout
    assert "--forward" not in dpref.judge(PLANTS, answer(24.5, (2, 40, 99))).message


@pytest.mark.parametrize("name", ["chain-of-three", "tables-three-years", "mend-or-sell"])
def test_other_models_are_refused(name):
    problem = dpref.example(name)
    with pytest.raises(dpref.InputError, match="allocation and staged"):
        dpref.explain(dpref.solve(problem), forward=True)
    with pytest.raises(dpref.InputError, match="allocation and staged"):
        dpref.judge(problem, "not even JSON", forward=True)


def test_the_refusal_has_status_2(cli, tmp_path):
    (tmp_path / "chain.json").write_text(dpref.dumps(dpref.example("chain-of-three")))
    assert cli("explain", "chain.json", "--forward").returncode == 2
    assert cli("check", "chain.json", "-", "--forward", stdin='{"value": 15.1}').returncode == 2


def test_the_text_allows_for_a_row_of_the_plan_that_has_no_star():
    """The last factor is 0 whatever is done, so the first plan need not be best for the others."""
    zero = allocation(1, [1, 1], [1, 2], [0, 0], combine="product", spend="at-most")
    blocks = blocks_of(zero, forward=True)
    (sheet,) = under(blocks, "Step 2")
    assert not sheet.on_plan <= sheet.marked
    text = " ".join(dpref.explain(dpref.solve(zero), forward=True).split())
    assert "Each step makes an optimal choice" not in text
    assert "may have no star" in text
