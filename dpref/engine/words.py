"""What each model calls things, and the shape of its states and controls."""

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

from dpref.errors import InputError, quoted
from dpref.fields import listed
from dpref.models import after_effect, chain
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, Yearly

Shape: TypeAlias = str | tuple[str, ...]  # the name of a single value, or of each coordinate


@frozen(eq=False, repr=False)
class Words:
    step: str
    state: Shape
    control: Shape
    gain: str = "income"
    numeric: bool = True  # whether states and controls are numbers; if not, a plan names its start
    step_names: tuple[str, ...] = ()

    def at(self, k: int) -> str:
        """Step k in a sentence: "year 2", or "step 2 ('North')"."""
        name = f" ({quoted(self.step_names[k - 1])})" if self.step_names else ""
        return f"{self.step} {k}{name}"


def words_of(problem: object) -> Words:
    if isinstance(problem, Allocation | Chain):
        state = "funds" if isinstance(problem, Allocation) else ("funds", "given")
        return Words("step", state, "amount", step_names=names(problem))
    if isinstance(problem, Yearly):
        past = ("funds", *(f"past of {name}" for name in names(problem)))
        return Words("year", past if isinstance(problem, AfterEffect) else "funds", names(problem))
    return Words("step", "state", "to" if isinstance(problem, Staged) else "control", "gain", False)


def names(problem: Allocation | Chain | Yearly) -> tuple[str, ...]:
    """The enterprises' names; one that has none goes by its number."""
    given = [problem.enterprises[i].name for i in range(len(problem.enterprises))]
    return tuple(name or f"#{i}" for i, name in enumerate(given, 1))


def labels(shape: Shape) -> tuple[str, ...]:
    return (shape,) if isinstance(shape, str) else shape


def read_numbers(
    shape: Shape, convert: Callable[[object], Fraction], value: object
) -> tuple[Fraction, ...]:
    """The coordinates of a state of this shape, each converted."""
    parts = (convert(value),) if isinstance(shape, str) else listed(convert, value)
    if len(parts) != len(labels(shape)):
        raise InputError(f"expected {len(shape)} numbers ({', '.join(shape)}), found {len(parts)}")
    return parts


def state_of(problem: object, parts: tuple[Fraction, ...]) -> Hashable:
    """The state that has these coordinates."""
    if isinstance(problem, Chain):
        return chain.State(*parts)
    return after_effect.State(parts[0], parts[1:]) if isinstance(problem, AfterEffect) else parts[0]
