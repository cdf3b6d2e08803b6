"""The choice between the equations and a shortcut."""

from contextlib import suppress
from typing import Literal

from dpref.engine.families.family import Deterministic, Family, SomeOptima
from dpref.errors import LimitError
from dpref.exact import Number

Route = Literal["literal", "either", "fast"]

QUICK = 60_000  # the units of work that the equations get, before a shortcut takes over


def solved_by(
    route: Route, problem: Deterministic, family: Family
) -> tuple[SomeOptima, Number | None]:
    """The equations run if they finish within QUICK, which depends on the problem alone."""
    optima = None
    if family.grid and route != "literal":
        if route == "either":
            with suppress(LimitError), family.meter.at_most(QUICK):
                optima = family.literal()
                return optima, optima.solve()
        from dpref.engine.shortcuts import shortcut

        optima = shortcut(problem, family.meter)
    optima = optima or family.literal()
    return optima, optima.solve()
