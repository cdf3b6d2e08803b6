"""`allocation` and `chain` worked out in whole numbers, and presented in the problem's own."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import cast

from dpref.bellman import Optimum, State
from dpref.engine import plans
from dpref.engine.families.one_budget import expect_allocation
from dpref.engine.meter import Meter, attempt, metered
from dpref.engine.plans import Plan
from dpref.engine.shortcuts import scaled
from dpref.engine.shortcuts.packed import Packed
from dpref.engine.shortcuts.pruned import Pruned, pruned
from dpref.engine.shortcuts.scaled import in_steps
from dpref.engine.shortcuts.sums import Sums, plain_work, running_sums
from dpref.engine.value_function import ValueFunction
from dpref.exact import Number
from dpref.fields import IncomeRow
from dpref.models import allocation, chain
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain

BEGINNING = 5000  # units of work that pruning gets in any case


class _Whole(ValueFunction[State, Fraction]):
    """Z* from a process in whole numbers. `process` is the model's own, for single states."""

    problem: Allocation | Chain
    scale: int | None  # the incomes' common denominator; None if they stay fractions

    @property
    def cost(self) -> int:
        """The work of trying a control."""
        return 1 if self.scale else 10

    def _factors(self, k: int) -> int:
        """How many times the scale is in a total from step k on."""
        return self.process.steps - k + 1 if self.problem.combine == "product" else 1

    def _unscaled(self, k: int, value: Number | None) -> Fraction | None:
        """Z*(k, ·) in the problem's own units."""
        if value is None:
            return None
        return Fraction(value, (self.scale or 1) ** self._factors(k))

    def _plan(self, steps: Sequence[int]) -> Plan[State, Fraction]:
        return Plan(self.process.starts[0], [j * self.problem.step for j in steps])


class WholeChain(_Whole[chain.State]):
    """The plain recursion of a chain."""

    def __init__(self, problem: Chain, meter: Meter) -> None:
        self.problem, self.process, self.meter = problem, chain.process(problem), meter
        tables = [cast(Sequence[IncomeRow], e.income) for e in problem.enterprises]
        every = [row for table in tables for row in table]
        incomes, self.scale = scaled.scaled(every, self._factors(1), meter)
        rows = iter(incomes)
        regrouped = [list(islice(rows, len(table))) for table in tables]
        whole = scaled.chain_process(problem, regrouped, in_steps(problem, problem.budget))
        self.whole = ValueFunction(metered(whole, meter, self.cost), meter)

    def solve(self) -> Number | None:
        return self._unscaled(1, self.whole.solve())

    def z(self, k: int) -> Callable[[chain.State], Number | None]:
        def at(state: chain.State) -> Fraction | None:
            given, rest = divmod(state.given, self.problem.step)
            if rest:  # no table has a row for that, just as none has for −1 step
                given = -1
            return self._unscaled(k, self.whole.z(k)((in_steps(self.problem, state.funds), given)))

        return at

    def reached(self, k: int) -> list[chain.State]:
        budget, step = self.problem.budget, self.problem.step
        return [chain.State(budget - given * step, given * step) for given in self._given[k - 1]]

    @cached_property
    def _given(self) -> list[set[int]]:
        """Before each enterprise and after the last, the steps that may have been given."""
        budget = self.problem.budget // self.problem.step
        controls = self.whole.process.controls
        found = [{0}]
        for k in range(1, self.process.steps + 1):
            found.append({g + x for g in found[-1] for x in controls(k, (budget - g, g))})
        return found

    def plans(self) -> Iterator[Plan[chain.State, Fraction]]:
        return (self._plan(plan.controls) for plan in self.whole.plans())

    def count(self) -> int | None:
        return self.whole.count()


class WholeAllocation(_Whole[Fraction]):
    """Z* of an allocation: by `pruned`, or else by `packed`, or else by the plain recursion.

    The first two are for sums, and each gets only the work that the plain recursion would take.
    Pruning finds the optimal plans, but not Z* at other funds.
    """

    problem: Allocation

    def __init__(self, problem: Allocation, meter: Meter) -> None:
        self.problem, self.process, self.meter = problem, allocation.process(problem), meter
        rows = [cast(IncomeRow, e.income) for e in problem.enterprises]
        self._table, self.scale = scaled.scaled(rows, self._factors(1), meter)
        self._budget = problem.budget // problem.step
        self._start = in_steps(problem, problem.budget)
        whole = scaled.allocation_process(problem, self._table, self._start)
        self.whole = ValueFunction(metered(whole, meter, self.cost), meter)
        summed = problem.combine == "sum" and self.scale
        self._sums = cast(list[dict[int, int]], self._table) if summed else None

    def solve(self) -> Number | None:
        if self._start < 0:
            return None
        if self._pruned:
            first = next(self._pruned.plans())
            return self._unscaled(1, sum(row[x] for row, x in zip(self._table, first, strict=True)))
        if not self._packed:
            expect_allocation(self.problem, self.meter, self.cost)
        return self.z(1)(self.problem.budget)

    @cached_property
    def _pruned(self) -> Pruned | None:
        """The optimal plans by pruning, if it finds them with about a fifth of packing's work."""
        table, problem, meter = self._sums, self.problem, self.meter
        if not table:
            return None
        share = min(sum(map(len, table)) * (2 + self._budget // 400), meter.most_work // 50)
        quota = BEGINNING + plain_work(table, self._budget, share, meter)
        search = partial(pruned, table, self._start, problem.goal, problem.spend, meter)
        return attempt(meter, quota, search)

    @cached_property
    def _packed(self) -> Optimum[int] | None:
        """Z* at any funds within the budget, if packing pays."""
        if not self._sums:
            return None
        lanes = Packed(self._sums, self._budget, self.problem.goal, self.problem.spend)
        quota = plain_work(self._sums, self._budget, lanes.work, self.meter)
        return attempt(self.meter, quota, partial(lanes.solve, self.meter))

    @property
    def _z_in_steps(self) -> Optimum[int]:
        return self._packed or self.whole.z

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        def at(funds: Fraction) -> Fraction | None:
            steps = in_steps(self.problem, funds)
            z = self._z_in_steps if 0 <= steps <= self._budget else self.whole.z
            return self._unscaled(k, z(k)(steps))

        return at

    @cached_property
    def _spent(self) -> list[Sums]:
        return running_sums(self._table, self._budget, self.meter)

    def reached(self, k: int) -> list[Fraction]:
        return [self.problem.budget - j * self.problem.step for j in self._spent[k - 1]]

    def plans(self) -> Iterator[Plan[Fraction, Fraction]]:
        if self._start < 0:
            return iter(())
        if self._pruned:
            return map(self._plan, self._pruned.plans())
        found = plans.optimal_plans(self.whole.process, self._z_in_steps)
        return (self._plan(plan.controls) for plan in found)

    def count(self) -> int | None:
        if self._start < 0:
            return 0
        if self._pruned:
            return self._pruned.count()
        return plans.count_plans(self.whole.process, self._z_in_steps)
