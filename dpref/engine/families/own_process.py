"""A `Process` that a user wrote as Python functions."""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import cast

from attrs import evolve

from dpref.engine.families.family import Family, ReadNumber, SomePlan, SomeProcess
from dpref.engine.families.words import Words
from dpref.engine.meter import Meter
from dpref.engine.plans import Plan
from dpref.errors import InputError
from dpref.exact import computed
from dpref.fields import check_factor


class OwnProcessFamily(Family):
    """Its states and controls are whatever its functions take, so nothing is converted."""

    def __init__(self, given: SomeProcess, meter: Meter) -> None:
        self.process, self.meter = _guarded(given, meter), meter
        self.words = Words("step", "state", "control", "gain", numeric=False, funded=False)

    def read_state(self, value: object, number: ReadNumber) -> Hashable:
        return value

    def read_control(self, value: object, number: ReadNumber) -> Hashable:
        return value

    def read_plan(self, value: object, number: ReadNumber) -> SomePlan:
        if len(self.process.starts) != 1:
            raise InputError("there is no single start state, so give Plan(start, controls)")
        return Plan(self.process.starts[0], cast(Iterable[Hashable], value))


def _guarded(given: SomeProcess, meter: Meter) -> SomeProcess:
    """The same process, in which each control counts once and no gain may spoil exactness."""

    def controls(k: int, state: Hashable) -> Iterable[Hashable]:
        found: dict[Hashable, None] = {}
        for u in given.controls(k, state):
            found[u] = None
            meter.expect(200 * len(found))  # which stops an endless generator
        return found

    def checked(found: object, what: str) -> Fraction:
        value = computed(found)
        if given.combine == "product":
            check_factor(value, what)
        return value

    def gain(k: int, state: Hashable, u: Hashable) -> Fraction:
        return checked(given.gain(k, state, u), f"gain at step {k}")

    guarded = evolve(given, controls=controls, gain=gain)
    final = given.final
    if final is None:
        return guarded
    return evolve(guarded, final=lambda state: checked(final(state), "final"))
