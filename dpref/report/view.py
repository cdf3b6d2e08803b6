"""What the parts of the working all need to know."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set

from attrs import frozen

from dpref.coordinates import numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import Words
from dpref.engine.formulation import Formulation
from dpref.models.interpolated import neighbours
from dpref.report.columns import next_headings
from dpref.report.document import Heading, with_decimal

# The note beside a state that the start does not lead to, and its meaning. Interpolated funds pass
# between the tabulated states, so there a state can be needed without being reached.
NOT_REACHED = "not reached", "no plan reaches this state, so the answer does not depend on it"
NOT_NEEDED = "not needed", "the answer does not depend on this state"


@frozen(eq=False, repr=False)
class Step:
    """What the tables list at step k."""

    k: int
    states: Sequence[Hashable]
    unused: Set[Hashable]  # those of the states that the start does not lead to
    path: Mapping[Hashable, Hashable]  # the plan's state, with its control there


class View:
    """A solved problem, the moves of its plan (none if it has no plan), and how much to show."""

    symbol = "Z*"

    def __init__(self, model: Formulation, moves: Sequence[SomeMove], full: bool) -> None:
        self.model, self.moves, self.full = model, moves, full
        self.words: Words = model.words
        self.next_headings = next_headings(model.words)
        self.unused_mark = NOT_NEEDED if model.method == "interpolated" else NOT_REACHED

    def show(self, value: object) -> str:
        """A value as a cell."""
        return with_decimal(value, self.full)

    def cells(self, values: Iterable[object]) -> list[str]:
        """Values as a row."""
        return [self.show(value) for value in values]

    def number(self, k: int) -> int:
        """The number under which the reader knows step k."""
        return k

    def optimum(self, k: int) -> str:
        """The name of the optimum of step k, such as "Z*(2)"."""
        return f"{self.symbol}({self.number(k)})"

    def title(self, k: int) -> Heading:
        """The heading of step k."""
        text = f"{self.words.step.capitalize()} {self.number(k)}"
        if self.words.step_names:
            text += f": {self.words.step_names[self.number(k) - 1]}"
        return Heading(text, 3)

    def step(self, k: int) -> Step:
        """The states of step k, and which of them are marked."""
        states = [state for state in self.listed(k) if not self.in_debt(state)]
        reached = self.model.process.starts if k == 1 else self.model.value_function.reached(k)
        unused, path = set(states).difference(reached), self._path(k)
        if self.model.method == "continuous":  # the plan's funds may lie between those listed
            states = sorted({*states, *path}, key=numbers)
        return Step(k, states, unused, path)

    def listed(self, k: int) -> Sequence[Hashable]:
        """The states that the model would list at step k."""
        return self.model.states(k)

    def in_debt(self, state: Hashable) -> bool:
        """Whether the funds are negative, so that no admissible move leads there."""
        return self.words.funded and numbers(state)[0] < 0

    def _path(self, k: int) -> dict[Hashable, Hashable]:
        """An interpolated plan mixes the first optimal controls of two states."""
        if not self.moves:
            return {}
        made, model = self.moves[k - 1], self.model
        if model.method != "interpolated" or model.grid is None:
            return {made.state: made.control}
        nodes = neighbours(model.grid, numbers(made.state)[0])
        return {node: next(model.value_function.optimal_controls(k, node)) for node in nodes}
