"""What every model and method hands to the rest of dpref, so that the rest needs no cases."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

from attrs import frozen

from dpref.bellman import Optimum, Process
from dpref.engine import plans
from dpref.engine.plans import Plan
from dpref.engine.segments import Segment
from dpref.errors import InputError, quoted
from dpref.fields import listed

Shape: TypeAlias = str | tuple[str, ...]  # the name of a single value, or of each coordinate


class Words(NamedTuple):
    """What a model calls things."""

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


class Rules(NamedTuple):
    """Admissibility in words. Each gives the rule that is broken, or None.

    `slack` is how far a continuous amount may stray, and zero wherever amounts are exact.
    """

    control: Callable[[int, Any, Any, Fraction], str | None]  # k, state, control, slack
    end: Callable[[Any, Fraction], str | None]  # state, slack
    obstacle: Callable[[], str | None]  # why there is no plan at all, where that is plain


@frozen(kw_only=True, eq=False, repr=False)
class Formulation:
    """A problem as a process with its Z*. Making one solves nothing: z computes on demand."""

    kind: Literal["discrete", "interpolated", "continuous"]
    process: Process[Any, Any]
    z: Optimum[Any]
    words: Words
    rules: Rules
    plans: Callable[[], Iterator[Plan[Any, Any]]]
    count: Callable[[], int | None]
    optimal_controls: Callable[[int, Any], tuple[Any, ...]]
    states: Callable[[int], Sequence[Any]]  # those to tabulate at step k, once z has been asked
    grid: Fraction | None = None  # the step between amounts
    clamp: Callable[[int, Any], Any] | None = None  # moves continuous amounts into their tables
    curve: Callable[[int], Sequence[Segment]] | None = None  # Z*(k, ·), if piecewise linear


def discrete(
    process: Process[Any, Any],
    z: Optimum[Any],
    words: Words,
    rules: Rules,
    states: Callable[[int], Sequence[Any]],
    grid: Fraction | None = None,
) -> Formulation:
    """The usual case, in which the controls are finitely many and plans are read straight off z."""
    return Formulation(
        kind="discrete",
        process=process,
        z=z,
        words=words,
        rules=rules,
        plans=lambda: plans.optimal_plans(process, z),
        count=lambda: plans.count_plans(process, z),
        optimal_controls=lambda k, state: plans.optimal_controls(process, z, k, state),
        states=states,
        grid=grid,
    )


class Named(Protocol):
    @property
    def name(self) -> str | None: ...


def names(enterprises: Iterable[Named]) -> tuple[str, ...]:
    """The enterprises' names; one that has none goes by its number."""
    return tuple(e.name or f"#{i}" for i, e in enumerate(enterprises, 1))


def coordinates(value: Any) -> tuple[Any, ...]:
    """A state, a control or a Shape as a tuple, even if it is a single value."""
    return value if isinstance(value, tuple) else (value,)


def shaped(shape: Shape, convert: Callable[[object], Any], value: object) -> Any:
    """Read a state or a control of this shape, converting each coordinate."""
    if isinstance(shape, str):
        return convert(value)
    parts = listed(convert, value)
    if len(parts) != len(shape):
        raise InputError(f"expected {len(shape)} numbers ({', '.join(shape)}), found {len(parts)}")
    return parts
