"""Converters for the fields of records. Each returns an exact, immutable value or refuses."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from math import inf
from types import NoneType
from typing import Any, Literal, TypeAlias, TypeVar

from dpref import limits
from dpref.errors import InputError, described, each, suggestion
from dpref.exact import Number, exact, total, written

T = TypeVar("T")
Word = TypeVar("Word", bound=str)

Goal: TypeAlias = Literal["max", "min"]
Combine: TypeAlias = Literal["sum", "product"]
Spend: TypeAlias = Literal["all", "at-most"]
IncomeRow: TypeAlias = tuple[Fraction | None, ...]  # from 0, 1, 2... steps; None: not allowed
Horizon: TypeAlias = int | Literal["infinite"]
ByName: TypeAlias = tuple[tuple[str, Fraction], ...]  # a number for each of some states
PerYear: TypeAlias = T | tuple[T, ...]  # the same in every year, or one for each


def located(_: type, fields: list[Any]) -> list[Any]:
    """An attrs field transformer: an error from a converter names its field."""

    def locating(name: str, convert: Any) -> Callable[[object], object]:
        def converter(value: object) -> object:
            try:
                return convert(value)
            except InputError as error:  # as `within` does, which takes longer than most converters
                raise InputError(error.cause, name, *error.path) from None

        return converter

    # An inherited field has been through this already.
    return [
        f.evolve(converter=locating(f.name, f.converter)) if f.converter and not f.inherited else f
        for f in fields
    ]


def listed(convert: Callable[[object], T], value: object, least: int = 0) -> tuple[T, ...]:
    """A list of at least `least` items, each converted."""
    if isinstance(value, str | bytes | Mapping | Set) or not isinstance(value, Iterable):
        raise InputError(f"expected a list, found {described(value)}")
    items = each(convert, value)
    if len(items) < least:
        raise InputError("expected at least one entry, found an empty list")
    return items


def records(kind: type[T], value: object, least: int = 1) -> tuple[T, ...]:
    """A list of records of one kind."""

    def check(item: object) -> T:
        if not isinstance(item, kind):
            raise InputError(f"expected a record of type {kind.__name__}, found {described(item)}")
        return item

    return listed(check, value, least)


def one_of(value: object, words: tuple[Word, ...]) -> Word:
    """One word of a fixed set."""
    for word in words:
        if value == word:
            return word
    advice = suggestion(value if isinstance(value, str) else "", words)
    raise InputError(f"found {described(value)}; {advice}")


def to_goal(value: object) -> Goal:
    words: tuple[Goal, ...] = ("max", "min")
    return one_of(value, words)


def to_combine(value: object) -> Combine:
    words: tuple[Combine, ...] = ("sum", "product")
    return one_of(value, words)


def to_spend(value: object) -> Spend:
    words: tuple[Spend, ...] = ("all", "at-most")
    return one_of(value, words)


def to_text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected a string, found {described(value)}")
    return value


def to_name(value: object) -> str | None:
    return None if value is None else to_text(value)


def non_negative(value: object) -> Fraction:
    number = exact(value)
    if number < 0:
        raise InputError(f"expected 0 or more, found {written(number)}")
    return number


def positive(value: object) -> Fraction:
    number = exact(value)
    if number <= 0:
        raise InputError(f"expected more than 0, found {written(number)}")
    return number


def whole(value: object, least: int, most: int) -> int:
    number = exact(value)
    if number.denominator != 1 or not least <= number <= most:
        raise InputError(
            f"expected a whole number from {least} to {most:,}, found {written(number)[:40]}"
        )
    return int(number)


def to_step_count(value: object) -> int:
    return whole(value, 1, limits.STEPS)


def to_horizon(value: object) -> Horizon:
    if (isinstance(value, str) and value[:1].isalpha()) or value == inf:
        words: tuple[Literal["infinite"], ...] = ("infinite",)
        return one_of(str(value), words)
    return to_step_count(value)


def to_by_name(value: object) -> ByName:
    """From a mapping, or from the tuple of its pairs, which is what a record keeps."""
    if isinstance(value, tuple) and all(isinstance(p, tuple) and len(p) == 2 for p in value):
        value = dict(value)
    if not isinstance(value, Mapping):
        raise InputError(
            f"expected an object with a number for each state, found {described(value)}"
        )
    pairs = []
    for key, number in value.items():
        name = to_text(key)
        try:
            pairs.append((name, exact(number)))
        except InputError as error:
            raise InputError(error.cause, name) from None
    return tuple(pairs)


def to_probabilities(value: object) -> ByName:
    """A probability for each of some states."""
    pairs = to_by_name(value)
    check_probabilities([p for _, p in pairs])
    return pairs


def check_probabilities(probabilities: Sequence[Number]) -> None:
    """Refuse numbers that are negative, or that do not add up to exactly 1."""
    if any(p.numerator < 0 for p in probabilities):
        raise InputError(f"a probability cannot be negative, found {written(min(probabilities))}")
    found = total(probabilities)
    if found != 1:
        cause = f"the probabilities add up to {written(found)}, not to 1"
        if abs(found - 1) < Fraction(1, 20):
            cause += '; write a repeating decimal as a fraction, such as "1/3"'
        raise InputError(cause)


class Sampled(tuple[Fraction, ...]):
    """A row of a formula's values. Unlike a listed one, it could be had at any other step."""


def to_row(value: object) -> IncomeRow:
    if isinstance(value, Sampled):
        return value
    if isinstance(value, list | tuple) and set(map(type, value)) <= {Fraction, NoneType}:
        return tuple(value)
    return listed(lambda cell: None if cell is None else exact(cell), value)


def per_year(convert: Callable[[object], T], value: object) -> PerYear[T]:
    return listed(convert, value) if isinstance(value, list | tuple) else convert(value)


def to_shares(value: object) -> PerYear[Fraction]:
    return per_year(_share, value)


def _share(value: object) -> Fraction:
    share = non_negative(value)
    if share > 1:
        raise InputError(f"expected a share from 0 to 1, found {written(share)}")
    return share


def to_discount(value: object) -> Fraction:
    factor = exact(value)
    if not 0 < factor <= 1:
        hint = '; for a rate of 5%, write "100/105"' if factor > 1 else ""
        raise InputError(f"expected a factor over 0 and at most 1, found {written(factor)}{hint}")
    return factor


def check_factor(gain: Fraction | None, *path: str | int) -> None:
    """A negative factor turns best into worst, and Bellman's equation would no longer hold."""
    if gain is not None and gain < 0:
        raise InputError(f"a factor of a product cannot be negative, found {written(gain)}", *path)
