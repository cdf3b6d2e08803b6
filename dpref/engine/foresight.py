"""Refuse early a solve over years whose states explode.

The recursion goes depth first, so it meets a limit only after doing all the work that the limit
allows. Going forward year by year shows much sooner how many splits are in store.
"""

from collections.abc import Callable
from typing import Any

from dpref.bellman import Process
from dpref.engine.formulation import coordinates
from dpref.engine.splits import Split, bounds, least_work
from dpref.limits import Meter
from dpref.models.yearly import Yearly


def foreseeing(
    problem: Yearly, build: Callable[[Meter], Process[Any, Split]], meter: Meter
) -> Process[Any, Split]:
    """The process that `build` makes. Once its solve has grown long, the meter looks ahead."""

    def look_ahead() -> None:
        scratch = Meter(meter.factor, meter.progress)
        process, in_store = build(scratch), Meter(meter.factor)
        states = set(process.starts)
        for k in range(1, problem.years):
            before, states, limits = states, set(), bounds(problem, k + 1)
            for after in (
                process.next_state(k, s, u) for s in before for u in process.controls(k, s)
            ):
                if after not in states:
                    states.add(after)
                    scratch.keep(after)
                    in_store.spend(least_work(problem, limits, coordinates(after)[0]))

    meter.when_long = look_ahead
    return build(meter)
