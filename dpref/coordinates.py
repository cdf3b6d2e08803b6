"""States and controls that are made of several numbers."""

from fractions import Fraction
from typing import Self, cast

from attrs import fields


class Coordinates(tuple[Fraction, ...]):
    """The base of a state's record, which is then also the tuple of its numbers, in order.

    So it unpacks, sorts and hashes as the formats list it. Python allows a tuple no slots.
    """

    def __new__(cls, *given: object, **named: object) -> Self:
        rest = (named[name] for name in _names(cls)[len(given) :]) if named else ()
        return super().__new__(cls, [x for part in (*given, *rest) for x in numbers(part)])

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), tuple(getattr(self, name) for name in _names(type(self)))


def _names(record: type) -> list[str]:
    return [field.name for field in fields(record)]


def coordinates(value: object) -> tuple[object, ...]:
    """A state or a control as a tuple, even if it is a single value."""
    return value if isinstance(value, tuple) else (value,)


def numbers(value: object) -> tuple[Fraction, ...]:
    """The same, for a model of funds. The funds come first in a state."""
    return cast(tuple[Fraction, ...], coordinates(value))
