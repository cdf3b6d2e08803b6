"""An entry of the catalogue."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import product
from typing import TypeAlias

from attrs import frozen

from dpref.oracle.diagnose.faults.mutants import Mutant

# One way of having a fault. It gives the same mutant where it makes no difference, and None where
# there is no telling what it does.
Variant: TypeAlias = Callable[[Mutant], Mutant | None]

NO_YES = (False, True)


@frozen(eq=False)
class Fault:
    """A mistake that solvers make, the words for it, and the ways of making it."""

    id: str
    does: str  # "The solver ..."
    look: str  # "Look for ..."
    variants: Sequence[Variant]
    reading: str = ""  # if it may be another reading of the problem: "If ..., declare it with ..."
    stacks: bool = False  # whether it often comes with others like it
    rare: Sequence[Variant] = ()  # further variants: they are named, but no case is added for them

    @property
    def message(self) -> str:
        """What a user is told."""
        message = f"The solver {self.does}. Look for {self.look}."
        return f"{message} {self.reading}." if self.reading else message


def each(make: Callable[..., Mutant | None], **options: Iterable[object]) -> list[Variant]:
    """A variant for every combination of the options."""
    every = product(*options.values())
    return [partial(make, **dict(zip(options, values, strict=True))) for values in every]
