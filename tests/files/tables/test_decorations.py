"""A decorated table gives the clean table's problem or a warning, and never another in silence."""

import random
from fractions import Fraction

import pytest

from tests.files.tables import layouts
from tests.files.tables.decorations import FORMATS, HAZARDS, planned
from tests.files.tables.reading import outcome, remedies

pytestmark = [
    pytest.mark.parametrize("name", FORMATS),
    pytest.mark.parametrize(
        "seeds", [range(6), pytest.param(range(6, 60), marks=pytest.mark.thorough)]
    ),
]


def drawn(*key):
    """A table, its incomes from one step on, and the rng that drew it."""
    rng = random.Random(repr(key))
    table = layouts.drawn(rng)
    start = 1 if table.amounts[0] == 0 else 0
    return table, [list(map(Fraction, row[start:])) for row in table.incomes], rng


def test_harmless_decoration_changes_nothing(name, seeds):
    for seed in seeds:
        table, right, rng = drawn(name, seed)
        plan = planned(table, rng, caption=rng.choice([None, "Yearly gains"]))
        source = FORMATS[name](plan, rng)
        found, undecorated = outcome(source), outcome(layouts.joined(plan.rows))
        assert (found.incomes, found.names) == (right, tuple(table.names)), source
        assert bool(found.said) == bool(undecorated.said), source


@pytest.mark.parametrize("hazard", HAZARDS)
def test_a_stray_number_is_never_read_in_silence(name, seeds, hazard):
    for seed in seeds:
        table, right, rng = drawn(name, seed, hazard)
        source = FORMATS[name](planned(table, rng, hazard), rng)
        found = outcome(source)
        for each in (found, *(outcome(source, flags) for flags in remedies(found.said))):
            assert each.incomes == right or each.said, source


def test_a_budget_in_the_caption_is_offered(name, seeds):
    for seed in seeds:
        table, right, rng = drawn(name, seed, "budget")
        budget = table.amounts[-2]
        source = FORMATS[name](planned(table, rng, caption=f"Gains for a budget of {budget}"), rng)
        assert f"--budget {budget}" in remedies(outcome(source).said), source
        assert outcome(source, f"--budget {budget}").incomes == right
