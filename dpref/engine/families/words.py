"""What a model calls things, and the shape of its states and controls."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from attrs import frozen

from dpref.engine.plans import Plan
from dpref.errors import quoted
from dpref.exact import figure
from dpref.formulas.data import assignments

PartNames: TypeAlias = str | tuple[str, ...]  # the name of a single value, or of each coordinate


@frozen(eq=False, repr=False)
class Meanings:
    """What the columns of a step's table hold, for the key above the working."""

    state: str = "the state before this step"
    memory: str = ""  # the coordinates after the funds, if a state has funds and more
    control: str = "the choice that is tried at this step"
    next_state: str = "the state that this choice leads to"
    gain: str = "what this step yields"


@frozen(eq=False, repr=False)
class Words:
    """The headings of a model's tables, and the nouns of its messages."""

    step: str
    state: PartNames
    control: PartNames
    gain: str = "income"
    numeric: bool = True  # whether a state is made of numbers; if not, a plan names its start
    funded: bool = True  # whether a state begins with the funds, and controls are amounts of them
    step_names: tuple[str, ...] = ()
    meanings: Meanings = Meanings()

    def at(self, k: int) -> str:
        """Step k in a sentence: "year 2", or "step 2 ('North')"."""
        if self.step_names:
            return f"{self.step} {k} ({quoted(self.step_names[k - 1])})"
        return f"{self.step} {k}"

    @property
    def are_the_users(self) -> bool:
        """Whether the user named the parts of the state and of the control."""
        return self.numeric and not self.funded

    def state_text(self, state: Any) -> str:
        """A state under the user's names, as in "stock = 3, cash = 0"."""
        return assignments(labels(self.state), state)

    def control_text(self, u: Any) -> str:
        """A control under the user's names."""
        return assignments(labels(self.control), u if isinstance(u, tuple) else [u])


def names(given: Iterable[str | None]) -> tuple[str, ...]:
    """The enterprises' names; one that has none goes by its number."""
    return tuple(name or f"#{i}" for i, name in enumerate(given, 1))


def labels(part_names: PartNames) -> tuple[str, ...]:
    """The name of each coordinate."""
    return (part_names,) if isinstance(part_names, str) else part_names


def plan_line(words: Words, plan: Plan[Any, Any]) -> str:
    """A plan within a sentence."""
    if words.numeric:
        return ", ".join(map(figure, plan.controls))
    return " → ".join(map(figure, (plan.start, *plan.controls)))
