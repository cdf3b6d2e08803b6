"""The named numbers of a `general` problem, and the ranges from which `--vary` draws them."""

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

from dpref import fields, limits
from dpref.errors import InputError, described, quoted, within
from dpref.exact import Number, exact, written
from dpref.formulas.data import Datum, singles
from dpref.models.general import General

Bounds: TypeAlias = tuple[Fraction, Fraction]


@frozen
class Range:
    """One --vary. With no bounds, the number is kept equal to the number of steps."""

    name: str
    bounds: Bounds | None

    def __str__(self) -> str:
        return f"{self.name}={spelt_bounds(self.bounds) or 'steps'}"


def to_bounds(value: object) -> Bounds:
    """A number, a pair, a range or "A..B"."""
    if isinstance(value, range):
        value = value.start, value.stop - 1
    parts = value.split("..") if isinstance(value, str) else value
    ends = fields.listed(exact, parts) if isinstance(parts, list | tuple) else (exact(value),)
    if len(ends) not in (1, 2):
        raise InputError(f"expected a number or a range such as 1..10, found {described(value)}")
    if ends[0] > ends[-1]:
        raise InputError(f"the range {written(ends[0])}..{written(ends[-1])} is empty")
    return ends[0], ends[-1]


def spelt_bounds(ends: tuple[Number, Number] | None) -> str | None:
    """The reverse of `to_bounds`."""
    if ends is None:
        return None
    low, high = map(written, ends)
    return low if low == high else f"{low}..{high}"


def to_range(text: str, own: General) -> Range:
    """The value of --vary."""
    name, equals, bounds = (part.strip() for part in text.partition("="))
    known = [name for name, datum in named_data(own).items() if numbers_of(datum)]
    if not equals or name not in known:
        cause = f"there is no number {quoted(name)}" if equals else "expected NAME=A..B"
        raise InputError(f"{quoted(text)}: {cause}. The names are {', '.join(known)}")
    with within(name):
        return Range(name, None if bounds == "steps" else to_bounds(bounds))


def named_data(problem: General) -> dict[str, Datum]:
    """Each name of `start`, `data` and `by_step`; and `steps`, unless the problem has that name."""
    steps: dict[str, Datum] = {"steps": problem.steps} if isinstance(problem.steps, int) else {}
    return steps | dict(problem.start) | dict(problem.data) | dict(problem.by_step)


def has_named_steps(problem: General) -> bool:
    """Whether the name `steps` stands for the number of steps."""
    own = {name for name, _ in (*problem.start, *problem.data, *problem.by_step)}
    return "steps" not in own and isinstance(problem.steps, int)


def numbers_of(datum: Datum) -> list[Number]:
    """All the numbers in a datum; none, if it holds words."""
    return [single for single in singles(datum) if not isinstance(single, str)]


def greatest(problem: General) -> dict[str, Number]:
    """The greatest number of each name. These are the problem's sizes."""
    found = {name: numbers_of(datum) for name, datum in named_data(problem).items()}
    return {name: max(numbers) for name, numbers in found.items() if numbers}


def held_names(own: General, sent: Collection[str] | None) -> Mapping[str, str]:
    """The names that must keep the problem's own value, each with the reason.

    `sent` holds the names that the solver gets, or is None if it gets the whole problem.
    """
    held = dict.fromkeys(in_probabilities(own), "the probabilities depend on it")
    if sent is None:
        return held
    held |= {name: "it is not sent to the solver" for name in named_data(own) if name not in sent}
    unsent_lists = [name for name, _ in own.by_step if name not in sent]
    if own.by_step and has_named_steps(own):  # the lists tell the solver how many steps there are
        held.pop("steps", None)
        if unsent_lists:
            held["steps"] = f"the list {quoted(unsent_lists[0])} is not sent to the solver"
    return held


def in_probabilities(own: General) -> set[str]:
    """The names that some probability is worked out from."""
    chances = [quantity.probability for _, quantity in (*own.observed, *own.random)]
    formulas = [one for chance in chances if chance for one in singles(chance)]
    words = {word for one in formulas for word in re.findall(r"[^\W\d]\w*", str(one))}
    return words & named_data(own).keys()


def check_ranges(own: General, ranges: Sequence[Range], sent: Collection[str] | None) -> None:
    """Refuse a range that cannot be kept to. A number that follows the steps need not be sent."""
    held, data = held_names(own, sent), named_data(own)
    for i, one in enumerate(ranges):
        is_the_steps = one.name == "steps" and has_named_steps(own)
        with within(one.name):
            if any(earlier.name == one.name for earlier in ranges[:i]):
                raise InputError("it is given twice")
            if one.bounds and one.name in held:
                free = ", ".join(name for name in greatest(own) if name not in held) or "none"
                raise InputError(f"it cannot vary, since {held[one.name]}. Those that can: {free}")
            if not one.bounds and (isinstance(data[one.name], tuple) or is_the_steps):
                raise InputError("only a single number of `start` or `data` can equal the steps")
            if not one.bounds and not isinstance(own.steps, int):
                raise InputError("the steps are infinite, so no number can equal them")
            if one.bounds and is_the_steps:
                for end in one.bounds:
                    fields.whole(end, 1, limits.STEPS)


def usual_ranges(own: General, sent: Collection[str] | None) -> tuple[Range, ...]:
    """What `probe --like` varies: all that is sent, from 1 up to three times the problem's own."""
    held, start, ranges = held_names(own, sent), dict(own.start), []
    for name, most in greatest(own).items():
        if name in start and most == own.steps:
            ranges.append(Range(name, None))
        elif name not in held:
            least = min(1, *numbers_of(named_data(own)[name]))
            ranges.append(Range(name, (Fraction(least), Fraction(max(most, 3 * most)))))
    return tuple(ranges)
