"""A process that a user wrote in Python (§1), guarded against what would spoil exactness."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from attrs import evolve

from dpref.bellman import Process
from dpref.engine.formulation import Formulation, Rules, Words, discrete
from dpref.engine.memo import conditional_optima, metered
from dpref.exact import computed
from dpref.fields import check_factor
from dpref.limits import Meter


def formulate(given: Process[Any, Any], meter: Meter) -> Formulation:
    def controls(k: int, state: Any) -> Iterable[Any]:
        """Each control once, so that none is counted twice."""
        found: dict[Any, None] = {}
        for u in given.controls(k, state):
            found[u] = None
            meter.expect(200 * len(found))
        return found

    def gain(k: int, state: Any, u: Any) -> Fraction:
        value = computed(given.gain(k, state, u))
        if given.combine == "product":
            check_factor(value, f"gain at step {k}")
        return value

    process = metered(evolve(given, controls=controls, gain=gain), meter, cost=15)
    z = conditional_optima(process, meter)
    rules = Rules(
        control=lambda k, state, u, _: (
            None if u in list(controls(k, state)) else f"{u!r} is not admissible in state {state!r}"
        ),
        end=lambda state, _: None if given.accepts(state) else f"it may not end in {state!r}",
        obstacle=lambda: None,
    )
    words = Words("step", "state", "control", "gain", numeric=False)
    return discrete(process, z, words, rules, z.states)
