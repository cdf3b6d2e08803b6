"""`multi-year` and `after-effect`: each year, the funds are split among the enterprises."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from attrs import evolve

from dpref.coordinates import numbers
from dpref.engine.families import data_tables
from dpref.engine.families.family import EXACTLY, Family, SomeProcess, SomeValueFunction
from dpref.engine.families.one_budget import FULL_GRID
from dpref.engine.families.statement import Fact, Listing, Statement, aim
from dpref.engine.families.words import Meanings, Words, names
from dpref.engine.meter import LONG_RUN, SPLIT, Meter, metered
from dpref.engine.split_counts import least_splits
from dpref.engine.value_function import ValueFunction
from dpref.errors import DprefError, quoted
from dpref.exact import Number, total, written
from dpref.functions import Span, domain, nearest
from dpref.models import after_effect, multi_year
from dpref.models.yearly import (
    AfterEffect,
    MultiYear,
    Split,
    Yearly,
    bounds,
    each_year,
    final,
)

_MEANINGS = Meanings(
    state="the funds at the start of the year",
    memory="all that the enterprise has received in earlier years",
    control="the amount that each enterprise gets this year",
    next_state="the funds at the start of the next year",
    gain="what the enterprises earn together this year",
)


class YearsFamily(Family):
    """What the two models share: the control is a split, and the state begins with the funds."""

    def __init__(self, problem: Yearly, meter: Meter) -> None:
        self.problem, self.meter, self.grid = problem, meter, problem.step
        self.names = names(enterprise.name for enterprise in problem.enterprises)

    def literal(self) -> SomeValueFunction:
        if self.problem.years > 2 and self.meter.most_work > LONG_RUN:
            from dpref.engine.look_ahead import LookAhead  # short runs do not pay for this import

            LookAhead(self.problem, self.meter).run_from(self.process.starts[0])
        return ValueFunction(self.metered_process(), self.meter)

    def metered_process(self) -> SomeProcess:
        """The process, which counts each split and refuses a state with too many at once."""
        problem, size = self.problem, len(self.names)
        idle = problem.spend == "at-most"

        def search(k: int, state: Hashable) -> int:
            steps, odd = divmod(numbers(state)[0], problem.step)
            least = least_splits(problem.step, bounds(problem, k), idle, steps, odd > 0)
            self.meter.expect(SPLIT * size * least)
            return size * size if odd else size

        return metered(self.process, self.meter, SPLIT * size, search)

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        if k == 1:
            return self.process.starts
        return sorted(value_function.reached(k), key=numbers)

    def obstacle(self, value_function: SomeValueFunction) -> str | None:
        problem = self.problem
        funds = [problem.budget]
        for k in range(1, problem.years + 1):
            reached = [numbers(state)[0] for state in value_function.reached(k + 1)]
            solvent = [amount for amount in reached if amount >= 0]
            if not solvent:
                span = " to ".join(map(written, sorted({min(funds), max(funds)})))
                return f"in year {k} the funds ({span}) have no admissible split"
            funds = solvent
        most = max(funds)
        if most < problem.keep:
            return f"{written(problem.keep)} must be kept, but at most {written(most)} can be"
        if problem.final:
            return "no funds that can be left are within the table of `final`"
        return None

    def control_objection(self, k: int, state: Hashable, u: Split, slack: Fraction) -> str | None:
        split, funds = numbers(u), numbers(state)[0]
        objection = self._amount_objection(k, split, slack)
        objection = objection or self._sum_objection(funds, split, slack)
        objection = objection or self._grid_objection(funds, split)
        if objection:
            return objection
        after = self.process.next_state(k, state, self.nearest_control(k, split))
        if numbers(after)[0] < -slack:
            return f"the split leaves negative funds, {written(numbers(after)[0])}"
        return None

    def _amount_objection(self, k: int, split: Split, slack: Fraction) -> str | None:
        if len(split) != len(self.names):
            return f"there are {len(split)} amounts for {len(self.names)} enterprises"
        for name, x, span in zip(self.names, split, bounds(self.problem, k), strict=True):
            if x < -slack:
                return f"{quoted(name)} gets {written(x)}, a negative amount"
            if abs(x - nearest(x, span)) > slack:
                return f"{quoted(name)} gets {written(x)}, outside its table, {_running(span)}"
        return None

    def _sum_objection(self, funds: Fraction, split: Split, slack: Fraction) -> str | None:
        given = total(split)
        sums = f"the amounts add up to {written(given)}"
        if given > funds + slack:
            return f"{sums}, but the funds are only {written(funds)}"
        if given < funds - slack and self.problem.spend == "all":
            return f"{sums}, but all {written(funds)} of the funds must be shared out"
        return None

    def _grid_objection(self, funds: Fraction, split: Split) -> str | None:
        if self.method != "discrete":
            return None
        off_grid = [x for x in split if x % self.problem.step]
        rule = f"must be multiples of the step, {written(self.problem.step)}"
        if total(split) != funds and off_grid:
            return f"when funds lie idle, all amounts {rule}"
        if len(off_grid) > 1:  # one enterprise may take the remainder
            return f"all amounts but one {rule}"
        return None

    def end_objection(self, state: Hashable, slack: Fraction) -> str | None:
        funds, span = numbers(state)[0], domain(self.problem.final)
        left = f"{written(funds)} is left at the end"
        if funds < self.problem.keep - slack:
            return f"{left}, but {written(self.problem.keep)} must be kept"
        if abs(funds - nearest(funds, span)) > slack:
            return f"{left}, outside the table of `final`, {_running(span)}"
        return None

    def controls_near(self, k: int, state: Hashable, given: Split) -> list[Hashable]:
        """The amounts rounded to the grid; and the same with each taking what the others leave."""
        step = self.problem.step
        on_grid = tuple(round(x / step) * step for x in given)
        left = numbers(state)[0] - total(on_grid)
        taking = [(*on_grid[:i], x + left, *on_grid[i + 1 :]) for i, x in enumerate(on_grid)]
        return [u for u in (on_grid, *taking) if not self.control_objection(k, state, u, EXACTLY)]

    def nearest_control(self, k: int, u: Split) -> Split:
        return tuple(map(nearest, numbers(u), bounds(self.problem, k)))

    def worth(self, state: Hashable) -> Number:
        funds = nearest(numbers(state)[0], domain(self.problem.final))
        return final(self.problem, funds)

    def statement(self) -> Statement:
        problem = self.problem
        shared = "all the funds" if problem.spend == "all" else "all the funds, or some lie idle"
        facts: list[Fact] = [
            ("funds in the first year", problem.budget),
            ("years", problem.years),
            ("to be shared out each year", shared),
            ("method", self.method),
        ]
        if self.grid:
            facts.append(("step of the grid of amounts", self.grid))
        if any(each_year(problem.reinvest)):
            shares = Listing(each_year(problem.reinvest))
            facts.append(("share of each year's income that is reinvested", shares))
        if problem.keep:
            facts.append(("funds to keep at the end, at least", problem.keep))
        if problem.discount != 1:
            facts.append(("discount for each year", problem.discount))
        if problem.final:
            facts.append(("final, the worth of the funds x left at the end", problem.final))
        goal = aim(self.process.goal, self.process.combine, self.words.gain)
        task = f"Each year, share the funds among the enterprises, {goal}."
        return Statement(task, facts, data_tables.yearly_functions(problem, self.names))

    def has_final(self) -> bool:
        return self.problem.final is not None

    def method_note(self, has_plan: bool) -> str:
        if self.grid is None:
            return f"Method: {self.method}, with no grid."
        return f"Method: {self.method}, on a grid of {written(self.grid)}."


class AfterEffectFamily(YearsFamily):
    """The state also holds all that each enterprise has received."""

    def __init__(self, problem: AfterEffect, meter: Meter) -> None:
        super().__init__(problem, meter)
        self.process = after_effect.process(problem)
        pasts = [f"past of {name}" for name in self.names]
        self.words = Words("year", ("funds", *pasts), self.names, meanings=_MEANINGS)

    def state_of(self, parts: tuple[Fraction, ...]) -> Hashable:
        return after_effect.State(parts[0], parts[1:])


class MultiYearFamily(YearsFamily):
    """The state is the funds alone, and there are three methods."""

    problem: MultiYear

    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        super().__init__(problem, meter)
        self.process, self.method = multi_year.process(problem), problem.method
        self.words = Words("year", "funds", self.names, meanings=_MEANINGS)
        if self.method == "continuous":
            from dpref.engine.continuous.shapes import shape_of  # other methods start sooner

            shape_of(problem)  # refuses functions that the method cannot take
            self.grid = None

    def literal(self) -> SomeValueFunction:
        if self.method == "continuous":
            from dpref.engine.continuous.value_functions import continuous_value_function

            return continuous_value_function(self.problem, self.meter)
        if self.method == "interpolated":
            from dpref.engine.interpolation import Interpolated

            return Interpolated(self.metered_process(), self.problem.step, self.meter)
        return super().literal()

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        reached = super().listed_states(value_function, k)
        if self.method != "interpolated" or k == 1 or not reached:
            return reached
        # As in the source, a table runs from 0 up to the most that the funds can reach.
        top = numbers(reached[-1])[0] // self.problem.step
        if top > FULL_GRID:
            return reached
        return [j * self.problem.step for j in range(top + 1)]

    def obstacle(self, value_function: SomeValueFunction) -> str | None:
        problem = self.problem
        if self.method != "continuous":
            return super().obstacle(value_function)
        if not value_function.process.controls(1, problem.budget):
            return f"in year 1 the funds ({written(problem.budget)}) have no admissible split"
        if problem.keep and not problem.final and not value_function.reached(problem.years + 1):
            return f"{written(problem.keep)} must be kept, but the funds cannot reach that"
        return None

    def method_note(self, has_plan: bool) -> str:
        from dpref.engine.continuous.shapes import not_convex, shape_of

        note = super().method_note(has_plan)
        if self.method == "continuous":
            return note
        try:
            if self.method == "discrete" and not not_convex(self.problem, 1, self.problem.budget):
                return f"{note} No finer grid would do better."
            shape_of(self.problem)
        except DprefError:  # the continuous method cannot take these functions
            return note
        return f"{note} --method continuous is exact for any amounts, and may do better."

    def without_grid(self) -> MultiYear:
        return evolve(self.problem, method="continuous")


def _running(span: Span) -> str:
    low, high = span
    return f"which runs from {written(low)} to {written(high or 0)}"
