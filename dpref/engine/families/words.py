"""What a model calls things, and the shape of its states and controls."""

from collections.abc import Iterable
from typing import TypeAlias

from attrs import frozen

from dpref.errors import quoted

Shape: TypeAlias = str | tuple[str, ...]  # the name of a single value, or of each coordinate


@frozen(eq=False, repr=False)
class Words:
    """The headings of a model's tables, and the nouns of its messages."""

    step: str
    state: Shape
    control: Shape
    gain: str = "income"
    numeric: bool = True  # whether a state is made of numbers; if not, a plan names its start
    funded: bool = True  # whether a state begins with the funds, and controls are amounts of them
    step_names: tuple[str, ...] = ()

    def at(self, k: int) -> str:
        """Step k in a sentence: "year 2", or "step 2 ('North')"."""
        if self.step_names:
            return f"{self.step} {k} ({quoted(self.step_names[k - 1])})"
        return f"{self.step} {k}"


def names(given: Iterable[str | None]) -> tuple[str, ...]:
    """The enterprises' names; one that has none goes by its number."""
    return tuple(name or f"#{i}" for i, name in enumerate(given, 1))


def labels(shape: Shape) -> tuple[str, ...]:
    """The name of each coordinate."""
    return (shape,) if isinstance(shape, str) else shape
