"""A Solution as its user sees it: which code ran, its states, immutability and pickling."""

import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import attrs
import pytest

import dpref
from dpref.files.loading import example_names
from tests.helpers import allocation, yearly

WITHOUT_SHORTCUTS = "import sys; sys.modules['dpref.engine.shortcuts'] = None; import dpref\n"


def test_the_worked_problems_and_any_literal_solve_need_no_shortcut():
    code = WITHOUT_SHORTCUTS + (
        "for name in 'linear-four-years', 'tables-three-years', 'chain-of-three':\n"
        "    print(dpref.solve(dpref.example(name)).value)\n"
        "rows = [dpref.Enterprise(range(81))] * 3\n"
        "print(dpref.solve(dpref.Allocation(budget=80, enterprises=rows), literal=True).count)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["9368", "2477/25", "151/10", str(82 * 81 // 2)]


def test_literal_and_fast_exclude_each_other():
    with pytest.raises(dpref.InputError, match="opposite"):
        dpref.solve(dpref.example("three-plants"), literal=True, fast=True)


def test_a_shortcut_has_the_optimum_off_the_grid():
    solution = dpref.solve(allocation(2.5, [0, 5, 9], [0, 4, 7]), fast=True)
    assert [solution.optimum(1, x) for x in (0, 1, 2, 2.5)] == [0, 5, 9, None]


@pytest.mark.parametrize("fast", [False, True])
def test_no_query_changes_a_later_answer(fast):
    problem = yearly(2, 2, ("x", "0.5x"), keep=5)
    asked, fresh = dpref.solve(problem, fast=fast), dpref.solve(problem, fast=fast)
    assert (asked.optimum(1, 8), asked.optimum(2, 12)) == (None, 12)
    assert asked.reason == "5 must be kept, but at most 0.5 can be"
    assert dpref.explain(asked) == dpref.explain(fresh)


def test_a_refused_query_does_not_use_up_the_limits():
    solution = dpref.solve(yearly(2, 2, ("x - x^2", "x"), ("x", "x")), literal=True)
    with pytest.raises(dpref.LimitError):
        solution.optimum(1, 10**9)
    assert solution.optimum(1, 3) == 6


@pytest.mark.parametrize(
    ("name", "names", "plain"),
    [
        ("chain-of-three", {"funds": 2, "given": 4}, (2, 4)),
        ("after-effect", {"funds": 100, "past": (100, 0)}, (100, 100, 0)),
    ],
)
def test_a_state_is_a_record_and_still_a_tuple(name, names, plain):
    solution = dpref.solve(dpref.example(name))
    state = solution.evaluate(solution.plan).moves[1].state
    assert attrs.asdict(state, recurse=False) == names
    assert (state, [*state], state[1:], hash(state)) == (plain, [*plain], plain[1:], hash(plain))
    assert state < (1000,)
    assert solution.optimum(2, state) == solution.optimum(2, plain)
    assert attrs.evolve(state, funds=Fraction(0)) == (0, *plain[1:])
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        state.funds = 0


@pytest.mark.parametrize("name", example_names())
def test_a_solution_survives_pickling(name):
    solution = dpref.solve(dpref.example(name))
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.problem, copy.value) == (solution.problem, solution.value)
    assert dpref.explain(copy) == dpref.explain(solution)


def test_solutions_and_refusals_come_back_from_other_processes():
    with ProcessPoolExecutor(1) as pool:
        assert (
            pool.submit(dpref.solve, dpref.example("chain-of-three")).result().plan.start.funds == 6
        )
        with pytest.raises(dpref.LimitError, match="digits"):
            pool.submit(dpref.solve, yearly("1/3", 99, ("x", "x^2"))).result()
