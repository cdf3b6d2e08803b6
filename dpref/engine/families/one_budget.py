"""`allocation` and `chain`: one budget, with an enterprise for each step."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import takewhile
from typing import Any

from attrs import evolve

from dpref.coordinates import numbers
from dpref.engine.families import data_tables
from dpref.engine.families.family import EXACTLY, Family, SomeValueFunction
from dpref.engine.families.reversal import Reversal
from dpref.engine.families.statement import DataTable, Fact, Statement, aim
from dpref.engine.families.words import Meanings, PartNames, Words, names
from dpref.engine.meter import AMOUNT, Meter, metered
from dpref.engine.plans import Plan
from dpref.engine.value_function import ValueFunction
from dpref.errors import quoted
from dpref.exact import written
from dpref.models import allocation, chain, forward
from dpref.models.allocation import Allocation, Income
from dpref.models.chain import Chain

# Up to these many steps of funds the working lists every state, as textbooks do, and not only the
# states that a plan can reach.
FULL_GRID = 100
FULL_CHAIN_GRID = 10

_USE_AT_MOST = (
    'to leave the rest unspent, use --spend at-most for a table, or "spend": "at-most" in a '
    "problem file"
)

_MEANINGS = Meanings(
    state="what is left of the budget for this enterprise and those after it",
    memory="what the enterprises before this one have received in all",
    control="what this enterprise gets",
    next_state="what that leaves for the enterprises after it",
    gain="what this enterprise earns from the amount",
)


class OneBudgetFamily(Family, ABC):
    """What the two models share: the control is an amount, looked up in a row of incomes."""

    def __init__(self, problem: Allocation | Chain, meter: Meter, state: PartNames) -> None:
        self.problem, self.meter, self.grid = problem, meter, problem.step
        enterprises = names(enterprise.name for enterprise in problem.enterprises)
        self.words = Words("step", state, "amount", step_names=enterprises, meanings=_MEANINGS)
        self.has_only_tables = not any(callable(e.income) for e in problem.enterprises)

    @abstractmethod
    def row(self, k: int, state: Any) -> Income:
        """The incomes of enterprise k in this state."""

    @abstractmethod
    def textbook_states(self) -> list[Hashable]:
        """Every state of the grid, if they are few enough to list; or else none."""

    @abstractmethod
    def income_tables(self) -> list[DataTable]:
        """The incomes that are given as tables."""

    def literal(self) -> SomeValueFunction:
        process = metered(self.process, self.meter, AMOUNT - 1, self._amounts_scanned)
        return ValueFunction(process, self.meter)

    def _amounts_scanned(self, k: int, state: Hashable) -> int:
        covered = max(0, numbers(state)[0] // self.problem.step + 1)
        row = self.row(k, state)
        if callable(row):
            self.meter.expect((AMOUNT - 1) * covered)
            return covered
        return min(covered, len(row))

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        if k == 1:
            return self.process.starts
        every = self.textbook_states() if self.has_only_tables else []
        return every or sorted(value_function.reached(k), key=numbers)

    def obstacle(self, value_function: SomeValueFunction) -> str:
        problem = self.problem
        budget = written(problem.budget)
        if problem.spend == "at-most":
            return f"no choice of allowed amounts adds up to {budget} or less"
        if problem.budget % problem.step:
            cause = f"that is not a multiple of the step {written(problem.step)}"
            return self._with_remedy(f"all {budget} must be spent, but {cause}")
        return self._with_remedy(f"no choice of allowed amounts adds up to {budget}")

    def _with_remedy(self, cause: str) -> str:
        """The cause, and the advice to spend less if that is sure to give a plan."""
        state = self.process.starts[0]
        for k in range(1, self.process.steps + 1):
            least = next(iter(self.process.controls(k, state)), None)
            if least is None:
                return cause
            state = self.process.next_state(k, state, least)
        return f"{cause}; {_USE_AT_MOST}"

    def control_objection(
        self, k: int, state: Hashable, u: Fraction, slack: Fraction
    ) -> str | None:
        funds, *given = numbers(state)
        amount = f"the amount {written(u)}"
        if u < 0:
            return f"{amount} is negative"
        if u % self.problem.step:
            return f"{amount} is not a multiple of the step, {written(self.problem.step)}"
        if u > funds:
            return f"{amount} is more than the {written(funds)} left of the budget"
        if allocation.cell(self.problem, self.row(k, state), u) is not None:
            return None
        objection = f"this enterprise's table does not allow {amount}"
        if given:
            return f"{objection} after the earlier ones received {written(given[0])}"
        return objection

    def controls_near(self, k: int, state: Hashable, given: Fraction) -> list[Hashable]:
        on_grid = round(given / self.problem.step) * self.problem.step
        return [] if self.control_objection(k, state, on_grid, EXACTLY) else [on_grid]

    def end_objection(self, state: Hashable, slack: Fraction) -> str | None:
        if self.process.accepts(state):
            return None
        return f"{written(numbers(state)[0])} of the budget is left, but all of it must be spent"

    def statement(self) -> Statement:
        problem = self.problem
        facts: list[Fact] = [
            ("budget", problem.budget),
            ("to be spent", "all of it" if problem.spend == "all" else "all of it or less"),
            ("every amount is a multiple of", problem.step),
        ]
        incomes = [enterprise.income for enterprise in problem.enterprises]
        for name, income in zip(self.words.step_names, incomes, strict=True):
            if callable(income):
                facts.append((f"income of {name}", income))
        goal = aim(self.process.goal, self.process.combine, self.words.gain)
        task = f"Share the budget among the enterprises, {goal}."
        return Statement(task, facts, self.income_tables())

    def method_note(self, has_plan: bool) -> str | None:
        if not has_plan:
            return None
        grid = f"on a grid of {written(self.problem.step)}"
        return f"Method: discrete, {grid}: every amount is a multiple of that step."


class AllocationFamily(OneBudgetFamily):
    """The state is the funds that are left."""

    problem: Allocation

    def __init__(self, problem: Allocation, meter: Meter) -> None:
        super().__init__(problem, meter, "funds")
        self.process = allocation.process(problem)

    def row(self, k: int, state: Fraction) -> Income:
        return self.problem.enterprises[k - 1].income

    def income_tables(self) -> list[DataTable]:
        return data_tables.allocation_incomes(self.problem, self.words.step_names)

    def reversal(self) -> Reversal:
        meanings = evolve(
            _MEANINGS,
            state="the funds for this enterprise and those before it",
            next_state="what that leaves for the enterprises before it",
        )
        return Reversal(
            forward.reversed_allocation(self.problem),
            lambda plan: Plan(plan.start, plan.controls[::-1]),
            evolve(self.words, meanings=meanings),
            "the first k enterprises, from the funds that they have between them",
            "if no funds are left" if self.problem.spend == "all" else "whatever funds are left",
            self.textbook_states() if self.has_only_tables else (),
        )

    def textbook_states(self) -> list[Hashable]:
        steps, odd = divmod(self.problem.budget, self.problem.step)
        if steps > FULL_GRID:
            return []
        return [j * self.problem.step + odd for j in range(steps + 1)]

    def literal(self) -> SomeValueFunction:
        expect_allocation(self.problem, self.meter, AMOUNT - 1)
        return super().literal()

    def obstacle(self, value_function: SomeValueFunction) -> str:
        problem = self.problem
        off_grid = problem.spend == "all" and problem.budget % problem.step
        if off_grid or not self.has_only_tables:
            return super().obstacle(value_function)
        least = most = Fraction(0)
        for k, name in enumerate(self.words.step_names, 1):
            allowed = _allowed_steps(self.row(k, problem.budget))
            if not allowed:
                return f"{quoted(name)} has no allowed amount"
            least += allowed[0] * problem.step
            most += allowed[-1] * problem.step
        budget = written(problem.budget)
        if least > problem.budget:
            return f"the enterprises need at least {written(least)}, and the budget is {budget}"
        if most < problem.budget:
            cause = f"all {budget} must be spent, but the enterprises can take only {written(most)}"
            return self._with_remedy(cause)
        return super().obstacle(value_function)


class ChainFamily(OneBudgetFamily):
    """The state is the funds that are left, and what the earlier enterprises were given."""

    problem: Chain

    def __init__(self, problem: Chain, meter: Meter) -> None:
        super().__init__(problem, meter, ("funds", "given"))
        self.process = chain.process(problem)

    def row(self, k: int, state: chain.State) -> Income:
        return chain.row(self.problem, k, state.given)

    def state_of(self, parts: tuple[Fraction, ...]) -> Hashable:
        return chain.State(*parts)

    def income_tables(self) -> list[DataTable]:
        return data_tables.chain_incomes(self.problem, self.words.step_names)

    def textbook_states(self) -> list[Hashable]:
        step = self.problem.step
        steps, odd = divmod(self.problem.budget, step)
        if steps > FULL_CHAIN_GRID:
            return []
        return [
            chain.State(left * step + odd, given * step)
            for left in range(steps + 1)
            for given in range(steps + 1 - left)
        ]


def _allowed_steps(row: Income) -> list[int]:
    assert not callable(row)
    return [j for j, income in enumerate(row) if income is not None]


def expect_allocation(problem: Allocation, meter: Meter, cost: int) -> None:
    """Refuse at once if the amounts that unbroken runs of incomes allow are too many to try."""
    budget = problem.budget // problem.step
    tried, states = 0, 1
    for enterprise in problem.enterprises:
        row = enterprise.income
        if callable(row):
            return
        run = len(list(takewhile(lambda income: income is not None, row[: budget + 1])))
        if not run:
            return
        tried += states * run // 2
        meter.expect(cost * tried)
        states = min(budget + 1, states + run - 1)
