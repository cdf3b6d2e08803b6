"""Published Markov problems. Each case names its source."""

import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

import dpref
from tests.helpers import answer, gambler, problem

CASES = json.loads((Path(__file__).parent / "data/markov.json").read_text("utf-8"))


@pytest.mark.equation("3.1", "3.2", "3.3", "3.4")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_a_published_problem(case):
    found, right = answer(problem(**case["problem"])), case["answer"]
    assert round(Fraction(found["value"]), 3) == round(Fraction(case["published_value"]), 3)
    assert found["optimal_actions"] == right["optimal_actions"]
    assert [(s, Fraction(z)) for s, z in found["values"].items()] == [
        (s, Fraction(z)) for s, z in right["values"].items()
    ]


def test_the_gambler_does_as_well_as_bold_play_and_has_72_tied_states():
    """Sutton and Barto, example 4.3. Bold play is optimal (Dubins and Savage)."""
    solution, p = dpref.solve(gambler()), Fraction(2, 5)

    @cache
    def bold(capital, plays):
        if capital in (0, 100) or not plays:
            return Fraction(capital == 100)
        stake = min(capital, 100 - capital)
        return p * bold(capital + stake, plays - 1) + (1 - p) * bold(capital - stake, plays - 1)

    assert all(0 <= z - bold(int(s), 150) < 1e-30 for s, z in solution.values.items())
    assert sum(len(stakes) > 1 for stakes in solution.optimal_actions.values()) == 72
