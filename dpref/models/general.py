"""The general model of §1, written as formulas. Its process is equations 1.1–1.5 and no more.

A formula is a function of the values that are known when it is used: the step k, that step's
entries of `by_step`, the state ξ and the control u.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import converters, field, frozen

from dpref import fields
from dpref.bellman import Process
from dpref.coordinates import Coordinates, coordinates
from dpref.errors import InputError, quoted
from dpref.exact import Number
from dpref.fields import Combine, Goal, Horizon, located
from dpref.formulas import data as given
from dpref.formulas.data import Choices, Datum, Named, Quantity, Single

if TYPE_CHECKING:
    from dpref.formulas.rules import Formulas, Rules

Control: TypeAlias = Single | tuple[Single, ...]  # one value, or one for each name
Environment: TypeAlias = tuple[Any, ...]


@frozen(kw_only=True, field_transformer=located)
class General:
    """Choose a control at each step, so that the gains combine best.

    >>> import dpref
    >>> knapsack = dpref.General(
    ...     by_step={"weight": [4, 1, 2], "value": [70, 20, 40]},
    ...     start={"room": 6},
    ...     controls={"count": "0..room // weight"},
    ...     next={"room": "room - weight * count"},
    ...     gain="value * count",
    ... )
    >>> dpref.solve(knapsack).plan.controls
    (0, 0, 3)
    """

    goal: Goal = field(default="max", converter=fields.to_goal)
    combine: Combine = field(default="sum", converter=fields.to_combine)
    discount: Fraction = field(default=Fraction(1), converter=fields.to_discount)
    by_step: Named[tuple[Datum, ...]] = field(default=(), converter=given.to_lists)
    steps: Horizon = field(converter=fields.to_horizon)
    data: Named[Datum] = field(default=(), converter=given.to_data)
    start: Named[Number] = field(converter=given.to_state)
    observed: Named[Quantity] = field(default=(), converter=given.to_quantities)
    controls: Named[Choices] = field(converter=given.to_controls)
    random: Named[Quantity] = field(default=(), converter=given.to_quantities)
    next: Named[str] = field(default=(), converter=given.to_formulas)
    require: str | None = field(default=None, converter=converters.optional(given.to_formula))
    gain: str = field(converter=given.to_formula)
    stop: str | None = field(default=None, converter=converters.optional(given.to_formula))
    end: str | None = field(default=None, converter=converters.optional(given.to_formula))
    final: str | None = field(default=None, converter=converters.optional(given.to_formula))
    name: str | None = field(default=None, converter=fields.to_name)

    @steps.default
    def _length_of_the_lists(self) -> int:
        if not self.by_step:
            raise InputError("the key 'steps' is missing, and there is no list in `by_step`")
        return len(self.by_step[0][1])

    @property
    def has_policy(self) -> bool:
        """Whether its answer is a policy and not a plan. `stochastic` then states its process."""
        is_random = bool(self.observed or self.random)
        return is_random or self.stop is not None or self.steps == "infinite"

    def __attrs_post_init__(self) -> None:
        if self.steps == "infinite" and self.by_step:
            raise InputError("infinite steps are all alike, so give these in `data`", "by_step")
        if self.steps == "infinite" and self.end is not None:
            raise InputError("there is no last step; to end in some states, use `stop`", "end")
        if self.combine == "product" and self.has_policy:
            cause = "with `observed`, `random`, `stop` or infinite steps, the gains must be a sum"
            raise InputError(cause, "combine")
        for name, entries in self.by_step:
            if len(entries) != self.steps:
                wanted = f"expected {self.steps} entries, one for each step"
                raise InputError(
                    f"{wanted}, but {quoted(name)} has {len(entries)}", "by_step", name
                )
        if self.combine == "product" and self.discount != 1:
            raise InputError("only a sum can be discounted", "discount")
        rules(self)  # which refuses a formula that cannot be read


@frozen(slots=False, eq=False, repr=False)
class State(Coordinates):
    parts: tuple[Number, ...]  # ξ: a number for each name of `start`, in that order


def rules(problem: General) -> "Rules":
    """The problem's formulas, read and checked."""
    from dpref.formulas.rules import Written, rules_of  # the other models start sooner without it

    return rules_of(Written(*(getattr(problem, key) for key in Written._fields)))


def known(problem: General, k: int | None, state: Sequence[Single], u: Control = ()) -> Environment:
    """What a formula of step k is a function of."""
    entries = [listed[k - 1] for _, listed in problem.by_step] if k else []
    return (k, *entries, *state, *coordinates(u))


def choices(f: "Formulas", before: Environment, chosen: Environment = ()) -> Iterator[Control]:
    """Every control that begins with the values chosen: a value for each other name in turn."""
    values = f.choices[len(chosen)](before + chosen)
    if len(chosen) + 1 < len(f.choices):
        return chain.from_iterable(choices(f, before, (*chosen, value)) for value in values)
    return ((*chosen, value) for value in values) if chosen else iter(values)


def controls(problem: General, f: "Formulas", k: int, state: State) -> Iterator[Control]:
    """The admissible controls, which are those for which `require` holds."""
    before = known(problem, k, state)
    return (u for u in choices(f, before) if f.require(before + coordinates(u)))


def next_state(problem: General, f: "Formulas", k: int, state: State, u: Control) -> State:
    """Equation 1.1: ξ(k) = F_k(ξ(k−1), u(k)), with a formula for each part of the state."""
    now = known(problem, k, state, u)
    return State(tuple([part(now) for part in f.next]))


def gain(problem: General, f: "Formulas", k: int, state: State, u: Control) -> Number:
    """Equation 1.3: its term f_k(ξ(k−1), u(k))."""
    return f.gain(known(problem, k, state, u))


def process(problem: General, f: "Formulas") -> Process[State, Control]:
    """Equation 1.5 for formulas: Z*(k, ξ) = max over u of { gain + Z*(k+1, next) }."""
    return Process(
        steps=int(problem.steps),
        starts=(State(tuple(number for _, number in problem.start)),),
        controls=partial(controls, problem, f),
        next_state=partial(next_state, problem, f),
        gain=partial(gain, problem, f),
        accepts=f.end,
        goal=problem.goal,
        combine=problem.combine,
        discount=problem.discount,
        final=f.final,
    )
