"""All that the rest of dpref may ask about a model, with the answers that suit any process."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from dpref.bellman import Process, ending
from dpref.coordinates import coordinates
from dpref.engine.families.reversal import Reversal
from dpref.engine.families.statement import Fact, Listing, Statement, aim
from dpref.engine.families.words import Words, labels
from dpref.engine.meter import Meter, metered
from dpref.engine.plans import Move, Plan
from dpref.engine.value_function import ValueFunction
from dpref.errors import InputError
from dpref.exact import Number
from dpref.fields import listed
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, Method, MultiYear

# Outside its family, nothing looks into a model's states and controls but through `Words`.
SomeProcess: TypeAlias = Process[Any, Any]
SomeValueFunction: TypeAlias = ValueFunction[Any, Any]
SomePlan: TypeAlias = Plan[Hashable, Hashable]
SomeMove: TypeAlias = Move[Hashable, Hashable]
Deterministic: TypeAlias = (
    Allocation | Chain | MultiYear | AfterEffect | Staged | General | SomeProcess
)
ReadNumber: TypeAlias = Callable[[object], Fraction]

EXACTLY = Fraction(0)  # the slack of amounts that are not rounded


class Family:
    """A problem's process, its words, its rules and its shapes."""

    process: SomeProcess
    words: Words
    meter: Meter
    method: Method = "discrete"
    grid: Fraction | None = None  # the step between amounts, if there is one
    control_cost = 15  # the units of work that it takes to try one control

    # Solving

    def literal(self) -> SomeValueFunction:
        """Z* by the model's equations as they stand, with the meter around them."""
        return ValueFunction(metered(self.process, self.meter, self.control_cost), self.meter)

    def listed_states(self, value_function: SomeValueFunction, k: int) -> Sequence[Hashable]:
        """The states that the working lists at step k, in order."""
        return value_function.reached(k)

    def obstacle(self, value_function: SomeValueFunction) -> str | None:
        """Why a problem that has no plan has none, where that is plain."""
        return None

    def reversal(self) -> Reversal | None:
        """The problem from its far end, if its recursion can also run from the first step."""
        return None

    # Rules. `slack` is how far a continuous amount may stray from them.

    def control_objection(self, k: int, state: Any, u: Any, slack: Fraction) -> str | None:
        """The rule that a control breaks, in words, or None if it is admissible."""
        if u in list(self.process.controls(k, state)):
            return None
        return f"{u!r} is not admissible in state {state!r}"

    def end_objection(self, state: Any, slack: Fraction) -> str | None:
        """The rule that an end state breaks, in words, or None if a plan may end there."""
        if self.process.accepts(state):
            return None
        return f"it may not end in {state!r}"

    def controls_near(self, k: int, state: Any, given: Any) -> Iterable[Hashable]:
        """Admissible controls, among them all that a control spelt in doubles may stand for."""
        size = len(coordinates(given))
        return [u for u in self.process.controls(k, state) if len(coordinates(u)) == size]

    def nearest_control(self, k: int, u: Any) -> Hashable:
        """The control itself, or the nearest that has a gain if it strayed within the slack."""
        control: Hashable = u
        return control

    def worth(self, state: Any) -> Number:
        """What an end state adds to the total, even if it strayed within the slack."""
        return ending(self.process, state)

    # Shapes: states and plans as answers spell them

    def state_of(self, parts: tuple[Fraction, ...]) -> Hashable:
        """The state that has these coordinates."""
        return parts[0]

    def read_state(self, value: object, number: ReadNumber) -> Hashable:
        """A state from plain data, in which `number` reads each number."""
        part_names = self.words.state
        if isinstance(part_names, str):
            return self.state_of((number(value),))
        parts = listed(number, value)
        if len(parts) != len(part_names):
            wanted = f"{len(part_names)} numbers ({', '.join(labels(part_names))})"
            raise InputError(f"expected {wanted}, found {len(parts)}")
        return self.state_of(parts)

    def read_control(self, value: object, number: ReadNumber) -> Hashable:
        """A control from plain data."""
        if isinstance(self.words.control, str):
            return number(value)
        return listed(number, value)

    def read_plan(self, value: object, number: ReadNumber) -> SomePlan:
        """A plan from the list that an answer gives."""
        controls = listed(lambda u: self.read_control(u, number), value)
        return Plan(self.process.starts[0], controls)

    # Reports

    def statement(self) -> Statement:
        """The problem as it was read. Of a bare process, only this much can be listed."""
        process = self.process
        facts: list[Fact] = [("steps", process.steps), ("start", Listing(process.starts))]
        if process.discount != 1:
            facts.append(("discount", process.discount))
        goal = aim(process.goal, process.combine, self.words.gain)
        return Statement(f"Choose a control at each step, {goal}.", facts)

    def has_final(self) -> bool:
        """Whether the end state has a worth of its own, which joins the total."""
        return self.process.final is not None

    def method_note(self, has_plan: bool) -> str | None:
        """The method and the grid, which a user who named neither should not have to guess."""
        return None

    def without_grid(self) -> Deterministic:
        """A problem with the same Z*, to show instead if the grid is too fine for tables."""
        raise NotImplementedError("only a family whose Z* may have no tables is asked")
