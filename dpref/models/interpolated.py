"""§2.3, Problem 4: the source's own method, which tabulates Z* and interpolates in the tables.

A node is a multiple of the step. The value is an estimate: the plan may earn less, or more.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from dpref.bellman import Optimum, Process, bellman
from dpref.engine import plans, splits
from dpref.engine.formulation import Formulation
from dpref.engine.memo import Memo
from dpref.engine.plans import Plan
from dpref.engine.splits import Split
from dpref.errors import DprefError
from dpref.exact import Number, written
from dpref.functions import between
from dpref.limits import Meter
from dpref.models import multi_year
from dpref.models.yearly import MultiYear


def neighbours(step: Fraction, funds: Fraction) -> tuple[Fraction, Fraction]:
    """The nodes below and above the funds; both are the funds if they are a node."""
    return funds // step * step, -(-funds // step) * step


def interpolate(step: Fraction, table: Optimum[Fraction]) -> Optimum[Fraction]:
    """Z* at any funds: linear between two nodes, and None if either has no value."""

    def z(k: int, funds: Fraction) -> Number | None:
        below, above = neighbours(step, funds)
        left, right = table(k)(below), table(k)(above)
        if left is None or right is None:
            return None
        if below == above:
            return left
        return between((below, Fraction(left)), (above, Fraction(right)), funds)

    return lambda k: partial(z, k)


def tabulated(
    process: Process[Fraction, Split],
    step: Fraction,
    table: Optimum[Fraction],
    k: int,
    node: Fraction,
) -> Number | None:
    """Equations 2.9 and 2.10: (1.5) at a node, with the next year's Z* read off its table."""
    return bellman(process, interpolate(step, table), k, node)


def blend(step: Fraction, optimal: Callable[[Fraction], Split], funds: Fraction) -> Split:
    """The split between two nodes: their first optimal splits, mixed linearly."""
    below, above = neighbours(step, funds)
    pairs = zip(optimal(below), optimal(above), strict=True)
    return tuple(between((below, left), (above, right), funds) for left, right in pairs)


def formulate(problem: MultiYear, meter: Meter) -> Formulation:
    step = problem.step
    process = multi_year.on_grid(problem, meter)
    table = Memo(partial(tabulated, process, step), problem.years, meter)
    z = interpolate(step, table)

    def optimal_controls(k: int, funds: Fraction) -> tuple[Split, ...]:
        if z(k)(funds) is None:
            return ()
        if funds % step == 0:
            return plans.optimal_controls(process, z, k, funds)
        return (blend(step, lambda node: optimal_controls(k, node)[0], funds),)

    def forward_pass() -> Iterator[Split]:
        funds = problem.budget
        for k in range(1, problem.years + 1):
            split = optimal_controls(k, funds)[0]
            yield split
            funds = process.next_state(k, funds, split)
            if z(k + 1)(funds) is None:
                raise DprefError(
                    f"the interpolated plan leaves the tables: its blended split in year {k} "
                    f"leaves funds of {written(funds)}, for which Z* has no value. "
                    "Use the discrete method or a finer step"
                )

    def plan() -> Iterator[Plan[Fraction, Split]]:
        if z(1)(problem.budget) is not None:
            yield Plan(problem.budget, forward_pass())

    def nodes(k: int) -> list[Fraction]:
        """As in the source, a table runs from 0 up to the most that the funds can reach."""
        reached = sorted(table.states(k))
        if k == 1 or not reached or reached[-1] > 100 * step:
            return reached
        return [j * step for j in range(reached[-1] // step + 1)]

    return Formulation(
        kind="interpolated",
        process=process,
        z=z,
        words=multi_year.words(problem),
        rules=splits.rules(problem, process, False, lambda: splits.obstacle(problem, table.states)),
        plans=plan,
        count=lambda: None,
        optimal_controls=optimal_controls,
        states=nodes,
        grid=step,
        clamp=partial(splits.clamped, problem),
    )
