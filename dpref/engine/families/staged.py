"""`staged`: states are names, and a control is the name of the state to go to."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from attrs import evolve

from dpref.engine.families import data_tables
from dpref.engine.families.family import Family, ReadNumber, SomePlan, SomeValueFunction
from dpref.engine.families.reversal import Reversal
from dpref.engine.families.statement import Listing, Statement, aim
from dpref.engine.families.words import Meanings, Words
from dpref.engine.meter import Meter
from dpref.engine.plans import Plan
from dpref.errors import quoted
from dpref.fields import listed, to_text
from dpref.models import forward, staged
from dpref.models.staged import Staged

_MEANINGS = Meanings(control="the state to go to", gain="the gain of that transition")


class StagedFamily(Family):
    """A plan is spelt as all the states that it visits, the start included."""

    control_cost = 10

    def __init__(self, problem: Staged, meter: Meter) -> None:
        self.problem, self.process, self.meter = problem, staged.process(problem), meter
        self.words = Words(
            "step", "state", "to", "gain", numeric=False, funded=False, meanings=_MEANINGS
        )

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        return sorted({transition.source for transition in self.problem.steps[k - 1]})

    def obstacle(self, value_function: SomeValueFunction) -> str:
        if not self.problem.start:
            return "there is no start state"
        for k in range(1, self.process.steps + 1):
            if not value_function.reached(k + 1):
                return f"no transition of step {k} leaves a state that can be reached"
        return "no end state can be reached"

    def reversal(self) -> Reversal:
        def backwards(plan: SomePlan) -> SomePlan:
            last, *earlier = reversed((plan.start, *plan.controls))
            return Plan(last, earlier)

        meanings = evolve(
            _MEANINGS, state="the state after this step", control="the state to come from"
        )
        words = evolve(self.words, control="from", meanings=meanings)
        total_of = "the k steps that lead from a start state to a given state"
        return Reversal(
            forward.reversed_staged(self.problem), backwards, words, total_of, "in a start state"
        )

    def control_objection(self, k: int, state: str, u: str, slack: Fraction) -> str | None:
        if u in self.process.controls(k, state):
            return None
        return f"this step has no transition from {quoted(str(state))} to {quoted(str(u))}"

    def end_objection(self, state: str, slack: Fraction) -> str | None:
        if self.process.accepts(state):
            return None
        return f"{quoted(state)} is not an end state"

    def read_state(self, value: object, number: ReadNumber) -> Hashable:
        return to_text(value)

    def read_control(self, value: object, number: ReadNumber) -> Hashable:
        return to_text(value)

    def read_plan(self, value: object, number: ReadNumber) -> SomePlan:
        start, *visited = listed(to_text, value, least=1)
        return Plan(start, visited)

    def statement(self) -> Statement:
        problem = self.problem
        end = "any state" if problem.end is None else Listing(problem.end)
        facts = [("steps", len(problem.steps)), ("start", Listing(problem.start)), ("end", end)]
        task = "Go from a start state to an end state by one transition at each step"
        tables = [data_tables.transitions(problem)]
        goal = aim(self.process.goal, self.process.combine, self.words.gain)
        return Statement(f"{task}, {goal}.", facts, tables)
