"""Run the equations of `dpref.models` as they stand, with a meter around them."""

from collections.abc import Hashable, Iterable, Sized
from fractions import Fraction
from itertools import takewhile
from typing import TypeAlias, cast

from attrs import evolve

from dpref.bellman import Control, Process, State
from dpref.coordinates import numbers
from dpref.engine.meter import AMOUNT, SPLIT, Meter, count_splits, metered
from dpref.engine.optima import Optima
from dpref.errors import InputError, described
from dpref.exact import computed
from dpref.fields import check_factor
from dpref.models import after_effect, allocation, chain, multi_year, staged
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear, Yearly

SomeProcess: TypeAlias = Process[Hashable, Hashable]  # whose model has been left behind
SomeOptima: TypeAlias = Optima[Hashable, Hashable]
Deterministic: TypeAlias = Allocation | Chain | MultiYear | AfterEffect | Staged | SomeProcess


def process_of(problem: Deterministic, meter: Meter) -> SomeProcess:
    """The process that the model states."""
    found: object
    match problem:
        case Allocation():
            found = allocation.process(problem)
        case Chain():
            found = chain.process(problem)
        case MultiYear():
            found = multi_year.process(problem)
        case AfterEffect():
            found = after_effect.process(problem)
        case Staged():
            found = staged.process(problem)
        case Process():
            found = _guarded(problem, meter)
        case _:
            raise InputError(f"expected a problem or a Process, found {described(problem)}")
    return cast(SomeProcess, found)


def _guarded(given: Process[State, Control], meter: Meter) -> Process[State, Control]:
    """A user's process, in which each control counts once and no gain may spoil exactness."""

    def controls(k: int, state: State) -> Iterable[Control]:
        found: dict[Control, None] = {}
        for u in given.controls(k, state):
            found[u] = None
            meter.expect(200 * len(found))
        return found

    def checked(found: object, what: str) -> Fraction:
        value = computed(found)
        if given.combine == "product":
            check_factor(value, what)
        return value

    final = given.final
    return evolve(
        given,
        controls=controls,
        gain=lambda k, state, u: checked(given.gain(k, state, u), f"gain at step {k}"),
        final=final and (lambda state: checked(final(state), "final")),
    )


def literal(problem: Deterministic, process: SomeProcess, meter: Meter) -> SomeOptima:
    """Z* of a problem under the discrete method."""
    if isinstance(problem, Allocation):
        expect_allocation(problem, meter, AMOUNT - 1)
    if isinstance(problem, Allocation | Chain):
        return Optima(_metered_amounts(problem, process, meter), meter)
    if isinstance(problem, Yearly):
        return Optima(metered_splits(problem, process, meter), meter)
    return Optima(metered(process, meter, 10 if isinstance(problem, Staged) else 15), meter)


def expect_allocation(problem: Allocation, meter: Meter, cost: int) -> None:
    """Refuse at once if the amounts that unbroken runs of incomes allow are too many to try."""
    budget, tried, states = problem.budget // problem.step, 0, 1
    for row in (e.income for e in problem.enterprises):
        if callable(row):
            return
        run = sum(1 for _ in takewhile(lambda c: c is not None, row[: budget + 1]))
        if not run:
            return
        tried += states * run // 2
        meter.expect(cost * tried)
        states = min(budget + 1, states + run - 1)


def _metered_amounts(
    problem: Allocation | Chain, process: SomeProcess, meter: Meter
) -> SomeProcess:
    def scanned(k: int, state: Hashable) -> int:
        funds, *given = numbers(state)
        row = chain.row(problem, k, *given) if isinstance(problem, Chain) else incomes[k - 1]
        count = max(0, funds // problem.step + 1)
        if isinstance(row, Sized):
            return min(count, len(row))
        meter.expect((AMOUNT - 1) * count)
        return count

    incomes = [e.income for e in problem.enterprises]
    return metered(process, meter, AMOUNT - 1, scanned)


def metered_splits(
    problem: Yearly, process: Process[State, Control], meter: Meter
) -> Process[State, Control]:
    """The definition lists every split of the grid, even those that the tables then rule out."""
    size, idle = len(problem.enterprises), problem.spend == "at-most"

    def listed(k: int, state: State) -> int:
        return SPLIT * size * count_splits(size, idle, *divmod(numbers(state)[0], problem.step))

    return metered(process, meter, 0, listed)
