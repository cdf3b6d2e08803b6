"""What the parts of the working all need to know."""

from collections.abc import Hashable, Iterable, Sequence

from attrs import frozen

from dpref.coordinates import numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.formulation import Formulation
from dpref.report.document import Heading, figure


@frozen(eq=False, repr=False)
class View:
    """A solved problem, the moves of its plan (none if it has no plan), and how much to show."""

    model: Formulation
    moves: Sequence[SomeMove]
    full: bool

    def show(self, value: object) -> str:
        """A value as a cell."""
        return figure(value, self.full)

    def cells(self, values: Iterable[object]) -> list[str]:
        """Values as a row."""
        return [self.show(value) for value in values]

    def title(self, k: int) -> Heading:
        """The heading of step k."""
        words = self.model.words
        text = f"{words.step.capitalize()} {k}"
        if words.step_names:
            text += f": {words.step_names[k - 1]}"
        return Heading(text, 3)

    def states(self, k: int) -> list[Hashable]:
        """The states that are listed at step k."""
        return [state for state in self.model.states(k) if not self.in_debt(state)]

    def in_debt(self, state: Hashable) -> bool:
        """Whether the funds are negative, so that no admissible move leads there."""
        return self.model.words.funded and numbers(state)[0] < 0
