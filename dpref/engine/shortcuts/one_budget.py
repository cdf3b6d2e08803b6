"""`allocation` and `chain` worked out in whole numbers, and presented in the problem's own."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import cast

from dpref.bellman import Optimum, State
from dpref.engine import plans
from dpref.engine.families.one_budget import expect_allocation
from dpref.engine.meter import Meter, metered
from dpref.engine.optima import Optima
from dpref.engine.plans import Plan
from dpref.engine.shortcuts import packed, pruned, scaled
from dpref.engine.shortcuts.scaled import in_steps
from dpref.exact import Number
from dpref.fields import Row
from dpref.models import allocation, chain
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain


class _Whole(Optima[State, Fraction]):
    """`process` is the model's own; it serves the questions about a single state."""

    problem: Allocation | Chain
    scale: int | None

    def _scaled(self, rows: Sequence[Row]) -> list[scaled.Incomes]:
        factors = self.process.steps if self.problem.combine == "product" else 1
        table, self.scale = scaled.scaled(rows, factors)
        self.cost = 1 if self.scale else 10
        return table

    def _true(self, k: int, value: Number | None) -> Fraction | None:
        """Z*(k, ·) in the problem's own units."""
        factors = self.process.steps - k + 1 if self.problem.combine == "product" else 1
        return None if value is None else Fraction(value, (self.scale or 1) ** factors)

    def _plan(self, steps: Sequence[int]) -> Plan[State, Fraction]:
        return Plan(self.process.starts[0], [j * self.problem.step for j in steps])


class WholeChain(_Whole[chain.State]):
    def __init__(self, problem: Chain, meter: Meter) -> None:
        self.problem, self.process, self.meter = problem, chain.process(problem), meter
        tables = [cast(Sequence[Row], e.income) for e in problem.enterprises]
        rows = iter(self._scaled([row for table in tables for row in table]))
        regrouped = [list(islice(rows, len(table))) for table in tables]
        whole = scaled.chain_process(problem, regrouped, in_steps(problem, problem.budget))
        self.whole = Optima(metered(whole, meter, self.cost), meter)

    def solve(self) -> Number | None:
        return self._true(1, self.whole.solve())

    def z(self, k: int) -> Callable[[chain.State], Number | None]:
        def at(state: chain.State) -> Fraction | None:
            p, rest = divmod(state.given, self.problem.step)
            steps = in_steps(self.problem, state.funds), -1 if rest else p
            return self._true(k, self.whole.z(k)(steps))

        return at

    def reached(self, k: int) -> list[chain.State]:
        budget, step = self.problem.budget, self.problem.step
        given = {0}
        for i in range(1, k):
            room = ((g, (budget // step - g, g)) for g in given)
            given = {g + x for g, state in room for x in self.whole.process.controls(i, state)}
        return [chain.State(budget - g * step, g * step) for g in given]

    def plans(self) -> Iterator[Plan[chain.State, Fraction]]:
        return (self._plan(plan.controls) for plan in self.whole.plans())

    def count(self) -> int | None:
        return self.whole.count()


class WholeAllocation(_Whole[Fraction]):
    """A sum is first pruned. If that fails, or for Z* elsewhere, it is packed where that pays."""

    def __init__(self, problem: Allocation, meter: Meter) -> None:
        self.problem, self.process, self.meter = problem, allocation.process(problem), meter
        self.table = self._scaled([cast(Row, e.income) for e in problem.enterprises])
        self.budget, self.start = problem.budget // problem.step, in_steps(problem, problem.budget)
        whole = scaled.allocation_process(problem, self.table, self.start)
        self.whole = Optima(metered(whole, meter, self.cost), meter)
        summed = problem.combine == "sum" and self.scale
        self._sums = cast(list[dict[int, int]], self.table) if summed else None
        self._pruned: pruned.Pruned | None = None

    def solve(self) -> Number | None:
        problem = self.problem
        if self.start < 0:
            return None
        if self._sums:
            self._pruned = pruned.pruned(
                self._sums, self.start, problem.goal, problem.spend, self.meter
            )
        if self._pruned:
            first = next(self._pruned.plans())
            return self._true(1, sum(row[x] for row, x in zip(self.table, first, strict=True)))
        if not self._packed and isinstance(problem, Allocation):
            expect_allocation(problem, self.meter, self.cost)
        return self.z(1)(problem.budget)

    @cached_property
    def _packed(self) -> Optimum[int] | None:
        goal, spend = self.problem.goal, self.problem.spend
        return (
            packed.packed(self._sums, self.budget, goal, spend, self.meter) if self._sums else None
        )

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        def at(funds: Fraction) -> Fraction | None:
            steps = in_steps(self.problem, funds)
            z = (0 <= steps <= self.budget and self._packed) or self.whole.z
            return self._true(k, z(k)(steps))

        return at

    @cached_property
    def _spendable(self) -> list[int]:
        return list(packed.spendable(self.table, self.budget))

    def reached(self, k: int) -> list[Fraction]:
        bits = enumerate(reversed(f"{self._spendable[k - 1]:b}"))
        return [self.problem.budget - j * self.problem.step for j, bit in bits if bit == "1"]

    def plans(self) -> Iterator[Plan[Fraction, Fraction]]:
        if self._pruned:
            return map(self._plan, self._pruned.plans())
        found = plans.optimal_plans(self.whole.process, self._packed or self.whole.z)
        return (self._plan(plan.controls) for plan in found)

    def count(self) -> int | None:
        if self._pruned:
            return self._pruned.count()
        return plans.count_plans(self.whole.process, self._packed or self.whole.z)
